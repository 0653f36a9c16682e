//! The loops and conditions around an expression or a constraint, and the names that they bind.

use proc_macro2::{Delimiter, Ident};
use syn::ext::IdentExt;

use super::state::{Checker, Index};
use crate::ast::{Branches, Clause};
use crate::rust::{self, Setting};
use crate::token::{self, Extent, NESTING_LIMIT, Token};

impl<'a> Checker<'a> {
    /// Runs `check` with the clauses' indices in scope, and says whether the clauses are sound.
    pub(super) fn within_loops<T>(
        &mut self,
        clauses: &[Clause],
        check: impl FnOnce(&mut Self) -> T,
    ) -> (bool, T) {
        let outer = (self.indices.len(), self.loop_depth, self.repeats);
        let mut is_sound = true;
        for clause in clauses {
            let code = match clause {
                Clause::If(condition) => {
                    is_sound &= self.enter_condition(condition);
                    condition
                }
                Clause::For { pattern, iterable } => {
                    is_sound &= self.enter_loop(pattern, iterable);
                    pattern
                }
            };
            self.loop_depth += 1;
            if self.loop_depth == NESTING_LIMIT + 1 {
                let message = format!(
                    "loops and conditions nest more than {NESTING_LIMIT} deep here; give the inner \
                     sum a name with `let`"
                );
                self.error(Extent::of(code), message);
            }
        }
        is_sound &= self.loop_depth <= NESTING_LIMIT;
        let checked = check(self);
        self.indices.truncate(outer.0);
        (self.loop_depth, self.repeats) = (outer.1, outer.2);
        (is_sound, checked)
    }

    /// Checks each branch of an `if` under its condition. It gives nothing if a condition is unsound.
    pub(super) fn branches<B, T>(
        &mut self,
        arms: &'a [(Vec<Token>, B)],
        otherwise: &'a B,
        check: impl Fn(&mut Self, &'a B) -> T,
    ) -> Option<Branches<T>> {
        let (mut is_sound, mut checked) = (true, Vec::new());
        for (condition, body) in arms {
            let (is_rust, body) =
                self.within_loops(&[Clause::If(condition.clone())], |checker| check(checker, body));
            is_sound &= is_rust;
            checked.push((condition.clone(), body));
        }
        let otherwise = check(self, otherwise);
        is_sound.then_some(Branches { arms: checked, otherwise })
    }

    fn enter_condition(&mut self, condition: &[Token]) -> bool {
        let culprit = self.first_model_name(condition, Setting::Clause);
        if let Some(mention) = &culprit {
            self.report_in_condition(mention, condition);
        }
        // `if let` binds names too.
        if token::unwrapped(condition).iter().any(|token| token.is_word("let")) {
            let may_be_handle = self.draws_on_use(condition);
            for name in rust::condition_names(condition) {
                self.indices.push(Index {
                    name: name.unraw().to_string(),
                    may_be_handle,
                    ..Index::default()
                });
            }
        }
        culprit.is_none()
    }

    fn enter_loop(&mut self, pattern: &[Token], iterable: &[Token]) -> bool {
        let mut is_sound = self.is_pure_rust(iterable, "what an index runs over");
        self.note_iterated(iterable);
        let is_number = rust::split_range(iterable).is_some();
        let may_be_handle = !is_number && self.draws_on_use(iterable);
        for name in rust::pattern_names(pattern) {
            let (text, iterable) = (name.unraw().to_string(), token::text(iterable));
            self.indices.push(Index { name: text, iterable, is_number, may_be_handle });
            is_sound &= self.is_free_for_index(&name);
        }
        self.repeats += 1;
        is_sound
    }

    fn is_free_for_index(&mut self, index: &Ident) -> bool {
        let name = index.unraw().to_string();
        self.all_indices.entry(name.clone()).or_insert(index.span());
        let Some(id) = self.value_symbol(&name) else { return true };
        if !self.excused.contains(&name) {
            self.report_clash(&name, index.span(), self.model.symbols[id].role);
        }
        false
    }

    /// Counts a loop that would use up a named value. In another loop, it counts as several.
    pub(super) fn note_iterated(&mut self, iterable: &[Token]) {
        let iterable = token::unwrapped(iterable);
        let Some(length) = rust::consumed_place_length(iterable) else { return };
        let place = &iterable[..length];
        let is_element = place.iter().any(|token| token.inside(Delimiter::Bracket).is_some());
        // A constant or an item of an outer loop is a new value each time, but nothing moves out of an index.
        let is_fresh = |name: &str| self.is_index(name) || name.starts_with(char::is_uppercase);
        if !is_element && place[0].name().is_some_and(is_fresh) {
            return;
        }
        let (is_direct, count) = self.iterated.entry(token::text(place)).or_default();
        *is_direct |= length == iterable.len();
        *count += if self.repeats > 0 || is_element { 2 } else { 1 };
    }
}
