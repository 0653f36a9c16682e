//! A model restated in the names, numbers and shapes that every solver reads alike.

use std::sync::Arc;

use super::change::Change;
use super::decimal;
use super::error::WriteError;
use super::kind::Format;
use super::naming::{Namer, renamed};
use crate::format::fault::Quoted;
use crate::format::literal::{ExponentBudget, LENGTH_LIMIT, is_infinite_to_others};
use crate::lower::{Flat, flattened};
use crate::model::{Bounds, Column, Content, Literal, Relation, Sense, Term};
use crate::number::Rational;

pub(super) struct Sheet {
    pub(super) sense: Sense,
    pub(super) objective_name: String,
    pub(super) columns: Vec<SheetColumn>,
    pub(super) rows: Vec<SheetRow>,
    pub(super) changes: Vec<Change>,
    format: Format,
    row_names: Namer,
    longest_number: usize,
    has_huge_side: bool,
    exponents: ExponentBudget,
}

pub(super) struct SheetColumn {
    pub(super) name: String,
    /// Absent if zero, unless the column would then be mentioned nowhere.
    pub(super) cost: Option<String>,
    pub(super) lower: Option<String>,
    pub(super) upper: Option<String>,
    pub(super) integer: bool,
}

pub(super) struct SheetRow {
    pub(super) name: String,
    pub(super) terms: Vec<(usize, String)>,
    /// Never `Between`.
    pub(super) relation: Relation,
    pub(super) side: String,
    /// How far above `side` the row may go. Only MPS has these.
    pub(super) range: Option<String>,
    /// An indicator: the row only holds while this does.
    pub(super) condition: Option<Literal>,
}

/// What a model loses or gains in becoming one linear program.
fn changes_by_lowering(model: &Content, flat: &Content) -> Vec<Change> {
    let (logic, mut changes) = (model.logic(), Vec::new());
    let columns = flat.program.columns.len() - model.program.columns.len();
    if columns > 0 || !logic.rules.is_empty() {
        let rows = flat.program.rows.len() - model.program.rows.len();
        let description = format!(
            "functions and logic are written as linear rows, with {columns} helper variables and \
             {rows} helper rows; any big M in them suits the present bounds and constraints only"
        );
        changes.push(Change::Restated { description });
    }
    if model.has_soft() {
        let description =
            "the objective that is written is the total miss of the soft constraints, and \
                           the model's own objectives are left out"
                .to_owned();
        changes.push(Change::Omitted { description });
    } else if !logic.later_objectives.is_empty() {
        let description = "every objective after the first is left out".to_owned();
        changes.push(Change::Omitted { description });
    }
    if !model.tolerance.is_zero() {
        let size = model.tolerance.to_f64();
        let description = format!("the tolerance of {size:e} is left out, as no format holds one");
        changes.push(Change::Omitted { description });
    }
    changes
}

impl Sheet {
    /// This is the only place where the writers look at the model.
    pub(super) fn new(model: &Arc<Content>, format: Format) -> Result<Self, WriteError> {
        let Flat { content, indicators } = flattened(model, None).map_err(WriteError::new)?;
        let (program, names) = (&content.program, content.names());
        let (mut column_names, mut row_names) = (Namer::new(format), Namer::new(format));
        let mut columns = column_names.name_all(&names.columns, program.columns.len(), 'x');
        // GLPK reads no constant in an LP file, and gives that of an MPS file the other sign.
        let constant = (!program.constant.is_zero() || program.columns.is_empty())
            .then(|| column_names.fresh("constant"));
        if format == Format::Lp {
            column_names.avoid_algebra(&mut columns);
        }
        let rows = row_names.name_all(&names.rows, program.rows.len(), 'c');
        let renamed_rows = renamed(&names.rows, &mut rows.iter());
        let mut sheet = Self {
            sense: program.sense,
            objective_name: row_names.fresh("obj"),
            columns: Vec::new(),
            rows: Vec::new(),
            changes: changes_by_lowering(model, &content),
            format,
            row_names,
            longest_number: 0,
            has_huge_side: false,
            exponents: ExponentBudget::default(),
        };
        let mut indicators = indicators.into_iter().peekable();
        for (index, (row, name)) in program.rows.iter().zip(rows).enumerate() {
            sheet.add_constraint(
                &content.row_name(index),
                name,
                program.row_terms(index),
                &row.bounds,
            )?;
            if let (Some((_, literal)), Some(written)) =
                (indicators.next_if(|(row, _)| *row == index), sheet.rows.last_mut())
            {
                written.condition = Some(literal);
            }
        }
        for (index, (column, name)) in program.columns.iter().zip(columns).enumerate() {
            sheet.add_column(&content.column_name(index), name, column)?;
        }
        if let Some(name) = constant {
            sheet.restate(format!("the objective's constant is the cost of `{name}`, fixed at 1"));
            let (bounds, cost) = (Bounds::fixed(Rational::ONE), program.constant.clone());
            sheet.add_column("constant", name, &Column { bounds, cost, ..Column::default() })?;
        }
        if sheet.rows.is_empty() && format == Format::Lp {
            let name = sheet.row_names.fresh("always");
            sheet.restate(format!("`{name}` is added, since GLPK needs one constraint"));
            sheet.add_row("always", name, &[], &Bounds::NON_NEGATIVE)?;
        }
        sheet.mention_every_column();
        if format == Format::Lp {
            sheet.keep_e_from_numbers(&mut column_names);
        }
        let renamed_columns = renamed(&names.columns, &mut sheet.columns.iter().map(|it| &it.name));
        sheet.changes.splice(..0, renamed_columns.into_iter().chain(renamed_rows));
        sheet.note_limits_of_others();
        Ok(sheet)
    }

