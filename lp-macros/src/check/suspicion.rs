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
        let mut suspects = Vec::new();
        for id in 0..self.facts.len() {
            let symbol = &self.model.symbols[id];
            if symbol.role == Role::Variable && !self.excused.contains(&symbol.name) {
                suspects.push(id);
            }
        }
        // A part may declare variables for others to use.
        if self.model.extend.is_some() {
            return;
        }
        if !self.is_textbook {
            for id in suspects {
                self.warn_if_unused(id);
            }
            return;
        }
        let by_form = self.names_by_form();
        for id in suspects {
            let (symbol, facts) = (&self.model.symbols[id], &self.facts[id]);
            let (name, span) = (&symbol.name, symbol.span);
            let twin = self.twin(id, &by_form);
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

    /// The names of four letters or more, by each of their `forms`.
    fn names_by_form(&self) -> HashMap<String, Vec<SymbolId>> {
        let mut by_form: HashMap<String, Vec<SymbolId>> = HashMap::new();
        for id in 0..self.facts.len() {
            let symbol = &self.model.symbols[id];
            if !symbol.is_label && symbol.name.chars().count() > 3 {
                for form in forms(&symbol.name) {
                    by_form.entry(form).or_default().push(id);
                }
            }
        }
        by_form
    }

    /// For a name that is used once, one of those names that is one edit away.
    fn twin(&self, id: SymbolId, by_form: &HashMap<String, Vec<SymbolId>>) -> Option<&str> {
        if self.facts[id].uses != 1 {
            return None;
        }
        let name = &self.model.symbols[id].name;
        for form in forms(name) {
            let Some(near) = by_form.get(&form) else { continue };
            for &other in near {
                let twin = &self.model.symbols[other].name;
                // Of two names that are both used once, the later is the likelier typo.
                if (other < id || self.facts[other].uses > 1 || name.len() <= 3)
                    && !is_numbered_alike(name, twin)
                    && edit_distance(name, twin) == 1
                {
                    return Some(twin);
                }
            }
        }
        None
    }
}

/// The name with each letter left out, and whole. Words one edit apart share one of these.
fn forms(name: &str) -> Vec<String> {
    let mut forms = Vec::new();
    for (at, letter) in name.char_indices() {
        forms.push(name[..at].to_owned() + &name[at + letter.len_utf8()..]);
    }
    forms.push(name.to_owned());
    forms
}

/// Names such as `item1` and `item2` are a series, not a slip.
fn is_numbered_alike(left: &str, right: &str) -> bool {
    let (left_stem, right_stem) = (without_digits(left), without_digits(right));
    left_stem.len() < left.len() && right_stem.len() < right.len() && left_stem == right_stem
}

fn without_digits(name: &str) -> String {
    let mut stem = name.to_owned();
    stem.retain(|letter| !letter.is_ascii_digit());
    stem
}
