//! Deciding whether an operand is a name of the model or a Rust value, and checking its indices.

use proc_macro2::Delimiter;

use super::{Checker, State, rust};
use crate::ast::Clause;
use crate::diagnostic::Extent;
use crate::linear::{Key, Linear, Part, Reference, Role, RustValue, SymbolId};
use crate::parse::unusable_as_name;
use crate::token::{self, NESTING_LIMIT, Token, split_commas, starts_with};

/// The longest tuple that the run-time support can look up.
const MOST_INDICES: usize = 8;

impl Checker<'_> {
    /// The variable or `let` of this name. A label leaves a Rust value of the same name visible.
    pub(super) fn value_symbol(&self, name: &str) -> Option<SymbolId> {
        self.ids.get(name).copied().filter(|&id| self.model.symbols[id].role != Role::Constraint)
    }

    fn is_index(&self, name: &str) -> bool {
        self.indices.iter().any(|index| index.name == name)
    }

    pub(super) fn chain(&mut self, chain: &[Token]) -> Linear {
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

    /// In textbook form, whether code cannot have been meant as a variable.
    fn is_rust_without_braces(&self, chain: &[Token]) -> bool {
        let head = chain.iter().find(|token| !token.is('*') && !token.is('&'));
        head.is_some_and(|head| {
            head.inside(Delimiter::None).is_some() || head.name().is_some_and(|n| self.is_index(n))
        })
    }

    fn report_bare_rust(&mut self, chain: &[Token]) -> Linear {
        let text = token::quoted(chain);
        let is_indexed = chain.get(1).is_some_and(|next| next.inside(Delimiter::Bracket).is_some());
        let arguments = chain.get(1).and_then(|next| next.inside(Delimiter::Parenthesis));
        // A variable among the arguments is the greater mistake, and braces would not mend it.
        if arguments.is_none() || self.is_pure_rust(chain, "a Rust call") {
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
        let label = self.ids.get(name).map(|&id| (self.model.symbols[id].span, "a constraint"));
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
        let suffix = &chain[1 + usize::from(brackets.is_some())..];
        let key = match self.misuse(id, suffix).map_or_else(|| self.key(id, brackets), Err) {
            Ok(key) => key,
            Err(message) => {
                self.error(extent, message);
                self.excuse(chain);
                return Linear::incomplete();
            }
        };
        if !self.is_pure_rust(brackets.unwrap_or_default(), "an index") {
            return Linear::incomplete();
        }
        let reference = Reference { symbol: id, key, extent };
        match &self.facts[id].state {
            State::Literal(value) => value.clone().into(),
            State::Known => Part::Known(reference).into(),
            state => {
                self.has_early_use |= matches!(state, State::Pending);
                Part::Unknown(reference).into()
            }
        }
    }

    /// What is wrong with using the symbol here, with these tokens after its indices.
    fn misuse(&self, id: SymbolId, suffix: &[Token]) -> Option<String> {
        let symbol = &self.model.symbols[id];
        let name = &symbol.name;
        if symbol.role == Role::Let && matches!(self.facts[id].state, State::Pending) {
            return Some(format!(
                "`{name}` is not defined yet: a `let` can use only those before it; a Rust value \
                 of the same name goes in braces"
            ));
        }
        let first = suffix.first()?;
        let method = suffix.get(1).and_then(Token::word).unwrap_or_default();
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
        } else if ["pow", "powi", "powf", "sqrt"].contains(&method) {
            "a power is not linear; use the variable as it is".to_owned()
        } else {
            format!(
                "`{name}` belongs to the model and has no value until that is solved, so Rust \
                 code cannot be applied to it; use only `+`, `-`, `*` and `/`"
            )
        })
    }

    fn key(&self, id: SymbolId, brackets: Option<&[Token]>) -> Result<Option<Key>, String> {
        let name = &self.model.symbols[id].name;
        let loops = loops(self.facts[id].clauses);
        let mut given: Vec<Key> =
            split_commas(brackets.unwrap_or_default()).into_iter().map(index).collect();
        if loops.is_empty() {
            return match brackets {
                None => Ok(None),
                Some(_) => Err(format!(
                    "`{name}` takes no index; to make it a family, declare it as `{name}[i in ...]`"
                )),
            };
        }
        if given.iter().any(|key| matches!(key, Key::Rust(code) if code.is_empty())) {
            return Err("an index is missing before a comma".to_owned());
        }
        if brackets.unwrap_or_default().iter().any(|token| token.is_word("in")) {
            return Err(format!(
                "`in` only declares an index; to add up a family, write `sum({name}[i] for i in ...)`"
            ));
        }
        if let [Key::Tuple(parts)] = &mut given[..] {
            given = std::mem::take(parts);
        }
        let widths =
            || loops.iter().map(|(pattern, _)| tuple_parts(pattern).map_or(1, |p| p.len()));
        match (given.len(), &loops[..]) {
            (1, [_]) => Ok(given.pop()),
            (1, _) if self.may_be_whole_key(&given[0], &loops) => Ok(given.pop()),
            (count, _) if count == loops.len() => Ok(Some(Key::Tuple(given))),
            // Only rustc knows whether the items are tuples.
            (2.., [(_, iterable)]) if token::split_range(iterable).is_none() => {
                Ok(Some(Key::Tuple(given)))
            }
            (count, _) if count == widths().sum::<usize>() => {
                let mut given = given.into_iter();
                let groups = widths().filter_map(|width| match width {
                    1 => given.next(),
                    _ => Some(Key::Tuple(given.by_ref().take(width).collect())),
                });
                Ok(Some(Key::Tuple(groups.collect())))
            }
            (count, _) => {
                let patterns: Vec<_> = loops.iter().map(|(p, _)| token::quoted(p)).collect();
                let wanted = if loops.len() == 1 { "index" } else { "indices" };
                Err(format!(
                    "`{name}` takes {} {wanted}, not {count}; write `{name}[{}]`",
                    loops.len(),
                    patterns.join(", ")
                ))
            }
        }
    }

    /// Whether a lone index may hold the tuple for all of a family's loops, which rustc then checks.
    fn may_be_whole_key(&self, key: &Key, loops: &[(&[Token], &[Token])]) -> bool {
        let Key::Rust(code) = key else { return false };
        let code = &code[code.iter().take_while(|token| token.is('*') || token.is('&')).count()..];
        match code {
            [only] if only.inside(Delimiter::Parenthesis).is_some() => {
                matches!(index(code), Key::Tuple(parts) if parts.len() == loops.len())
            }
            [only] => only.name().is_some_and(|name| {
                let index = self.indices.iter().rfind(|index| index.name == name);
                let is_like = |(pattern, iterable): &(&[Token], &[Token])| {
                    token::text(pattern) == name
                        || index.is_some_and(|index| index.iterable == token::text(iterable))
                };
                !index.is_some_and(|index| index.is_number) && !loops.iter().any(is_like)
            }),
            _ => token::is_postfix(code) && !code.iter().any(|token| token.is(':')),
        }
    }

    /// Whether a family's keys are short enough.
    pub(super) fn check_key_size(&mut self, clauses: &[Clause]) -> bool {
        let loops = loops(clauses);
        let wide = loops.iter().find(|(pattern, _)| {
            tuple_parts(pattern).is_some_and(|parts| parts.len() > MOST_INDICES)
        });
        let Some((pattern, _)) = loops.get(MOST_INDICES).or(wide) else { return true };
        let message =
            format!("a key has at most {MOST_INDICES} parts; group some of them in a struct");
        self.error(Extent::of(pattern), message);
        false
    }

    fn rust_value(&mut self, chain: &[Token]) -> Linear {
        if let [name, arguments] = chain
            && name.is_word("sum")
            && arguments.inside(Delimiter::Parenthesis).is_some()
            && self.first_model_name(chain, rust::value_names).is_some()
        {
            self.error(Extent::of(chain), "a sum needs a loop, as in `sum(x[i] for i in 0..n)`");
            self.excuse(chain);
            return Linear::incomplete();
        }
        if !self.is_pure_rust(chain, "a Rust call or index") {
            return Linear::incomplete();
        }
        if let Some((extent, message)) = comma_in_rust_index(chain) {
            self.error(extent, message);
            return Linear::incomplete();
        }
        // A `*` before the chain or a cast within it would bind differently once it is rewritten.
        let is_postfix = !chain[0].is('*') && !chain[0].is('&');
        let is_loose = |&at: &usize| match chain[at].inside(Delimiter::Bracket) {
            Some([only]) if !chain[at - 1].is('!') => only.name().is_some_and(|n| self.is_index(n)),
            _ => false,
        };
        let end = chain.iter().position(|token| token.is_word("as")).unwrap_or(chain.len());
        let loose_indices =
            (1..end).filter(|_| is_postfix).filter(is_loose).take(NESTING_LIMIT).collect();
        Part::Rust(RustValue { tokens: chain.to_vec(), loose_indices }).into()
    }

    pub(super) fn braced(&mut self, braces: &Token) -> Linear {
        let code = braces.inside(Delimiter::Brace).unwrap_or_default();
        if code.is_empty() {
            self.error(braces.extent(), "expected a Rust value inside these braces");
            return Linear::incomplete();
        }
        if let Some(name) = self.first_model_name(code, rust::argument_names) {
            self.report_in_rust(name, code, "a Rust call or index");
            return Linear::incomplete();
        }
        // A block would move its value, so only statements keep their braces.
        let tokens = if code.iter().any(|token| token.is(';')) {
            vec![braces.clone()]
        } else {
            code.to_vec()
        };
        Part::Rust(RustValue { tokens, loose_indices: Vec::new() }).into()
    }

    /// Reports a name of the model inside code that runs before the model is solved.
    pub(super) fn is_pure_rust(&mut self, code: &[Token], place: &str) -> bool {
        let Some(name) = self.first_model_name(code, rust::value_names) else { return true };
        self.report_in_rust(name, code, place);
        false
    }

    fn first_model_name<'t>(
        &self,
        code: &'t [Token],
        gather: fn(&'t [Token], &mut Vec<&'t Token>),
    ) -> Option<&'t Token> {
        let mut names = Vec::new();
        gather(code, &mut names);
        names.into_iter().find(|token| {
            let name = token.mentioned_name().unwrap_or_default();
            (self.value_symbol(name).is_some() || self.bare_names.contains(name))
                && !self.is_index(name)
                && !rust::bound_names(code).iter().any(|bound| bound == name)
        })
    }

    fn report_in_rust(&mut self, token: &Token, code: &[Token], place: &str) {
        let name = token.mentioned_name().unwrap_or_default();
        let is_let =
            self.value_symbol(name).is_some_and(|id| self.model.symbols[id].role == Role::Let);
        let message = if is_let {
            format!(
                "`{name}` is a `let` of the model, so it cannot be used in {place}; if it is \
                 only data, compute it in Rust before the macro"
            )
        } else {
            format!(
                "variable `{name}` cannot be used in {place}: it has no value until the model is \
                 solved\nuse it only with `+`, `-`, `*` and `/`, or write `{{{name}}}` for a Rust \
                 value of that name"
            )
        };
        self.error(token.extent(), message);
        self.excuse(code);
    }
}

