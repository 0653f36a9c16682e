//! Flow path cuts (Van Roy and Wolsey) for fixed charges along a path of rows. They include the
//! (l, S) cuts of lot sizing and the dicuts of networks.
//!
//! Combining the path's rows one by one gives stages `Σ supplies >= need`, over distances from
//! bounds and with ever greater needs. A supply either counts as a *flow*, at its largest
//! coefficient, or by its *indicator*: a whole distance that is zero only if the supply is. Take the
//! last stage with all its indicators at zero. The flows meet its need, and every later stage has an
//! indicator on. So the flows, with each indicator times the rises in need at its stages, come to
//! the last need.

use super::aggregation::{cancelling_row, is_starting_row};
use super::candidate::{Candidate, LpSolution, Path, Source, Supply};
use super::mir::shortened;
use super::mir_search::FloatSum;
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::{Cut, coefficient_of};
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Budget, Limit};
use crate::number::Rational;

const MOST_ROWS: usize = 14;
const MOST_TERMS: usize = 300;
/// The work of handling one term at one stage.
const TERM_WORK: u64 = 20;

/// A row by which a decision at one of its bounds holds a continuous column at its lower bound.
#[derive(Clone, Copy)]
struct Indicator {
    row: usize,
    column: usize,
    is_from_upper: bool,
    distance: f64,
}

/// What the stages so far ask of a variable, in floats.
#[derive(Clone, Copy, Default)]
struct Demand {
    weight: f64,
    rises: f64,
}

struct Finder<'a> {
    point: &'a LpSolution<'a>,
    indicators: Vec<Option<Indicator>>,
    sum: FloatSum,
    scratch: FloatSum,
    demands: Vec<Demand>,
    work: u64,
}

