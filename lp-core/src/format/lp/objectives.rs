//! The objective of an LP file, or the several that follow `multi-objectives`.

use super::cursor::Cursor;
use super::expression::Scanner;
use crate::format::constructs::{ATTRIBUTES, RankedObjective};
use crate::format::fault::{Fault, Parsed};

impl<'a> Scanner<'a> {
    pub(super) fn objectives(&mut self) -> Parsed<'a> {
        let (place, mut after) = (self.cursor.rest, self.cursor);
        if after.take_word("multi")
            && after.take("-")
            && (after.take_word("objectives") || after.take_word("objective"))
        {
            self.cursor = after;
            while self.ranked_objective()? {}
            if self.draft.constructs.objectives.is_empty() {
                return Err(Fault::new(
                    place,
                    "none of the multiple objectives follows; begin each with a label, as in `cost: Priority=2`",
                ));
            }
            return Ok(());
        }
        self.outline.skip_objective_label(&mut self.cursor, &self.draft);
        self.draft.program.constant = self.sum()?;
        let program = &mut self.draft.program;
        for term in program.terms.drain(..) {
            program.columns[term.column].cost = term.coefficient;
        }
        let mut comments = self.cursor.skipped.lines().map(str::trim_ascii);
        if let Some(comment) = comments.find(|line| line.starts_with("\\* constant term")) {
            self.draft.warn(comment, "is only a comment: the objective is read without it");
        }
        Ok(())
    }

    /// Reads `name: Priority=2 Weight=1 AbsTol=0 RelTol=0` and a sum, and tells whether one began here.
    fn ranked_objective(&mut self) -> Parsed<'a, bool> {
        let (place, mut ahead) = (self.cursor.peek_word(), self.cursor);
        let label = ahead.label();
        if attribute(&mut { ahead }).is_none() && (label.is_none() || self.next_section().is_some())
        {
            return Ok(false);
        }
        self.cursor = ahead;
        let mut objective = RankedObjective::new(label.unwrap_or(place));
        while let Some(number) = attribute(&mut self.cursor) {
            objective.attributes[number] = self.plain_number("a number")?;
        }
        let mut after_name = self.cursor;
        if let Some(name) = after_name.name()
            && after_name.rest.starts_with('=')
        {
            return Err(Fault::about(
                name,
                "is no attribute of an objective: expected Priority, Weight, AbsTol or RelTol",
            ));
        }
        objective.constant = self.sum()?;
        objective.terms = std::mem::take(&mut self.draft.program.terms);
        self.draft.constructs.objectives.push(objective);
        Ok(true)
    }
}

/// Takes the name of an attribute and its `=`, and gives its number.
fn attribute(cursor: &mut Cursor<'_>) -> Option<usize> {
    let mut ahead = *cursor;
    let number =
        ATTRIBUTES.iter().position(|name| ahead.take_word(name)).filter(|_| ahead.take("="))?;
    *cursor = ahead;
    Some(number)
}
