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

    /// Checks each branch under its condition or pattern. It gives nothing if one of those is unsound.
    pub(super) fn branches<B, T>(
        &mut self,
        Branches { subject, arms, otherwise }: &'a Branches<B>,
        check: impl Fn(&mut Self, &'a B) -> T,
    ) -> Option<Branches<T>> {
        let mut is_sound = subject.as_ref().is_none_or(|subject| self.is_subject_rust(subject));
        let mut checked = Vec::new();
        for (head, body) in arms {
            let (outer, mut condition) = (self.indices.len(), Some(&head[..]));
            if let Some(subject) = subject {
                let (pattern, guard) = rust::split_guard(head);
                self.bind(&rust::pattern_names(pattern), subject);
                condition = guard;
            }
            let clause = condition.map(|condition| Clause::If(condition.to_vec()));
            let (is_rust, body) =
                self.within_loops(clause.as_slice(), |checker| check(checker, body));
            self.indices.truncate(outer);
            is_sound &= is_rust;
            checked.push((head.clone(), body));
        }
        let otherwise = otherwise.as_ref().map(|body| check(self, body));
        is_sound.then(|| Branches { subject: subject.clone(), arms: checked, otherwise })
    }

    fn is_subject_rust(&mut self, subject: &[Token]) -> bool {
        let culprit = self.first_model_name(subject, Setting::Clause);
        if let Some(mention) = &culprit {
            self.report_in_condition(mention, subject, "a `match`");
        }
        culprit.is_none()
    }

    /// Brings into scope the names that a pattern takes from some Rust code.
    fn bind(&mut self, names: &[Ident], source: &[Token]) {
        let may_be_handle = self.draws_on_use(source);
        for name in names {
            let name = name.unraw().to_string();
            self.indices.push(Index { name, may_be_handle, ..Index::default() });
        }
    }

    fn enter_condition(&mut self, condition: &[Token]) -> bool {
        let culprit = self.first_model_name(condition, Setting::Clause);
        if let Some(mention) = &culprit {
            self.report_in_condition(mention, condition, "an `if`");
        }
        // `if let` binds names too.
        if token::unwrapped(condition).iter().any(|token| token.is_word("let")) {
            self.bind(&rust::condition_names(condition), condition);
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
            self.indices.push(Index {
                name: text,
                iterable,
                is_number,
                may_be_handle,
                bound_in: None,
            });
            is_sound &= self.is_free_for_index(&name);
        }
        self.repeats += 1;
        is_sound
    }

    pub(super) fn is_free_for_index(&mut self, index: &Ident) -> bool {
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
        let bound_in = place[0].name().and_then(|name| self.index(name)?.bound_in);
        if !is_element && bound_in.is_none() && place[0].name().is_some_and(is_fresh) {
            return;
        }
        let (is_direct, count) = self.iterated.entry(token::text(place)).or_default();
        *is_direct |= length == iterable.len();
        *count += if self.repeats > bound_in.unwrap_or(0) || is_element { 2 } else { 1 };
    }
}