/// Finds data that is indexed as only a family can be, as in `cost[i, j]`.
fn comma_in_rust_index(chain: &[Token]) -> Option<(Extent, String)> {
    (1..chain.len()).find_map(|at| {
        let inner = chain[at].inside(Delimiter::Bracket)?;
        let parts = split_commas(inner);
        // After these, brackets hold the arguments of a macro or the elements of an array.
        if parts.len() < 2 || "!&*".chars().any(|symbol| chain[at - 1].is(symbol)) {
            return None;
        }
        let (data, tuple) = (token::quoted(&chain[..at]), token::quoted(inner));
        let nested: Vec<_> = parts.into_iter().map(token::quoted).collect();
        let message = format!(
            "`{data}` is not declared with `var` or `let`, so it is indexed as in Rust: write \
             `{data}[{}]`, or `{data}[&({tuple})]` for a map",
            nested.join("][")
        );
        Some((Extent::of(&chain[..=at]), message))
    })
}

/// The pattern and the iterable of each loop.
fn loops(clauses: &[Clause]) -> Vec<(&[Token], &[Token])> {
    (clauses.iter())
        .filter_map(|clause| match clause {
            Clause::For { pattern, iterable } => Some((&pattern[..], &iterable[..])),
            Clause::If(_) => None,
        })
        .collect()
}

/// The parts of a pattern such as `(a, b)` or `&(a, b)`, if it spells out a tuple in full.
pub fn tuple_parts(pattern: &[Token]) -> Option<Vec<&[Token]>> {
    let pattern = token::unwrapped(pattern);
    let [only] = &pattern[pattern.iter().take_while(|token| token.is('&')).count()..] else {
        return None;
    };
    let parts = split_commas(only.inside(Delimiter::Parenthesis)?);
    (parts.len() > 1 && !parts.iter().any(|part| starts_with(part, ".."))).then_some(parts)
}

/// Takes a written tuple apart, so that each part can be borrowed.
fn index(code: &[Token]) -> Key {
    let parts = match token::unwrapped(code) {
        [only] => only.inside(Delimiter::Parenthesis).map(split_commas).unwrap_or_default(),
        _ => Vec::new(),
    };
    match parts.len() {
        2..=MOST_INDICES if parts.iter().all(|part| !part.is_empty()) => {
            Key::Tuple(parts.into_iter().map(index).collect())
        }
        _ => Key::Rust(code.to_vec()),
    }
}
