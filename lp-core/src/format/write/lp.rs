//! Laying out an LP file.

use super::sheet::{Sheet, SheetColumn};
use crate::model::{Relation, Sense};

/// Lines are broken before they pass this, for people and for readers with a small buffer.
const LINE_WIDTH: usize = 80;

#[derive(Default)]
struct Page {
    text: String,
    line_start: usize,
}

pub(super) fn write(sheet: &Sheet) -> String {
    let mut page = Page::default();
    page.text += if sheet.sense == Sense::Maximize { "Maximize" } else { "Minimize" };
    let costs = sheet.columns.iter().enumerate();
    let mut costs = costs.filter_map(|(index, column)| Some((index, column.cost.as_deref()?)));
    page.line(&format!(" {}:", sheet.objective_name));
    page.sum(sheet, &mut costs);

    page.line("Subject To");
    for row in &sheet.rows {
        page.line(&format!(" {}:", row.name));
        if let Some(literal) = row.condition {
            page.phrase(&[
                &sheet.columns[literal.column].name,
                "=",
                if literal.is_on { "1" } else { "0" },
                "->",
            ]);
        }
        page.sum(sheet, &mut row.terms.iter().map(|(column, it)| (*column, &**it)));
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::AtLeast => ">=",
            Relation::Equal | Relation::Between => "=",
        };
        page.phrase(&[relation, &row.side]);
    }

    page.section(sheet, "Bounds", bound);
    page.section(sheet, "Generals", |it| (it.integer && !it.is_binary()).then(|| it.name.clone()));
    page.section(sheet, "Binaries", |it| it.is_binary().then(|| it.name.clone()));
    page.line("End\n");
    page.text
}

fn bound(column: &SheetColumn) -> Option<String> {
    let name = &column.name;
    Some(match (column.lower.as_deref(), column.upper.as_deref()) {
        _ if column.is_binary() => return None,
        (Some("0"), None) => return None,
        (None, None) => format!("{name} free"),
        (Some(lower), None) => format!("{name} >= {lower}"),
        (Some(lower), Some(upper)) if lower == upper => format!("{name} = {lower}"),
        (lower, Some(upper)) => format!("{} <= {name} <= {upper}", lower.unwrap_or("-inf")),
    })
}

impl Page {
    fn line(&mut self, start: &str) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text += start;
    }

    /// Adds words that stay together on one line.
    fn phrase(&mut self, words: &[&str]) {
        let length: usize = words.iter().map(|word| word.len() + 1).sum();
        if self.text.len() - self.line_start + length > LINE_WIDTH && !self.text.ends_with(':') {
            self.line("  ");
        }
        for word in words.iter().filter(|word| !word.is_empty()) {
            self.text.push(' ');
            self.text += word;
        }
    }

    fn sum(&mut self, sheet: &Sheet, terms: &mut dyn Iterator<Item = (usize, &str)>) {
        // GLPK reads no empty sum.
        let first = terms.next().unwrap_or((0, "0"));
        for (index, (column, coefficient)) in [first].into_iter().chain(terms).enumerate() {
            let (sign, size) = match coefficient.strip_prefix('-') {
                Some(size) => ("-", size),
                None => (if index == 0 { "" } else { "+" }, coefficient),
            };
            self.phrase(&[sign, if size == "1" { "" } else { size }, &sheet.columns[column].name]);
        }
    }

    /// Adds a section with a line for each column that has an `entry`, unless none has.
    fn section(&mut self, sheet: &Sheet, keyword: &str, entry: fn(&SheetColumn) -> Option<String>) {
        for (index, entry) in sheet.columns.iter().filter_map(entry).enumerate() {
            if index == 0 {
                self.line(keyword);
            }
            self.line(" ");
            self.text += &entry;
        }
    }
}
