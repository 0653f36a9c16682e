//! Deciding whether an operand is a name of the model or a Rust value.

use proc_macro2::Delimiter;

use super::rust_value::function_advice;
use super::state::{Checker, State};
use crate::linear::{Linear, Part, Reference, Role, SymbolId};
use crate::parse::unusable_as_name;
use crate::token::{self, Extent, Token, starts_with};

impl Checker<'_> {
    pub(super) fn chain(&mut self, chain: &[Token]) -> Linear {
        if let Some(sum) = self.sum_without_loop(chain) {
            return sum;
        }
        if chain.len() > 1 && self.report_stray_slice(chain) {
            return Linear::incomplete();
        }
        let is_path = starts_with(&chain[1..], "::") || starts_with(&chain[1..], "!");
        let name = chain[0].name().filter(|_| !is_path);
        match (name, name.and_then(|name| self.value_symbol(name))) {
            (Some(name), _) if self.is_index(name) => self.rust_value(chain),
            (_, Some(id)) => self.reference(id, chain),
            (Some(_), _) if self.is_textbook && chain.len() == 1 => self.new_variable(chain),
            (Some(name), _) if self.bare_names.contains(name) => self.new_variable(chain),
            _ if self.is_textbook && !self.is_rust_without_braces(chain) => {
                self.report_bare_rust(chain)
            }
            _ => self.rust_value(chain),
        }
    }

    /// Checks `sum(x)`, if that is what the chain is.
    fn sum_without_loop(&mut self, chain: &[Token]) -> Option<Linear> {
        let [name, arguments] = chain else { return None };
        let inner = token::unwrapped(
            arguments.inside(Delimiter::Parenthesis).filter(|_| name.is_word("sum"))?,
        );
        if let Some(sum) = self.members(inner) {
            return Some(sum);
        }
        if self.first_model_name(chain, crate::rust::Setting::Term).is_some() {
            let message = "`sum` takes a whole family, a slice or a loop, as in `sum(x)`, \
                           `sum(x[i, _])` or `sum(2 x[i] for i in 0..n)`";
            self.error(Extent::of(chain), message);
            self.excuse(chain);
            return Some(Linear::incomplete());
        }
        self.sum_of_handles(inner)
    }

    /// In textbook form, whether code cannot have been meant as a variable.
    fn is_rust_without_braces(&self, chain: &[Token]) -> bool {
        let head = chain.iter().find(|token| !token.is('*') && !token.is('&'));
        head.is_some_and(|head| {
            head.inside(Delimiter::None).is_some()
                || (head.is_word("const") && chain.len() > 1)
                || head.name().is_some_and(|n| self.is_index(n))
        })
    }

    fn report_bare_rust(&mut self, chain: &[Token]) -> Linear {
        let text = token::quoted(chain);
        let is_indexed = chain.get(1).is_some_and(|next| next.inside(Delimiter::Bracket).is_some());
        let arguments = chain.get(1).and_then(|next| next.inside(Delimiter::Parenthesis));
        // A variable among the arguments is the greater mistake, and braces would not mend it.
        let may_hold_variable =
            arguments.is_some() || chain[0].inside(Delimiter::Parenthesis).is_some();
        if !may_hold_variable || self.is_pure_term(chain) {
            let family = match chain[0].name().filter(|_| is_indexed) {
                Some(name) => {
                    format!("; for a family of variables, declare `var {name}[i in ...];`")
                }
                None => String::new(),
            };
            let message =
                format!("without `var`, a Rust value goes in braces: write `{{{text}}}`{family}");
            // One forgotten declaration is one mistake, however often the family is used.
            if !is_indexed || !chain[0].name().is_some_and(|name| self.excused.contains(name)) {
                self.error(Extent::of(chain), message);
            }
        }
        self.excuse(chain);
        Linear::incomplete()
    }

    fn new_variable(&mut self, chain: &[Token]) -> Linear {
        let token = &chain[0];
        let name = token.name().unwrap_or_default();
        if let Some(complaint) = unusable_as_name(token.word().unwrap_or_default()) {
            self.error(token.extent(), complaint);
            return Linear::incomplete();
        }
        let label = self.ids.get(name).map(|&id| {
            let symbol = &self.model.symbols[id];
            (symbol.span, if symbol.role == Role::Let { "an objective" } else { "a constraint" })
        });
        if let Some((span, other)) = label.or(self.all_indices.get(name).map(|&s| (s, "an index")))
        {
            if token::line(span) > token::line(token.span()) && !self.excused.contains(name) {
                self.report_clash(name, span, Role::Variable);
            } else if self.excused.insert(name.to_owned()) {
                let message = format!(
                    "`{name}` is already the name of {other}; rename one of them, or write \
                     `{{{name}}}` for a Rust value"
                );
                self.error(token.extent(), message);
            }
            return Linear::incomplete();
        }
        let id = self.add_symbol(name, token.span(), Role::Variable);
        self.ids.insert(name.to_owned(), id);
        (self.facts[id].state, self.facts[id].is_non_negative_by_default) = (State::Unknown, true);
        self.reference(id, chain)
    }

    fn reference(&mut self, id: SymbolId, chain: &[Token]) -> Linear {
        let extent = Extent::of(chain);
        self.facts[id].uses += 1;
        self.facts[id].right_uses += usize::from(self.is_on_right);
        if matches!(self.facts[id].state, State::Broken) {
            self.excuse(chain);
            return Linear::incomplete();
        }
        let brackets = chain.get(1).and_then(|next| next.inside(Delimiter::Bracket));
        let key = match self
            .misuse(id, chain, 1 + usize::from(brackets.is_some()))
            .map_or_else(|| self.key(id, brackets), Err)
        {
            Ok(key) => key,
            Err(message) => {
                self.error(extent, message);
                self.excuse(chain);
                return Linear::incomplete();
            }
        };
        let indices = crate::rust::split_commas(brackets.unwrap_or_default());
        if !indices.into_iter().all(|index| self.is_pure_rust(index, "an index")) {
            return Linear::incomplete();
        }
        let written = if key.is_some() { chain.to_vec() } else { Vec::new() };
        let reference = Reference { symbol: id, key, written, extent };
        match &self.facts[id].state {
            State::Literal(value) => value.clone().into(),
            State::Known => Part::Known(reference).into(),
            state => {
                self.has_early_use |= matches!(state, State::Pending);
                Part::Unknown(reference).into()
            }
        }
    }

    /// What is wrong with using the symbol here, in a chain that goes on after `length` tokens.
    pub(super) fn misuse(&self, id: SymbolId, chain: &[Token], length: usize) -> Option<String> {
        let (symbol, suffix) = (&self.model.symbols[id], &chain[length..]);
        let name = &symbol.name;
        if symbol.role == Role::Let && matches!(self.facts[id].state, State::Pending) {
            return Some(format!(
                "`{name}` is not defined yet: a `let` can use only those before it; a Rust value \
                 of the same name goes in braces"
            ));
        }
        let first = suffix.first()?;
        Some(if first.inside(Delimiter::Bracket).is_some() && symbol.is_family {
            format!("the indices of a family share one pair of brackets, as in `{name}[i, j]`")
        } else if first.inside(Delimiter::Parenthesis).is_some() && symbol.is_family {
            format!("the indices of `{name}` go in square brackets, and a factor follows a `*`")
        } else if first.inside(Delimiter::Parenthesis).is_some() {
            let hint = if self.is_textbook { "; a Rust call goes in braces" } else { "" };
            format!(
                "`{name}` cannot be called, and a product of variables is not linear; put an \
                 operator or a `;` before the `(`{hint}"
            )
        } else if let Some(advice) = function_advice(chain) {
            advice
        } else {
            format!(
                "`{name}` belongs to the model and has no value until that is solved, so Rust \
                 code cannot be applied to it; use only `+`, `-`, `*`, `/` and the model's functions"
            )
        })
    }
}