    fn restate(&mut self, description: String) {
        self.changes.push(Change::Restated { description });
    }

    fn add_constraint(
        &mut self,
        label: &str,
        name: String,
        terms: &[Term],
        bounds: &Bounds,
    ) -> Result<(), WriteError> {
        if *bounds == Bounds::FREE {
            self.restate(format!("{} is left out, since it has no finite side", Quoted(label)));
            return Ok(());
        }
        // GLPK and HiGHS read no range in an LP file, and that of MPS cannot be empty.
        if bounds.relation() == Relation::Between
            && (self.format == Format::Lp || bounds.is_empty())
        {
            let second = self.row_names.fresh(&format!("{name}_upper"));
            self.restate(format!("the upper side of {} is the row `{second}`", Quoted(label)));
            self.add_row(label, name, terms, &Bounds { upper: None, ..bounds.clone() })?;
            return self.add_row(label, second, terms, &Bounds { lower: None, ..bounds.clone() });
        }
        self.add_row(label, name, terms, bounds)
    }

    fn add_row(
        &mut self,
        label: &str,
        name: String,
        terms: &[Term],
        bounds: &Bounds,
    ) -> Result<(), WriteError> {
        let sides: Vec<&Rational> = bounds.lower.iter().chain(&bounds.upper).collect();
        self.has_huge_side |= sides.iter().any(|side| is_infinite_to_others(side));
        let factor = decimal::row_factor(&mut terms.iter().map(|term| &term.coefficient), &sides);
        let place = || format!("constraint {}", Quoted(label));
        let mut spell = |value: &Rational| self.spell(&(value * &factor), &place);
        let mut spelt = Vec::with_capacity(terms.len());
        for term in terms {
            spelt.push((term.column, spell(&term.coefficient)?));
        }
        let (relation, range) = match bounds.relation() {
            Relation::Between => (Relation::AtLeast, Some(spell(&(sides[1] - sides[0]))?)),
            relation => (relation, None),
        };
        let side = spell(sides[0])?;
        self.rows.push(SheetRow { name, terms: spelt, relation, side, range, condition: None });
        if factor != 1 {
            self.changes.push(Change::Scaled { constraint: label.to_owned(), factor });
        }
        Ok(())
    }

