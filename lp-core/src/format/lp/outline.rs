//! Telling the keyword of a section from a variable or a label that is spelt like it.
//!
//! No word is reserved, so a keyword is a name wherever it is used like one.

use super::cursor::Cursor;
use super::section::{Section, is_rare_keyword};
use super::shape;
use crate::format::draft::Draft;

/// Where in the file's sections the reader is.
#[derive(Default)]
pub(super) struct Outline {
    pub(super) section: Option<Section>,
    /// How far the current section's keyword is indented.
    margin: usize,
    /// Whether the section's first line is indented further.
    is_body_indented: bool,
}

impl Outline {
    pub(super) fn enter(&mut self, section: Section, keyword: Cursor<'_>, body: Cursor<'_>) {
        self.section = Some(section);
        self.margin = keyword.indent.unwrap_or(self.margin);
        self.is_body_indented = !self.is_at_margin(body);
    }

    pub(super) fn is_in_list(&self) -> bool {
        self.section.is_some_and(Section::is_list)
    }

    fn is_at_margin(&self, cursor: Cursor<'_>) -> bool {
        cursor.indent.is_some_and(|indent| indent <= self.margin)
    }

    /// Whether a section begins where a variable could stand.
    pub(super) fn interrupts(&self, cursor: Cursor<'_>, draft: &Draft<'_>) -> bool {
        self.next_section(cursor, draft).is_some()
            && !{ cursor }.name().is_some_and(is_rare_keyword)
    }

    /// The section that begins here, and what follows its keyword.
    pub(super) fn next_section<'a>(
        &self,
        cursor: Cursor<'a>,
        draft: &Draft<'_>,
    ) -> Option<(Section, Cursor<'a>)> {
        let (mut after, mut word_end) = (cursor, cursor);
        let section = Section::take(&mut after)?;
        let Some(current) = self.section else { return Some((section, after)) };
        let word = word_end.name()?;
        if word_end.rest.len() > after.rest.len() {
            return Some((section, after));
        }
        let mut body = after;
        if body.take(":") {
            let is_label =
                current == Section::Constraints && self.labels_row(section, cursor, body);
            return (!is_label).then_some((section, after));
        }
        let is_variable = draft.find_column(word).is_some();
        let is_rare = is_rare_keyword(word);
        let is_expected =
            matches!((current, section), (Section::Objective(_), Section::Constraints));
        let is_used_as_name = (after.is_on_same_line() || is_rare)
            && (after.rest.starts_with(['<', '>', '='])
                || after.rest.starts_with(['+', '-']) && !is_expected
                || current == Section::Bounds && { after }.take_word("free"));
        let is_name = is_used_as_name
            || is_variable
                && match section {
                    Section::End => !after.is_at_end(),
                    Section::Objective(_) => true,
                    Section::Constraints if !is_expected => true,
                    _ if is_rare && self.is_in_list() && !self.is_body_indented => true,
                    _ => !self.is_at_margin(cursor),
                };
        (!is_name).then_some((section, after))
    }

    /// Whether a keyword with a colon, among the constraints, is the label of the row in `body`.
    fn labels_row(&self, section: Section, keyword: Cursor<'_>, body: Cursor<'_>) -> bool {
        match section {
            Section::End => !body.is_at_end(),
            // One bound is a row too, so the layout has to decide.
            Section::Bounds if self.is_at_margin(keyword) && !body.is_on_same_line() => {
                shape::is_row(body) && !shape::is_only_bounds(body)
            }
            _ => shape::is_row(body),
        }
    }

    /// Takes the objective's label, unless the objective is empty and this begins a section.
    pub(super) fn skip_objective_label(&self, cursor: &mut Cursor<'_>, draft: &Draft<'_>) {
        let mut body = *cursor;
        if body.label().is_none() {
            return;
        }
        let is_section = self.next_section(*cursor, draft).is_some()
            && (shape::is_row(body) || { body }.label().is_some() || body.is_at_end());
        if !is_section {
            *cursor = body;
        }
    }
}
