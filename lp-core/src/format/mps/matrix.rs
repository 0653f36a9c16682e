//! The ROWS, COLUMNS, RHS and RANGES sections, and turning their columns into the model's rows.

use std::cmp::Ordering;
use std::mem::take;

use super::fields::{Layout, no_more};
use super::vectors::Vectors;
use crate::format::constructs::{ATTRIBUTES, RankedObjective};
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed, Quoted};
use crate::format::literal::{self, Side};
use crate::format::name_table::NameTable;
use crate::model::{Bounds, Relation, Term};
use crate::number::Rational;

#[derive(Default)]
pub(super) struct Matrix<'a> {
    indices: NameTable<'a, usize>,
    rows: Vec<Row<'a>>,
    objective: Option<usize>,
    objective_name: Option<&'a str>,
    column: Option<(&'a str, usize)>,
    is_in_marker: bool,
    /// The columns that began between integer markers.
    pub(super) marked: Vec<usize>,
    /// The file is from a tool that gives the objective's constant the other sign.
    pub(super) author_adds_constant: bool,
}

struct Row<'a> {
    name: &'a str,
    /// How many rows before it are constraints.
    number: usize,
    /// For one of several objectives, its place among those.
    ranked: Option<usize>,
    /// None for an N row.
    relation: Option<Relation>,
    /// Each with the place where it names the row.
    entries: Vec<(Term, &'a str)>,
    side: Option<(Side, &'a str)>,
    range: Option<(Side, &'a str)>,
}

impl<'a> Matrix<'a> {
    pub(super) fn row(&mut self, fields: &[&'a str], draft: &mut Draft<'a>) -> Parsed<'a> {
        let relation = match fields[0] {
            "N" | "n" => None,
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            kind => return Err(Fault::about(kind, "is no row type: expected N, L, G or E")),
        };
        let &name = fields.get(1).ok_or_else(|| Fault::at_end(fields[0], "the row has no name"))?;
        let mut ranked = None;
        if relation.is_none() && fields.get(2).is_some_and(|word| literal::finite(word).is_ok()) {
            let mut objective = RankedObjective::new(name);
            if fields.len() < 2 + ATTRIBUTES.len() {
                return Err(Fault::about(
                    name,
                    "is one of multiple objectives, and needs a priority, a weight and two tolerances",
                ));
            }
            for (attribute, word) in objective.attributes.iter_mut().zip(&fields[2..]) {
                *attribute = draft.number(word)?;
            }
            ranked = Some(draft.constructs.objectives.len());
            draft.constructs.objectives.push(objective);
        }
        no_more(&fields[2 + ranked.map_or(0, |_| ATTRIBUTES.len())..])?;
        let index = self.rows.len();
        if self.indices.insert(name, index).is_some() {
            return Err(Fault::about(name, "is the name of two rows"));
        }
        if relation.is_none() && ranked.is_none() {
            if self.objective.is_none() && self.objective_name.is_none_or(|it| it == name) {
                self.objective = Some(index);
            } else {
                draft.warn(name, "is left out: it is an N row and not the objective");
            }
        }
        let number =
            self.rows.last().map_or(0, |last| last.number + usize::from(last.relation.is_some()));
        self.rows.push(Row {
            name,
            number,
            ranked,
            relation,
            entries: Vec::new(),
            side: None,
            range: None,
        });
        Ok(())
    }

    pub(super) fn column(
        &mut self,
        fields: &[&'a str],
        layout: Layout,
        draft: &mut Draft<'a>,
    ) -> Parsed<'a> {
        if let [.., marker, kind] = fields
            && is_word(marker, "MARKER")
            && !self.has_row(marker)
        {
            return self.marker(kind);
        }
        let omits_name = layout == Layout::Fixed && self.lacks_leading_name(fields);
        let (column, pairs) = match self.column {
            Some((_, column)) if omits_name => (column, fields),
            Some((name, column)) if name == fields[0] => (column, &fields[1..]),
            _ => {
                let count = draft.program.columns.len();
                let column = draft.column(fields[0]);
                if self.is_in_marker && column == count {
                    self.marked.push(column);
                }
                draft.program.columns[column].integer |= self.is_in_marker;
                self.column = Some((fields[0], column));
                (column, &fields[1..])
            }
        };
        if pairs.is_empty() {
            return Err(Fault::about(fields[0], "is followed by no row and value"));
        }
        for pair in pairs.chunks(2).take(2) {
            let (row, value) = self.row_and_value(pair)?;
            row.entries.push((Term { column, coefficient: draft.number(value)? }, pair[0]));
        }
        no_more(pairs.get(4..).unwrap_or_default())
    }

    /// A line of RHS or RANGES.
    pub(super) fn sides(
        &mut self,
        fields: &[&'a str],
        is_range: bool,
        vectors: &mut Vectors<'a>,
        draft: &mut Draft<'a>,
    ) -> Parsed<'a> {
        let (vector, pairs) = match self.lacks_leading_name(fields) || fields.len() == 1 {
            true => (None, fields),
            false => (Some(fields[0]), &fields[1..]),
        };
        let counts = vectors.counts(vector, draft);
        let author_adds_constant = self.author_adds_constant;
        for pair in pairs.chunks(2).take(2) {
            let (row, word) = self.row_and_value(pair)?;
            let value = match row.relation {
                Some(_) => draft.side(word)?,
                None => Side::Finite(draft.number(word)?),
            };
            if row.relation.is_none() && is_range {
                draft.warn(pair[0], "is an N row, so its range is left out");
            } else if row.relation.is_none()
                && author_adds_constant
                && value != Side::Finite(Rational::ZERO)
            {
                draft.warn(word, "is read as minus the constant; GLPK and lp_solve mean plus");
            }
            let slot = if is_range { &mut row.range } else { &mut row.side };
            if counts && slot.get_or_insert_with(|| (value.clone(), word)).0 != value {
                return Err(Fault::about(pair[0], "was already given another value"));
            }
        }
        no_more(pairs.get(4..).unwrap_or_default())
    }

    pub(super) fn has_row(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// The row of the model that a constraint becomes.
    pub(super) fn constraint_number(&self, name: &str) -> Option<usize> {
        let row = &self.rows[*self.indices.get(name)?];
        row.relation.map(|_| row.number)
    }

    pub(super) fn choose_objective(&mut self, name: &'a str) -> Parsed<'a> {
        if !self.rows.is_empty() {
            return Err(Fault::new(name, "OBJNAME must come before ROWS"));
        }
        self.objective_name = Some(name);
        Ok(())
    }

    /// Whether the fields are all pairs of a row and a value, rather than short of a last value.
    fn lacks_leading_name(&self, fields: &[&str]) -> bool {
        fields.len().is_multiple_of(2) && (self.has_row(fields[0]) || !self.has_row(fields[1]))
    }

    fn row_and_value(&mut self, pair: &[&'a str]) -> Parsed<'a, (&mut Row<'a>, &'a str)> {
        match (self.indices.get(pair[0]), pair.get(1)) {
            (Some(&row), Some(value)) => Ok((&mut self.rows[row], value)),
            (Some(_), None) => Err(Fault::about(pair[0], "is followed by no value")),
            (None, _) => Err(Fault::about(pair[0], "is not a row of the ROWS section")),
        }
    }

    fn marker(&mut self, kind: &'a str) -> Parsed<'a> {
        if is_word(kind, "SOSORG") || is_word(kind, "SOSEND") {
            return Err(Fault::unsupported(kind, "SOS markers, unlike an SOS section,"));
        }
        if !is_word(kind, "INTORG") && !is_word(kind, "INTEND") {
            return Err(Fault::about(kind, "is no marker: expected 'INTORG' or 'INTEND'"));
        }
        self.is_in_marker = is_word(kind, "INTORG");
        Ok(())
    }

    pub(super) fn finish(self, draft: &mut Draft<'a>) -> Parsed<'a> {
        if let (Some(name), None) = (self.objective_name, self.objective) {
            return Err(Fault::about(name, "is named by OBJNAME but is no N row"));
        }
        if let Some(plain) = self.objective.filter(|_| !draft.constructs.objectives.is_empty()) {
            return Err(Fault::about(
                self.rows[plain].name,
                "stands among multiple objectives, and needs a priority, a weight and two tolerances",
            ));
        }
        let program = &mut draft.program;
        program.terms.reserve(self.rows.iter().map(|row| row.entries.len()).sum());
        let mut last_rows = vec![usize::MAX; program.columns.len()];
        for (index, mut row) in self.rows.into_iter().enumerate() {
            for (term, place) in &row.entries {
                if std::mem::replace(&mut last_rows[term.column], index) == index {
                    let column = Quoted(draft.names.columns.get(term.column).unwrap_or_default());
                    return Err(Fault::about(place, &format!("occurs twice in column {column}")));
                }
            }
            let terms = take(&mut row.entries).into_iter().map(|(term, _)| term);
            if let Some(relation) = row.relation {
                draft.names.rows.push(row.name, None);
                let (relation, bounds) = row.bounds(relation)?;
                program.terms.extend(terms);
                program.finish_row(relation, bounds, 0);
            } else if let Some(objective) =
                row.ranked.map(|place| &mut draft.constructs.objectives[place])
            {
                objective.terms.extend(terms);
                if let Some((Side::Finite(value), _)) = row.side {
                    objective.constant = -value;
                }
            } else if self.objective == Some(index) {
                for term in terms {
                    program.columns[term.column].cost = term.coefficient;
                }
                if let Some((Side::Finite(value), _)) = row.side {
                    program.constant = -value;
                }
            }
        }
        Ok(())
    }
}

impl<'a> Row<'a> {
    fn bounds(self, relation: Relation) -> Parsed<'a, (Relation, Bounds)> {
        let mut bounds = Bounds::FREE;
        let (side, place) = self.side.unwrap_or((Side::Finite(Rational::ZERO), self.name));
        side.clone().bound(relation, &mut bounds, place)?;
        let Some((range, place)) = self.range else { return Ok((relation, bounds)) };
        let Side::Finite(side) = side else {
            return Err(Fault::new(place, "a range needs a finite right-hand side"));
        };
        let (sign, width) = match range {
            Side::Finite(width) => (width.sign(), Some(width.abs())),
            Side::Infinite(sign) => (sign, None),
        };
        match (relation, sign) {
            (Relation::AtMost, _) | (Relation::Equal, Ordering::Less) => {
                bounds.lower = width.map(|width| side - width);
            }
            _ => bounds.upper = width.map(|width| side + width),
        }
        Ok((bounds.relation(), bounds))
    }
}

fn is_word(field: &str, word: &str) -> bool {
    field.trim_matches(['\'', '"']).eq_ignore_ascii_case(word)
}
