//! The sections SOS, INDICATORS, GENCONS and PWLOBJ, and CPLEX's PWLNAM and PWLCON.

use super::fields::no_more;
use super::matrix::Matrix;
use super::section::LogicSection;
use crate::format::constructs::{Arrow, Equation, FileFunction, IndicatorRow, OrderedSet};
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal;
use crate::format::name_table::NameTable;

#[derive(Default)]
pub(super) struct LogicReader<'a> {
    /// Whether the section has had a heading, to which its next lines belong.
    pub(super) has_heading: bool,
    /// The place among the equations of each name of PWLNAM.
    piecewise: NameTable<'a, usize>,
}

impl<'a> LogicReader<'a> {
    pub(super) fn line(
        &mut self,
        section: LogicSection,
        fields: &[&'a str],
        matrix: &Matrix<'a>,
        draft: &mut Draft<'a>,
    ) -> Parsed<'a> {
        match section {
            LogicSection::OrderedSets => self.ordered_set(fields, draft),
            LogicSection::Indicators => indicator(fields, matrix, draft),
            LogicSection::GeneralConstraints => self.general_constraint(fields, draft),
            LogicSection::PiecewiseCosts => {
                let [name, x, y] = exactly(fields, "a column and the two numbers of a point")?;
                let (point, costs) =
                    ((draft.number(x)?, draft.number(y)?), &mut draft.constructs.piecewise_costs);
                match costs.last_mut().filter(|(last, _)| *last == name) {
                    Some((_, points)) => points.push(point),
                    None => costs.push((name, vec![point])),
                }
                Ok(())
            }
            LogicSection::PiecewiseNames => {
                let [name, result, argument, before, after] =
                    exactly(fields, "a name, the result, the argument and two slopes")?;
                let function =
                    FileFunction::Piecewise(Some([draft.number(before)?, draft.number(after)?]));
                if self.piecewise.insert(name, draft.constructs.equations.len()).is_some() {
                    return Err(Fault::about(name, "is the name of two piecewise constraints"));
                }
                draft.constructs.equations.push(Equation {
                    variables: vec![result, argument],
                    ..Equation::new(name, Some(name), function)
                });
                Ok(())
            }
            LogicSection::PiecewisePoints => {
                let [name, x, y] = exactly(fields, "a name and the two numbers of a point")?;
                let &number = self
                    .piecewise
                    .get(name)
                    .ok_or_else(|| Fault::about(name, "is not a name of the PWLNAM section"))?;
                let point = (draft.number(x)?, draft.number(y)?);
                draft.constructs.equations[number].points.push(point);
                Ok(())
            }
        }
    }

    /// A heading `S1 name` or `S1 SOS name priority`, or a member `column weight`, perhaps after the set's name.
    fn ordered_set(&mut self, fields: &[&'a str], draft: &mut Draft<'a>) -> Parsed<'a> {
        let is_member = |name, weight| {
            self.has_heading && draft.find_column(name).is_some() && literal::finite(weight).is_ok()
        };
        let (name, weight) = match *fields {
            [name, weight] if is_member(name, weight) => (name, weight),
            [set, name, weight]
                if is_member(name, weight)
                    && draft.constructs.sets.last().is_some_and(|last| last.label == Some(set)) =>
            {
                (name, weight)
            }
            _ => {
                let label = fields
                    .get(1 + usize::from(fields.len() > 2 && fields[1].eq_ignore_ascii_case("SOS")))
                    .copied();
                if let Some(set) = OrderedSet::of_type(fields[0], label) {
                    self.has_heading = true;
                    draft.constructs.sets.push(set?);
                    return Ok(());
                }
                let [name, weight] = exactly(fields, "a column and its weight in the SOS")?;
                (name, weight)
            }
        };
        let weight = draft.number(weight)?;
        let set = draft.constructs.sets.last_mut().filter(|_| self.has_heading);
        set.ok_or_else(|| {
            Fault::about(name, "comes before the heading of its SOS, such as `S1 name`")
        })?
        .members
        .push((name, weight));
        Ok(())
    }

