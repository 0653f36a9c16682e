//! Mistakes that only the whole model shows: names that are probably not what they seem.

use std::collections::HashMap;

use super::state::Checker;
use crate::linear::{Role, SymbolId};
use crate::spelling::edit_distance;

impl Checker<'_> {
    pub(super) fn report_suspicions(&mut self) {
        for (letters, value, span) in std::mem::take(&mut self.lookalikes) {
            // `2e+3` looks like a sum. So does `1e-3`, but that is too common a number to doubt.
            let name = letters.split('+').next().unwrap_or(letters);
            if self.value_symbol(name).is_some() {
                let message = format!(
                    "Rust reads this as the number {value}; for a multiple of `{name}`, put a space before it"
                );
                self.diagnostics.warn(span, "number_like_a_term", message);
            }
        }
        let suspects = (0..self.facts.len()).filter(|&id| {
            let symbol = &self.model.symbols[id];
            symbol.role == Role::Variable && !self.excused.contains(&symbol.name)
        });
        let suspects: Vec<SymbolId> = suspects.collect();
        // A part may declare variables for others to use.
        if self.model.extend.is_some() {
            return;
        }
        if !self.is_textbook {
            return suspects.into_iter().for_each(|id| self.warn_if_unused(id));
        }
        let twins = self.twins(&suspects);
        for id in suspects {
            let (symbol, facts) = (&self.model.symbols[id], &self.facts[id]);
            let (name, span) = (&symbol.name, symbol.span);
            let twin = twins.get(&id).map(|&twin| &self.model.symbols[twin].name);
            if facts.uses == facts.right_uses || facts.uses == facts.lone_uses {
                let typo =
                    twin.map(|twin| format!("\nor did you mean `{twin}`?")).unwrap_or_default();
                let message = format!(
                    "`{name}` would be a variable that only serves as a limit, so it is probably a \
                     Rust value: write `{{{name}}}`\nif it is a variable, declare all variables \
                     with `var`{typo}"
                );
                self.error(span.into(), message);
            } else if let Some(twin) = twin {
                let message = format!(
                    "`{name}` is used only once, as a variable of its own; did you mean `{twin}`? \
                     If not, declare all variables with `var`"
                );
                self.diagnostics.warn(span, "possible_typo", message);
            }
        }
    }

    fn warn_if_unused(&mut self, id: SymbolId) {
        let symbol = &self.model.symbols[id];
        let name = &symbol.name;
        if self.facts[id].uses == 0 && !name.starts_with('_') {
            let message = format!(
                "variable `{name}` is declared but never used; remove it, or call it `_{name}`"
            );
            self.diagnostics.warn(symbol.span, "unused_variable", message);
        }
    }

    /// For each name that is used once, a name of four letters or more that is one edit away.
    fn twins(&self, suspects: &[SymbolId]) -> HashMap<SymbolId, SymbolId> {
        let name = |id: SymbolId| &*self.model.symbols[id].name;
        // Words one edit apart share a form with at most one letter left out.
        let mut by_form: HashMap<String, Vec<SymbolId>> = HashMap::new();
        for id in 0..self.facts.len() {
            if !self.model.symbols[id].is_label && name(id).chars().count() > 3 {
                forms(name(id)).for_each(|form| by_form.entry(form).or_default().push(id));
            }
        }
        let twin_of = |id: SymbolId| {
            let near = forms(name(id)).filter_map(|form| by_form.get(&form)).flatten().copied();
            // Of two names that are both used once, the later is the likelier typo.
            near.filter(|&other| other < id || self.facts[other].uses > 1 || name(id).len() <= 3)
                .filter(|&other| !is_numbered_alike(name(id), name(other)))
                .find(|&other| edit_distance(name(id), name(other)) == 1)
        };
        let used_once = suspects.iter().copied().filter(|&id| self.facts[id].uses == 1);
        used_once.filter_map(|id| Some((id, twin_of(id)?))).collect()
    }
}

fn forms(name: &str) -> impl Iterator<Item = String> {
    let shortened = (name.char_indices())
        .map(move |(at, letter)| [&name[..at], &name[at + letter.len_utf8()..]].concat());
    shortened.chain([name.to_owned()])
}

/// Names such as `item1` and `item2` are a series, not a slip.
fn is_numbered_alike(left: &str, right: &str) -> bool {
    let is_digit = |byte: &u8| byte.is_ascii_digit();
    let stem = |name| str::bytes(name).filter(|byte| !is_digit(byte));
    [left, right].iter().all(|name| name.as_bytes().iter().any(is_digit))
        && stem(left).eq(stem(right))
}