/// Returns its work.
pub(crate) fn separate(
    point: &LpSolution,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<u64, Limit> {
    let (indicators, count) = (find_indicators(point), point.values.len());
    let (sum, scratch, demands) =
        (FloatSum::new(count), FloatSum::new(count), vec![Demand::default(); count]);
    let mut finder = Finder { point, indicators, sum, scratch, demands, work: 0 };
    for row in 0..point.own_rows() {
        let has_indicator =
            point.floats.rows.get(row).iter().any(|entry| finder.indicators[entry.index].is_some());
        if has_indicator && is_starting_row(point, row) {
            budget.poll()?;
            finder.follow(row, 1.0, candidates);
            finder.follow(row, -1.0, candidates);
        }
    }
    Ok(finder.work)
}

fn find_indicators(point: &LpSolution) -> Vec<Option<Indicator>> {
    let mut indicators = vec![None::<Indicator>; point.values.len()];
    for row in 0..point.own_rows() {
        let Some((flow, decision)) = point.variable_bound(row) else { continue };
        let sides = point.floats.sides[row];
        let side = if flow.value > 0.0 { sides.upper } else { sides.lower };
        let is_from_upper = (flow.value > 0.0) == (decision.value > 0.0);
        let (origin, distance) = point.measure(decision.index, is_from_upper);
        let leak = (side - decision.value * origin) / flow.value - point.ranges[flow.index].lower;
        if leak.abs() < 1e-3 && indicators[flow.index].is_none_or(|known| distance < known.distance)
        {
            indicators[flow.index] =
                Some(Indicator { row, column: decision.index, is_from_upper, distance });
        }
    }
    indicators
}

impl Finder<'_> {
    fn is_from_upper(&self, variable: usize) -> bool {
        let (below, above) = self.point.distances(variable);
        above < below && self.indicators[variable].is_none()
    }

    /// Extends a path from a row by cancelling what flows out, and proposes the cut of each length.
    fn follow(&mut self, start: usize, sign: f64, candidates: &mut Vec<Candidate>) {
        let point = self.point;
        let (mut path, mut met) = (Path { start, sign, ..Path::default() }, 0.0);
        self.sum.add_row(point, start, sign);
        while path.cancellations.len() < MOST_ROWS && self.sum.variables.len() < MOST_TERMS {
            self.work += TERM_WORK * self.sum.variables.len() as u64;
            let (mut need, mut next, mut largest_outflow) = (0.0, None, INTEGRALITY_TOLERANCE);
            for &variable in &self.sum.variables {
                let (coefficient, is_from_upper) =
                    (self.sum.coefficients[variable], self.is_from_upper(variable));
                let (origin, distance) = point.measure(variable, is_from_upper);
                let outflow = distance * if is_from_upper { coefficient } else { -coefficient };
                need -= if coefficient == 0.0 { 0.0 } else { coefficient * origin };
                if outflow > largest_outflow
                    && let Some((row, entry)) = cancelling_row(point, &self.sum, variable)
                {
                    (next, largest_outflow) = (Some((row, variable, entry)), outflow);
                }
            }
            if need > met + INTEGRALITY_TOLERANCE && need.is_finite() {
                let stage = path.cancellations.len();
                if !path.stages.is_empty() {
                    self.propose(
                        Path { stages: vec![stage], ..path.clone() },
                        need,
                        true,
                        candidates,
                    );
                }
                path.stages.push(stage);
                for &variable in &self.sum.variables {
                    self.demands[variable] =
                        self.with_stage(self.demands[variable], variable, need - met);
                }
                met = need;
                self.propose(path.clone(), need, false, candidates);
            }
            let Some((row, column, entry)) = next else { break };
            self.sum.add_row(point, row, -self.sum.coefficients[column] / entry);
            path.cancellations.push((row, column));
        }
        for &variable in &self.sum.variables {
            self.demands[variable] = Demand::default();
        }
        self.sum.take_terms();
    }

    /// A demand with that of the current stage added.
    fn with_stage(&self, demand: Demand, variable: usize, rise: f64) -> Demand {
        let coefficient = self.sum.coefficients[variable];
        let weight = if self.is_from_upper(variable) { -coefficient } else { coefficient };
        if weight > 0.0 && self.point.ranges[variable].width() > 0.0 {
            Demand { weight: demand.weight.max(weight), rises: demand.rises + rise }
        } else {
            demand
        }
    }

    /// The cheaper way to count a variable at the point: its coefficient, and the distance that it is on.
    fn count(&self, variable: usize, demand: Demand) -> (Supply, f64, usize, bool) {
        let (point, is_from_upper) = (self.point, self.is_from_upper(variable));
        let as_flow = demand.weight * point.measure(variable, is_from_upper).1;
        match self.indicators[variable] {
            Some(indicator)
                if demand.rises * indicator.distance <= as_flow + INTEGRALITY_TOLERANCE =>
            {
                (
                    Supply::IndicatorIn(indicator.row),
                    demand.rises,
                    indicator.column,
                    indicator.is_from_upper,
                )
            }
            _ if point.is_whole[variable] && demand.rises < demand.weight => {
                (Supply::OwnIndicator, demand.rises, variable, is_from_upper)
            }
            _ => (Supply::Flow, demand.weight, variable, is_from_upper),
        }
    }

    fn propose(
        &mut self,
        mut path: Path,
        need: f64,
        is_last_alone: bool,
        candidates: &mut Vec<Candidate>,
    ) {
        let (point, mut counted, mut total) = (self.point, Vec::new(), 0.0);
        self.work += 2 * TERM_WORK * self.sum.variables.len() as u64;
        for &variable in &self.sum.variables {
            let alone = || self.with_stage(Demand::default(), variable, need);
            let demand = if is_last_alone { alone() } else { self.demands[variable] };
            let (supply, coefficient, measured, is_from_upper) = self.count(variable, demand);
            path.supplies.push((variable, self.is_from_upper(variable), supply));
            if coefficient > 0.0 {
                total += coefficient * point.measure(measured, is_from_upper).1;
                counted.push((measured, is_from_upper, coefficient));
            }
        }
        if total > need * (1.0 - 1e-4) {
            return;
        }
        let mut limit = -need;
        for (variable, is_from_upper, coefficient) in counted {
            let coefficient = if is_from_upper { coefficient } else { -coefficient };
            limit += coefficient * point.measure(variable, is_from_upper).0;
            self.scratch.add_over_columns(point, variable, coefficient);
        }
        let source = &mut || Source::Path(std::mem::take(&mut path));
        point.propose(Technique::PathCuts, (self.scratch.take_terms(), limit), source, candidates);
    }
}

