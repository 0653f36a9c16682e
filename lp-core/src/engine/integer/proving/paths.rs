//! A flow path cut as a small tree of splits on its indicators. `cuts::paths` gives the argument:
//! in each leaf, the last stage with all its indicators off is the combination.

use super::cut::{Target, row_multipliers};
use super::facts::{Facts, Side};
use crate::engine::integer::cuts::candidate::{LpSolution, Path, Supply};
use crate::engine::integer::cuts::paths::{exact_demands, exact_indicator};
use crate::engine::integer::exact_sum::ExactSum;
use crate::model::Term;
use crate::number::Rational;

/// A cut that takes more splits is given up.
const MOST_SPLITS: usize = 60;

/// A whole variable, and whether it is off at its upper bound.
type Indicator = (usize, bool);

struct Stage {
    /// Of the rows, where this is the last stage with no indicator on.
    multipliers: Vec<(usize, Rational)>,
    indicators: Vec<Indicator>,
}

struct Tree<'a> {
    target: &'a Target,
    point: &'a LpSolution<'a>,
    /// The indicators that the splits so far have settled, and whether each is on.
    settled: Vec<(Indicator, bool)>,
    splits_left: usize,
}

pub(super) fn derive(
    path: &Path,
    point: &LpSolution,
    facts: &mut Facts,
    sum: &mut ExactSum,
) -> Option<(Target, Side)> {
    let demands = exact_demands(path, point, sum);
    sum.take_terms();
    let (mut cut, mut indicators) = (Vec::new(), Vec::new());
    for (&(variable, is_from_upper, supply), (weight, rises)) in
        path.supplies.iter().zip(demands?.0)
    {
        let indicator = match supply {
            _ if weight.is_zero() => None,
            Supply::Flow => None,
            Supply::OwnIndicator => Some((variable, is_from_upper)),
            Supply::IndicatorIn(row) => exact_indicator(point, row, variable)
                .map(|(column, is_off_above, _)| (column, is_off_above)),
        };
        let ((column, is_negated), size) =
            indicator.map_or(((variable, is_from_upper), weight), |it| (it, rises));
        if !size.is_zero() {
            cut.push(Term { column, coefficient: if is_negated { -size } else { size } });
        }
        indicators.push(indicator);
    }
    let target = Target::shortened(&cut, true, point, sum)?;
    let stages = stages(path, &cut, &indicators, point, sum);
    let mut tree = Tree { target: &target, point, settled: Vec::new(), splits_left: MOST_SPLITS };
    let side = tree.bound(facts, &stages)?;
    Some((target, side))
}

/// `indicators` has one entry for each of the path's supplies.
fn stages(
    path: &Path,
    cut: &[Term],
    indicators: &[Option<Indicator>],
    point: &LpSolution,
    sum: &mut ExactSum,
) -> Vec<Stage> {
    let (mut stages, mut combination) = (Vec::new(), Vec::new());
    for step in 0..=path.cancellations.len() {
        sum.add_terms(&combination, &Rational::ONE);
        match step.checked_sub(1).map(|earlier| path.cancellations[earlier]) {
            None => point.add_row(sum, path.start, Rational::from_binary(path.sign)),
            Some((row, column)) => point.cancel(sum, row, column),
        }
        combination = sum.take_terms();
        if !path.stages.contains(&step) {
            continue;
        }
        let (mut own, mut switched) = (Vec::new(), Vec::new());
        sum.add_terms(&combination, &-Rational::ONE);
        for (&(variable, is_from_upper, supply), indicator) in path.supplies.iter().zip(indicators)
        {
            let is_supply = if is_from_upper {
                sum.get(variable).is_positive()
            } else {
                sum.get(variable).is_negative()
            };
            if is_supply && let Some(indicator) = indicator {
                own.push(*indicator);
                if let Supply::IndicatorIn(row) = supply {
                    switched.push((row, variable));
                }
            }
        }
        // A supply whose indicator is off is bounded by the indicator's row.
        switched.into_iter().for_each(|(row, variable)| point.cancel(sum, row, variable));
        sum.add_terms(cut, &Rational::ONE);
        let multipliers = row_multipliers(sum.take_terms(), point.program.columns.len());
        stages.push(Stage { multipliers, indicators: own });
    }
    stages
}

impl Tree<'_> {
    /// Every stage after these has an indicator on.
    fn bound(&mut self, facts: &mut Facts, stages: &[Stage]) -> Option<Side> {
        let Some((last, earlier)) = stages.split_last() else {
            return self.target.bound(facts, &[]);
        };
        if last.indicators.iter().any(|&indicator| self.settled.contains(&(indicator, true))) {
            return self.bound(facts, earlier);
        }
        // An indicator that begins early settles the most stages.
        let beginning = |indicator: &&Indicator| {
            stages.iter().position(|stage| stage.indicators.contains(indicator))
        };
        let open = last
            .indicators
            .iter()
            .filter(|&&indicator| !self.settled.contains(&(indicator, false)));
        let Some(&(variable, is_off_above)) = open.min_by_key(beginning) else {
            return self.target.bound(facts, &last.multipliers);
        };
        self.splits_left = self.splits_left.checked_sub(1)?;
        let origin =
            self.point.origin(variable, is_off_above).filter(|_| self.point.is_whole[variable])?;
        let threshold = origin - i32::from(is_off_above);
        self.target.bound_by_cases(facts, (variable, &threshold), &mut |facts, is_above| {
            self.settled.push(((variable, is_off_above), is_above != is_off_above));
            let side = self.bound(facts, stages);
            self.settled.pop();
            side
        })
    }
}
