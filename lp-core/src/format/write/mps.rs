//! Laying out an MPS file. It keeps to the fixed columns where it can, so both layouts read it.

use super::reserved::{BOUNDS, MARKER, RANGES, SIDES};
use super::sheet::{Sheet, SheetColumn};
use crate::format::mps::FIXED_FIELDS;
use crate::model::{Relation, Sense};

/// The widths of the fields in the strictest readers of fixed MPS.
const FIXED_WIDTHS: [usize; 5] = [2, 8, 8, 12, 8];

#[derive(Default)]
struct Deck {
    text: String,
    /// The keyword to write if the section gets a line.
    pending: &'static str,
    is_free: bool,
}

pub(super) fn write(sheet: &Sheet) -> String {
    let mut deck = Deck::default();
    if sheet.sense == Sense::Maximize {
        deck.text += "OBJSENSE\n    MAX\n";
    }
    deck.text += "ROWS\n";
    deck.line(&["N", &sheet.objective_name]);
    for row in &sheet.rows {
        let kind = match row.relation {
            Relation::AtMost => "L",
            Relation::AtLeast => "G",
            Relation::Equal | Relation::Between => "E",
        };
        deck.line(&[kind, &row.name]);
    }
    deck.columns(sheet);
    // CBC needs this section even if it is empty.
    deck.text += "RHS\n";
    for row in sheet.rows.iter().filter(|row| row.side != "0") {
        deck.line(&["", SIDES, &row.name, &row.side]);
    }
    deck.pending = "RANGES\n";
    for row in &sheet.rows {
        if let Some(range) = &row.range {
            deck.line(&["", RANGES, &row.name, range]);
        }
    }
    deck.pending = "BOUNDS\n";
    for column in &sheet.columns {
        deck.bounds(column);
    }
    deck.pending = "INDICATORS\n";
    for row in &sheet.rows {
        if let Some(literal) = row.condition {
            deck.line(&[
                "IF",
                &row.name,
                &sheet.columns[literal.column].name,
                if literal.is_on { "1" } else { "0" },
            ]);
        }
    }
    // Without this word CBC guesses the layout line by line.
    let layout = if deck.is_free { "     FREE" } else { "" };
    format!("NAME          model{layout}\n{}ENDATA\n", deck.text)
}

impl Deck {
    fn line(&mut self, fields: &[&str]) {
        self.text += std::mem::take(&mut self.pending);
        let start = self.text.len();
        for ((field, columns), width) in fields.iter().zip(FIXED_FIELDS).zip(FIXED_WIDTHS) {
            let gap = columns.start.saturating_sub(self.text.len() - start).max(1);
            self.text.extend(std::iter::repeat_n(' ', gap));
            self.text += field;
            self.is_free |= field.len() > width;
        }
        self.text.push('\n');
    }

    fn columns(&mut self, sheet: &Sheet) {
        let mut entries = vec![Vec::new(); sheet.columns.len()];
        for row in &sheet.rows {
            for (column, value) in &row.terms {
                entries[*column].push((&row.name, value));
            }
        }
        self.text += "COLUMNS\n";
        let mut is_in_marker = false;
        for (column, entries) in sheet.columns.iter().zip(entries) {
            self.mark(&mut is_in_marker, column.integer);
            let cost = column.cost.as_ref().map(|cost| (&sheet.objective_name, cost));
            for (row, value) in cost.into_iter().chain(entries) {
                self.line(&["", &column.name, row, value]);
            }
        }
        self.mark(&mut is_in_marker, false);
    }

    fn mark(&mut self, is_in_marker: &mut bool, integer: bool) {
        if std::mem::replace(is_in_marker, integer) != integer {
            self.line(&["", MARKER, "'MARKER'", "", if integer { "'INTORG'" } else { "'INTEND'" }]);
        }
    }

    fn bounds(&mut self, column: &SheetColumn) {
        let name = &column.name;
        match (&column.lower, &column.upper) {
            (None, None) => return self.line(&["FR", BOUNDS, name]),
            (Some(lower), Some(upper)) if lower == upper => {
                return self.line(&["FX", BOUNDS, name, lower]);
            }
            (None, _) => self.line(&["MI", BOUNDS, name]),
            _ if column.has_zero_lower_bound() => {}
            (Some(lower), _) => self.line(&["LO", BOUNDS, name, lower]),
        }
        match &column.upper {
            Some(upper) => self.line(&["UP", BOUNDS, name, upper]),
            // Otherwise most readers give an integer the upper bound 1.
            None if column.integer => self.line(&["PL", BOUNDS, name]),
            None => {}
        }
    }
}
