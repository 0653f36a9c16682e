//! The statements under a `for`, an `if` or a `match`: constraints, their labels, and Rust's `let`.

use syn::ext::IdentExt;

use super::state::{Checker, Index};
use crate::ast::{Block, Constraint, Declared, RustStatement, Statement};
use crate::linear::{Item, Role};
use crate::rust::{self, Setting};
use crate::token::Extent;

/// The labels in a block. Branches that exclude each other may share one, which is then listed once.
pub(super) fn labels(block: &Block) -> Vec<&Declared> {
    let mut all: Vec<&Declared> = Vec::new();
    for body in block.bodies() {
        let mut shared: Vec<&str> = all.iter().map(|label| &*label.name.text).collect();
        for statement in body {
            let own = match statement {
                Statement::Constraint(Constraint { label: Some(label), .. }) => vec![label],
                Statement::Block(inner, _) => labels(inner),
                _ => Vec::new(),
            };
            for label in own {
                match shared.iter().position(|name| *name == label.name.text) {
                    Some(at) => drop(shared.swap_remove(at)),
                    None => all.push(label),
                }
            }
        }
    }
    all
}

impl<'a> Checker<'a> {
    pub(super) fn block(&mut self, block: &'a Block) -> Option<Item> {
        match block {
            Block::For(clauses, body) => {
                let (is_sound, items) = self.within_loops(clauses, |checker| checker.items(body));
                is_sound.then(|| Item::For(clauses.clone(), items))
            }
            Block::Choice(branches) => {
                let was_conditional = std::mem::replace(&mut self.is_conditional, true);
                let checked = self.branches(branches, |checker, body| checker.items(body));
                self.is_conditional = was_conditional;
                checked.map(Item::Choice)
            }
        }
    }

    pub(super) fn items(&mut self, body: &'a [Statement]) -> Vec<Item> {
        let (outer, mut items, mut sound_items) = (self.indices.len(), Vec::new(), None);
        for statement in body {
            match statement {
                Statement::Constraint(constraint @ Constraint { label, extent, .. }) => {
                    let label = label.as_ref().and_then(|label| self.ids.get(&label.name.text));
                    let label =
                        label.copied().filter(|&id| self.model.symbols[id].role == Role::Label);
                    items.extend(
                        self.constraint(constraint)
                            .map(|claim| Item::Require(claim, *extent, label)),
                    );
                }
                Statement::Block(block, _) => items.extend(self.block(block)),
                Statement::Rust(statement) if self.rust_statement(statement) => {
                    items.push(Item::Rust(statement.clone()));
                }
                // rustc would miss the names that it binds in all that follows.
                Statement::Rust(_) => sound_items = sound_items.or(Some(items.len())),
                Statement::Unreadable(tokens) => self.excuse(tokens),
                _ => {}
            }
        }
        self.indices.truncate(outer);
        items.truncate(sound_items.unwrap_or(items.len()));
        items
    }

    /// Brings the names that it binds into scope, and says whether it is sound.
    fn rust_statement(&mut self, statement: &RustStatement) -> bool {
        let RustStatement { pattern, value, complaint, .. } = statement;
        let mut is_sound = complaint.is_none();
        if pattern.is_empty() {
            is_sound &= self.is_pure_rust(value, "Rust code");
        } else if let Some(mention) = self.first_model_name(value, Setting::Term) {
            let message = format!(
                "a `let` in a block binds a Rust value, so it cannot hold `{}`; to name an \
                 expression, declare a family before the objective, as in `let name[i in ...] = ...;`",
                mention.name
            );
            self.error(Extent::from(mention.span), message);
            self.excuse(value);
            is_sound = false;
        } else if let Some((extent, message)) = complaint {
            self.error(*extent, message);
        }
        let may_be_handle = self.draws_on_use(value);
        for name in rust::pattern_names(pattern) {
            is_sound &= self.is_free_for_index(&name);
            let (name, bound_in) = (name.unraw().to_string(), Some(self.repeats));
            self.indices.push(Index { name, may_be_handle, bound_in, ..Index::default() });
        }
        is_sound
    }
}