    /// A heading such as `MAX name`, and then the result and each operand on a line of its own. `PWL`
    /// has its argument and its result on one line, and then a point on each.
    fn general_constraint(&mut self, fields: &[&'a str], draft: &mut Draft<'a>) -> Parsed<'a> {
        let (is_column, is_number) =
            (draft.find_column(fields[0]).is_some(), literal::finite(fields[0]).is_ok());
        let open = draft.constructs.equations.last().filter(|_| self.has_heading);
        let (is_piecewise, is_empty) = open.map_or((false, false), |open| {
            (matches!(open.function, FileFunction::Piecewise(_)), open.variables.is_empty())
        });
        let is_heading = match fields.len() {
            _ if open.is_none() => true,
            1 => !is_column && FileFunction::named(fields[0], None).is_ok(),
            _ => {
                !(is_number
                    || is_piecewise
                        && is_empty
                        && (is_column || FileFunction::named(fields[0], None).is_err()))
            }
        };
        if is_heading {
            let (order, label) = fields[1..].split_at(
                usize::from(fields[0].eq_ignore_ascii_case("NORM")).min(fields.len() - 1),
            );
            let function = FileFunction::named(fields[0], order.first().copied())?;
            self.has_heading = true;
            draft.constructs.equations.push(Equation::new(
                fields[0],
                label.first().copied(),
                function,
            ));
            return no_more(label.get(1..).unwrap_or_default());
        }
        let mut open = draft.constructs.equations.pop().expect("a heading has come");
        if is_piecewise && is_empty {
            let [argument, result] = exactly(fields, "the argument and the result")?;
            open.variables = vec![result, argument];
        } else if is_piecewise {
            let [x, y] = exactly(fields, "the two numbers of a point")?;
            open.points.push((draft.number(x)?, draft.number(y)?));
        } else if is_number && !is_column && !is_empty {
            open.constants.push(draft.number(fields[0])?);
        } else {
            open.variables.push(fields[0]);
        }
        draft.constructs.equations.push(open);
        no_more(&fields[if is_piecewise { 2 } else { 1 }..])
    }
}

fn indicator<'a>(fields: &[&'a str], matrix: &Matrix<'a>, draft: &mut Draft<'a>) -> Parsed<'a> {
    let arrow = match &*fields[0].to_ascii_uppercase() {
        "IF" => Arrow::Forward,
        "OI" => Arrow::Backward,
        "FF" => Arrow::Both,
        _ => return Err(Fault::about(fields[0], "is no type of indicator: expected IF, OI or FF")),
    };
    let [place, row, binary, value] =
        exactly(fields, "a type of indicator, a row, a binary, and 0 or 1")?;
    let row = matrix
        .constraint_number(row)
        .ok_or_else(|| Fault::about(row, "is not an L, G or E row of the ROWS section"))?;
    let binary = draft
        .find_column(binary)
        .ok_or_else(|| Fault::about(binary, "is not a column of the COLUMNS section"))?;
    let is_on = match draft.number(value)?.to_i64() {
        Some(value @ (0 | 1)) => value == 1,
        _ => return Err(Fault::about(value, "is no value of a binary: expected 0 or 1")),
    };
    draft.constructs.indicators.push(IndicatorRow { place, row, binary, is_on, arrow });
    Ok(())
}

fn exactly<'a, const COUNT: usize>(
    fields: &[&'a str],
    expected: &str,
) -> Parsed<'a, [&'a str; COUNT]> {
    no_more(fields.get(COUNT..).unwrap_or_default())?;
    fields.try_into().map_err(|_| {
        Fault::at_end(
            fields[fields.len() - 1],
            format!("the line is cut short: expected {expected}"),
        )
    })
}
