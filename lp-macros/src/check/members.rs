//! Several members of a family at once: all of them, as `x`, or a slice, as `x[i, _]`.

use proc_macro2::Delimiter;

use super::key::{wildcard, written_key};
use super::state::{Checker, State};
use crate::ast::{Expr, Form};
use crate::linear::{Key, Linear, Members, Part, Source, SymbolId};
use crate::rust::split_commas;
use crate::token::{self, Extent, Token};

impl<'a> Checker<'a> {
    /// Checks an argument of a function that takes any number. Members count as one argument each.
    pub(super) fn spread_argument(&mut self, argument: &'a Expr, is_alone: bool) -> Option<Linear> {
        let Form::Chain(chain) = &argument.form else { return None };
        let mut members = match self.members(chain) {
            // Only rustc knows whether a used value is a family, but alone it has to be.
            None if is_alone && self.draws_on_use(chain) => {
                let all = self.handles(chain, Key::Wild, chain);
                all.map_or_else(Linear::incomplete, |all| Part::Members(Box::new(all)).into())
            }
            members => members?,
        };
        if let [(_, Part::Members(members))] = &mut members.parts[..] {
            members.is_spread = true;
        }
        Some(members)
    }

    /// The sum of the members, if the code is a whole family of the model or a slice.
    pub(super) fn members(&mut self, code: &[Token]) -> Option<Linear> {
        let (last, before) = code.split_last()?;
        let indices = last.inside(Delimiter::Bracket).filter(|inner| wildcard(inner).is_some());
        let family = if indices.is_some() { before } else { code };
        let symbol = match family {
            [only] => only.name().filter(|name| !self.is_index(name)),
            _ => None,
        };
        let members = match (symbol.and_then(|name| self.value_symbol(name)), indices) {
            (Some(id), Some(_)) => self.own_members(id, code, indices),
            (Some(id), None) if self.model.symbols[id].is_family => {
                self.own_members(id, code, None)
            }
            (None, Some(indices)) if crate::rust::operand_length(code) == code.len() => {
                self.used_members(code, indices)
            }
            _ => return None,
        };
        let are_pure = |checker: &mut Self| {
            let mut indices = split_commas(indices.unwrap_or_default()).into_iter();
            indices.all(|index| checker.is_pure_rust(index, "an index"))
        };
        Some(match members {
            Some(members) if are_pure(self) => Part::Members(Box::new(members)).into(),
            _ => {
                self.excuse(code);
                Linear::incomplete()
            }
        })
    }

    fn own_members(
        &mut self,
        id: SymbolId,
        code: &[Token],
        indices: Option<&[Token]>,
    ) -> Option<Members> {
        self.facts[id].uses += 1;
        let pattern = match (self.misuse(id, code, code.len()), &self.facts[id].state) {
            (Some(complaint), _) => Err(complaint),
            (None, State::Broken) => return None,
            _ if indices.is_none() => Ok(None),
            _ => self.key(id, indices),
        };
        let pattern = pattern.map_err(|complaint| self.error(Extent::of(code), complaint)).ok()?;
        let state = &self.facts[id].state;
        self.has_early_use |= matches!(state, State::Pending);
        Some(Members {
            source: Source::Model(id),
            pattern,
            written: code.to_vec(),
            has_variables: !matches!(state, State::Known),
            is_spread: false,
        })
    }

    fn used_members(&mut self, code: &[Token], indices: &[Token]) -> Option<Members> {
        let family = &code[..code.len() - 1];
        if family.is_empty() || !self.draws_on_use(family) {
            // Data that is indexed twice has a model's family at its head.
            let is_own = self.first_model_name(family, crate::rust::Setting::Term).is_some();
            let message = match is_own {
                true => {
                    "the indices of a family share one pair of brackets, as in `x[i, _]`".to_owned()
                }
                false => format!(
                    "`{}` is not declared with `var`, `let` or `use`, so it has no slices; write \
                     a loop, as in `sum(cost[i][j] for j in 0..n)`",
                    token::quoted(family)
                ),
            };
            self.error(Extent::of(code), message);
            return None;
        }
        let pattern = written_key(indices).map_err(|fault| self.error(Extent::of(code), fault));
        self.handles(family, pattern.ok()?, code)
    }

    fn handles(&mut self, family: &[Token], pattern: Key, written: &[Token]) -> Option<Members> {
        Some(Members {
            source: Source::Used(self.checked_value(family, true)?),
            pattern: Some(pattern),
            written: written.to_vec(),
            has_variables: true,
            is_spread: false,
        })
    }

    /// Reports a `_` among the indices of an operand, where one member is wanted.
    pub(super) fn report_stray_slice(&mut self, chain: &[Token]) -> bool {
        let mut brackets = chain[1..].iter().filter_map(|token| token.inside(Delimiter::Bracket));
        let Some(wild) = brackets.find_map(wildcard) else { return false };
        let message = "`_` makes a slice, which stands only as a whole argument of `sum`, `min`, `max` or \
                       a constraint such as `all_different`, as in `2 sum(x[i, _])`\nfor a term that differs by member, write a \
                       loop, as in `sum(cost[j] * x[i, j] for j in 0..n)`";
        self.error(wild.extent(), message);
        self.excuse(chain);
        true
    }
}
