//! The statements of a model, and the order that they come in.

use proc_macro2::Delimiter;

use super::cursor::{MISSING_SEMICOLON, Parser};
use super::keyword::{self, Keyword, Section};
use super::operator::{label_length, operator};
use crate::ast::{Block, Declared, Expr, Indices, Objective, Statement};
use crate::diagnostic::{Diagnostics, Reported};
use crate::token::{self, Extent, Token, starts_with_colon};

/// What has been read so far, of a model or of the braces of a block.
struct Outline {
    statements: Vec<Statement>,
    section: Section,
    /// The rank of the next `then`; 0 before any objective.
    next_rank: usize,
    has_heading: bool,
    is_block: bool,
}

pub fn model(tokens: &[Token], diagnostics: &mut Diagnostics) -> Vec<Statement> {
    Parser { tokens, at: 0, diagnostics, fragment: None, is_in_logic: false }.statements(false)
}

impl Parser<'_> {
    /// Reads the constraints in the braces of a block.
    pub(super) fn body(&mut self, braces: &Token) -> Vec<Statement> {
        self.within(braces.inside(Delimiter::Brace).unwrap_or_default()).statements(true)
    }

    pub(super) fn statements(&mut self, is_block: bool) -> Vec<Statement> {
        let section = if is_block { Section::Constraints } else { Section::Declarations };
        let mut outline =
            Outline { statements: Vec::new(), section, next_rank: 0, has_heading: false, is_block };
        for tokens in self.tokens.split(|token| token.is(';')) {
            let mut parser = self.within(tokens);
            while !parser.rest().is_empty() {
                // A whole constraint may come as one fragment of a user's `macro_rules!`.
                (parser.tokens, parser.at) = (token::unwrapped(parser.rest()), 0);
                if parser.statement(&mut outline).is_err() {
                    outline.statements.push(Statement::Unreadable(parser.tokens.to_vec()));
                    parser.skip_to_next_statement();
                }
            }
        }
        outline.statements
    }

    fn statement(&mut self, outline: &mut Outline) -> Result<(), Reported> {
        if let Some(block) = self.block() {
            outline.section = Section::Constraints;
            outline.statements.push(Statement::Block(block?, self.since(0)));
            return Ok(());
        }
        if outline.is_block
            && let Some(statement) = self.rust_statement()
        {
            outline.statements.push(Statement::Rust(statement));
            return self.end_of_statement();
        }
        let Some((keyword, extent)) = self.keyword(outline.section) else {
            return self.plain_constraint(outline);
        };
        if outline.is_block {
            let message = match keyword {
                Keyword::Var => {
                    "a block holds no `var`; declare a family before the objective, as in \
                     `var name[i in ...];`"
                }
                // It is misspelt, and that has been reported.
                Keyword::Let => return Err(Reported),
                _ => "a block holds only constraints and `let`s; move this statement out of it",
            };
            return Err(self.error(extent, message));
        }
        if let Some(complaint) = outline.misplacement(keyword) {
            self.error(extent, complaint);
        }
        match keyword {
            Keyword::Extend => {
                let extend = self.extend(extent)?;
                outline.statements.push(Statement::Extend(extend));
            }
            Keyword::Use => {
                let mut uses = Vec::new();
                let outcome = self.uses(&mut uses);
                outline.statements.push(Statement::Use(uses));
                outcome?;
            }
            Keyword::Tolerance => {
                outline.statements.push(Statement::Tolerance(self.expression_or_skip()))
            }
            Keyword::Var => self.var(&mut outline.statements)?,
            Keyword::Let => self.definition(&mut outline.statements)?,
            Keyword::Then => match self.keyword(Section::Declarations) {
                Some((Keyword::Objective { maximize }, _)) => {
                    outline.next_rank = outline.next_rank.max(1);
                    self.objective(maximize, outline);
                }
                _ => {
                    return Err(
                        self.error(extent, "expected `minimize` or `maximize` after `then`")
                    );
                }
            },
            Keyword::Objective { maximize } => self.objective(maximize, outline),
            Keyword::SubjectTo => {
                (outline.section, outline.has_heading) = (Section::Constraints, true);
                return Ok(());
            }
        }
        self.end_of_statement()
    }

    /// Reads the keyword of a statement. A constraint has none.
    fn keyword(&mut self, section: Section) -> Option<(Keyword, Extent)> {
        let rest = self.rest();
        let (keyword, spelling, length) = keyword::recognise(rest, section)?;
        let (extent, written) = (Extent::of(&rest[..length]), token::quoted(&rest[..length]));
        self.at += length;
        let has_colon = starts_with_colon(self.rest()) && self.eat(':');
        let has_stray_colon = has_colon && !matches!(keyword, Keyword::SubjectTo);
        if written != spelling {
            let colon = if has_stray_colon { ", without the `:`" } else { "" };
            self.error(extent, format!("`{written}` is not a keyword; write `{spelling}`{colon}"));
        } else if has_stray_colon {
            self.error(self.previous(), format!("no `:` follows `{spelling}`; remove it"));
        }
        Some((keyword, extent))
    }

    fn plain_constraint(&mut self, outline: &mut Outline) -> Result<(), Reported> {
        let mut constraint = self.constraint(outline.section);
        // What lacks a comparison may have been meant as anything.
        if !constraint.claim.is_unreadable() {
            outline.section = Section::Constraints;
        }
        // In a block a label numbers its constraints, so its indices are just more loops.
        let label = constraint.label.as_mut().filter(|_| outline.is_block);
        let indices = label.map(|label| std::mem::replace(&mut label.indices, Indices::None));
        let (extent, statement) = (constraint.extent, Statement::Constraint(constraint));
        // A stray `for` would bind indices that the constraint uses.
        if !self.is_at_word("for") || self.is_at_block() {
            outline.statements.push(match indices {
                Some(Indices::Family(clauses)) => {
                    Statement::Block(Block::For(clauses, vec![statement]), extent)
                }
                Some(Indices::Unreadable) => Statement::Unreadable(self.tokens.to_vec()),
                _ => statement,
            });
        }
        self.end_of_statement()
    }

    fn objective(&mut self, maximize: bool, outline: &mut Outline) {
        outline.section = outline.section.max(Section::Objective);
        let (rank, name) = (outline.next_rank, self.objective_name());
        outline.next_rank += 1;
        let start = self.at;
        let mut expression = self.expression_or_skip();
        if let Some((_, length)) = operator(self.rest()) {
            match self.line_end(start..self.at) {
                Some(end) => self.error(end.into(), MISSING_SEMICOLON),
                None => self.error(
                    Extent::of(&self.rest()[..length]),
                    "an objective has no comparison; end it with `;` and put constraints after \
                     `subject to`",
                ),
            };
            self.skip_to_next_statement();
            expression = Expr::unreadable(&self.tokens[start..self.at]);
        }
        if !self.is_at_word("for") || self.is_at_block() {
            outline.statements.push(Statement::Objective(Objective {
                maximize,
                rank,
                name,
                expression,
            }));
        }
    }

    fn objective_name(&mut self) -> Option<Declared> {
        let [name, rest @ ..] = self.rest() else { return None };
        let word = name.word()?;
        if is_assignment(rest) {
            self.error(
                Extent::of(&self.rest()[..2]),
                format!("an objective's name ends in `:`; write `{word}:`"),
            );
            self.at += 2;
            return None;
        }
        label_length(self.rest())?;
        let declared = self.declared();
        self.eat(':');
        if !matches!(declared.as_ref().ok()?.indices, Indices::None) {
            self.error(
                rest[0].extent(),
                "an objective is one number, so its name takes no indices",
            );
            return None;
        }
        declared.ok()
    }
}