    fn add_column(&mut self, label: &str, name: String, column: &Column) -> Result<(), WriteError> {
        let mut bounds = column.bounds.clone();
        // GLPK refuses other bounds on an integer.
        if column.integer {
            bounds.lower = bounds.lower.as_ref().map(Rational::ceil);
            bounds.upper = bounds.upper.as_ref().map(Rational::floor);
            if bounds != column.bounds {
                self.restate(format!("the bounds of {} are cut to whole numbers", Quoted(label)));
            }
        }
        // Readers refuse or misread crossed bounds, and only a row can be scaled.
        let is_awkward = |bound: &Rational| {
            !bound.is_integer() && bound.decimal_places().is_none()
                || is_infinite_to_others(&(bound * 2))
        };
        let is_crossed = bounds.is_empty();
        let moved = Bounds {
            lower: bounds.lower.take_if(|bound| is_awkward(bound)),
            upper: bounds.upper.take_if(|bound| is_crossed || is_awkward(bound)),
        };
        if moved != Bounds::FREE {
            let row = self.row_names.fresh(&format!("{name}_bound"));
            self.restate(format!("a bound of {} is the row `{row}`", Quoted(label)));
            let term = Term { column: self.columns.len(), coefficient: Rational::ONE };
            self.add_constraint(&row, row.clone(), &[term], &moved)?;
        }
        let mut spell = |value: Option<&Rational>, part: &str| {
            value
                .map(|it| self.spell(it, &|| format!("the {part} of {}", Quoted(label))))
                .transpose()
        };
        let column = SheetColumn {
            name,
            cost: spell(Some(&column.cost).filter(|cost| !cost.is_zero()), "cost")?,
            lower: spell(bounds.lower.as_ref(), "lower bound")?,
            upper: spell(bounds.upper.as_ref(), "upper bound")?,
            integer: column.integer,
        };
        self.columns.push(column);
        Ok(())
    }

    fn spell(
        &mut self,
        value: &Rational,
        place: &dyn Fn() -> String,
    ) -> Result<String, WriteError> {
        let width = if self.format == Format::FixedMps { 12 } else { LENGTH_LIMIT };
        let refusal = |cause: &str| WriteError::new(format_args!("in {}, {cause}", place()));
        let text = match decimal::exact(value, width) {
            Some(text) => {
                self.longest_number = self.longest_number.max(text.len());
                text
            }
            None => {
                let text = decimal::rounded(value, width)
                    .ok_or_else(|| refusal("a number's exponent is beyond ±10000"))?;
                let (exact, written) = (value.clone(), text.clone());
                self.changes.push(Change::Rounded { place: place(), exact, written });
                text
            }
        };
        self.exponents.spend(&text).map_err(refusal)?;
        Ok(text)
    }

    /// CPLEX reads `2 e + y` as the number `2e+` times `y`, in silence. A bare `e` it only refuses.
    fn keep_e_from_numbers(&mut self, names: &mut Namer) {
        let Some(e) = self.columns.iter().position(|column| column.name == "e") else { return };
        let is_shown = |coefficient: &String| coefficient.trim_start_matches('-') != "1";
        let mut follows_number = self.columns[e].cost.as_ref().is_some_and(is_shown);
        for row in &self.rows {
            for (column, coefficient) in &row.terms {
                follows_number |= *column == e && is_shown(coefficient);
            }
        }
        if follows_number {
            self.columns[e].name = names.fresh("_e");
        }
    }

    fn note_limits_of_others(&mut self) {
        let is_mps = self.format != Format::Lp;
        let limits = [
            (
                is_mps && self.sense == Sense::Maximize,
                "maximising is written as OBJSENSE, which GLPK refuses and CBC ignores; give them an LP file",
            ),
            (
                is_mps && self.longest_number > 25,
                "CBC may refuse an MPS number of more than 25 characters; give it an LP file",
            ),
            (
                self.rows.iter().any(|row| row.condition.is_some()),
                "logic with no finite big M is written as indicator constraints, which CPLEX, Gurobi and SCIP read, but not HiGHS, GLPK or CBC",
            ),
            (self.longest_number > 255, "GLPK refuses a number of more than 255 characters"),
            (
                self.has_huge_side,
                "CPLEX and CBC may call the model unbounded if a variable must reach 1e20",
            ),
            (
                !is_mps && self.columns.iter().any(|column| column.name == "e"),
                "CPLEX refuses a variable named `e` in an LP file; give it an MPS file",
            ),
        ];
        for (_, description) in limits.into_iter().filter(|(applies, _)| *applies) {
            self.changes.push(Change::Unportable { description: description.to_owned() });
        }
    }

    fn mention_every_column(&mut self) {
        let mut is_used = vec![false; self.columns.len()];
        for row in &self.rows {
            for &(column, _) in &row.terms {
                is_used[column] = true;
            }
        }
        for (index, column) in self.columns.iter_mut().enumerate() {
            if !is_used[index] && column.cost.is_none() {
                column.cost = Some("0".to_owned());
            }
        }
    }
}

impl SheetColumn {
    pub(super) fn has_zero_lower_bound(&self) -> bool {
        self.lower.as_deref() == Some("0")
    }

    pub(super) fn is_binary(&self) -> bool {
        self.integer && self.has_zero_lower_bound() && self.upper.as_deref() == Some("1")
    }
}