/// The cut of a path, in exact arithmetic. It holds whatever floats have chosen.
pub(super) fn derive(path: &Path, point: &LpSolution, sum: &mut ExactSum) -> Option<Cut> {
    let demands = exact_demands(path, point, sum);
    sum.take_terms();
    let (demands, need) = demands?;
    let (mut limit, mut counted) = (-need, Vec::new());
    for (&(variable, is_from_upper, supply), (weight, rises)) in path.supplies.iter().zip(demands) {
        counted.push(match supply {
            _ if weight.is_zero() => continue,
            Supply::Flow => (variable, is_from_upper, weight),
            Supply::OwnIndicator => (variable, is_from_upper, rises),
            Supply::IndicatorIn(row) => {
                // What still gets through when the indicator is off, as under a tolerance, is allowed for.
                let (column, is_from_upper, leak) = exact_indicator(point, row, variable)?;
                limit += weight * leak;
                (column, is_from_upper, rises)
            }
        });
    }
    for (variable, is_from_upper, coefficient) in &mut counted {
        *coefficient *= if *is_from_upper { 1 } else { -1 };
        limit += &*coefficient * point.origin(*variable, *is_from_upper)?;
    }
    for (variable, _, coefficient) in counted {
        point.add_over_columns(sum, variable, coefficient);
    }
    shortened(Cut { terms: sum.take_terms(), limit }, true, point)
}

/// The weight and the rises of each of the path's supplies, and the last need.
pub(crate) fn exact_demands(
    path: &Path,
    point: &LpSolution,
    sum: &mut ExactSum,
) -> Option<(Vec<(Rational, Rational)>, Rational)> {
    let (mut demands, mut met) =
        (vec![(Rational::ZERO, Rational::ZERO); path.supplies.len()], Rational::ZERO);
    point.add_row(sum, path.start, Rational::from_binary(path.sign));
    for stage in 0..=path.cancellations.len() {
        if path.stages.contains(&stage) {
            // The supplies are all the variables of the path's rows, so none is left out here.
            let mut need = Rational::ZERO;
            for &(variable, is_from_upper, _) in &path.supplies {
                if !sum.get(variable).is_zero() {
                    need -= sum.get(variable) * point.origin(variable, is_from_upper)?;
                }
            }
            let rise = Some(&need - &met).filter(Rational::is_positive)?;
            for (&(variable, is_from_upper, _), (weight, rises)) in
                path.supplies.iter().zip(&mut demands)
            {
                let own = sum.get(variable) * if is_from_upper { -1 } else { 1 };
                if own.is_positive() && !point.program.bounds(variable).is_fixed() {
                    *weight = own.max(weight.clone());
                    *rises += &rise;
                }
            }
            met = need;
        }
        if let Some(&(row, column)) = path.cancellations.get(stage) {
            point.cancel(sum, row, column);
        }
    }
    Some((demands, met))
}

/// The decision in an indicator's row, whether it is off at its upper bound, and how far the row then
/// lets the flow rise above its lower bound.
pub(crate) fn exact_indicator(
    point: &LpSolution,
    row: usize,
    flow: usize,
) -> Option<(usize, bool, Rational)> {
    let terms = point.program.row_terms(row);
    let (decision, own) =
        (terms.iter().find(|term| term.column != flow)?, coefficient_of(terms, flow));
    let is_from_upper = decision.coefficient.sign() == own.sign();
    let side = point.program.rows[row].bounds.toward(own.sign())?;
    let most = (side - &decision.coefficient * point.origin(decision.column, is_from_upper)?) / own;
    let leak = (most - point.origin(flow, false)?).max(Rational::ZERO);
    Some((decision.column, is_from_upper, leak))
}