impl Outline {
    /// Why a statement cannot come next, if it cannot.
    fn misplacement(&self, keyword: Keyword) -> Option<&'static str> {
        let has = |is_wanted: fn(&Statement) -> bool| self.statements.iter().any(is_wanted);
        let is_part = || has(|statement| matches!(statement, Statement::Extend(_)));
        let is_late = self.section > Section::Declarations;
        Some(match keyword {
            Keyword::Extend if is_part() => "a part extends one model; remove one `extend`",
            Keyword::Extend if !self.statements.is_empty() || self.has_heading => {
                "`extend` is the first statement of a part; move it to the top"
            }
            Keyword::Var | Keyword::Let if is_late => {
                "`var` and `let` come before the objective and the constraints; move this statement up"
            }
            Keyword::Use | Keyword::Tolerance if is_late => {
                "this comes before the objective and the constraints; move it up"
            }
            Keyword::Tolerance if has(|statement| matches!(statement, Statement::Tolerance(_))) => {
                "a model has one tolerance; remove one of the two"
            }
            Keyword::Objective { .. } if self.next_rank > 0 => {
                "this is a second objective; write `then` before it to optimise it among the optima \
                 of the first, or add the two up with weights"
            }
            Keyword::Objective { .. } | Keyword::Then if self.section == Section::Constraints => {
                "the objectives come before the constraints; move this one up"
            }
            // A part may rank an objective after the one that its model has.
            Keyword::Then if self.next_rank == 0 && !is_part() => {
                "`then` ranks an objective after an earlier one, and there is none; remove `then`"
            }
            Keyword::SubjectTo if self.has_heading => {
                "`subject to` is written once, before all the constraints"
            }
            _ => return None,
        })
    }
}

/// Whether the tokens go on as after the `z` of `z = 3x + y`, and not as after the `x` of `x = 3`.
fn is_assignment(tokens: &[Token]) -> bool {
    matches!(operator(tokens), Some((("=", ..), _)))
        && !matches!(&tokens[1..], [only] if only.mentioned_name().is_none() && only.is_literal())
}
