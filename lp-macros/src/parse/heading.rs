//! The statements that connect a part to Rust: `extend` and `use`.

use super::cursor::Parser;
use crate::ast::{Extend, Used};
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{Extent, Token, starts_with};

impl Parser<'_> {
    /// Reads an `extend` after its keyword.
    pub(super) fn extend(&mut self, keyword: Extent) -> Result<Extend, Reported> {
        let model =
            self.rust_expression("expected the model to add to, as in `extend &mut model;`")?;
        let mut name = None;
        if self.is_at_word("named") {
            self.at += 1;
            name = Some(self.rust_expression("expected the part's name, as in `named \"barn\"`")?);
        }
        Ok(Extend { model, name, extent: keyword })
    }

    /// Reads a `use` after its keyword. Its names count whatever goes wrong.
    pub(super) fn uses(&mut self, uses: &mut Vec<Used>) -> Result<(), Reported> {
        while let Some(name) = self.peek() {
            if name.word().is_none() {
                return Err(self.error(name.extent(), "expected a name"));
            }
            self.at += 1;
            if starts_with(self.rest(), "::") {
                return Err(self.error(
                    name.extent(),
                    "in a model, `use` names values; import items before the macro",
                ));
            }
            if rust::suffix_length(self.rest()) > 0 {
                let code = &self.tokens[self.at - 1..];
                let code = &code[..rust::operand_length(code).max(1)];
                let message = format!(
                    "`use` takes a name; write `use name = {};`",
                    crate::token::quoted(code)
                );
                return Err(self.error(Extent::of(code), message));
            }
            let value = match self.eat('=') {
                true => Some(self.rust_expression("expected a Rust value after this")?),
                false => None,
            };
            uses.push(Used { name: name.clone(), value });
            if !self.eat(',') {
                break;
            }
        }
        Ok(())
    }

    fn rust_expression(&mut self, if_missing: &str) -> Result<Vec<Token>, Reported> {
        if self.rest().is_empty() {
            return Err(self.error(self.previous(), if_missing));
        }
        Ok(self.rust_code(rust::expression_length(self.rest()))?.to_vec())
    }
}
