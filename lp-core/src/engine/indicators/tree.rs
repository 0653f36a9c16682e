//! Branching on the binaries of indicator rows that have no big M.
//!
//! A node fixes some of them, and has the rows whose literals then all hold. Leaving the others out
//! relaxes it, so its exact optimum bounds every solution in it. Each branch fixes one more binary,
//! and with all of them fixed nothing is left out, so the search ends.

use std::rc::Rc;

use super::incumbent::Incumbent;
use super::switches::{Switches, Values, Wishes};
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Limit, Outcome, Start};
use crate::model::{Bounds, LeftOut, Literal, Program};
use crate::number::Rational;

/// The nodes of the search for a solution that grants all of a point's wishes.
const ROUNDING_NODES: [u64; 2] = [20, 20];

struct Node {
    /// The length of its parent's path, and the literal that it adds.
    depth: usize,
    literal: Option<Literal>,
    /// Its parent's cost, which is `None` if that is unbounded, and basis.
    bound: Option<Rational>,
    basis: Option<Rc<Basis>>,
}

struct Tree<'a> {
    root: &'a Program,
    left_out: &'a [LeftOut],
    switches: Switches<'a>,
    /// Of the node being visited.
    program: Program,
}

/// Leaves the incumbent with an optimum or a ray, if there is one. The search is depth first.
pub(super) fn branch(
    program: &Program,
    left_out: &[LeftOut],
    incumbent: &mut Incumbent,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let mut tree = Tree {
        root: program,
        left_out,
        switches: Switches::new(program, left_out),
        program: program.clone(),
    };
    let (mut path, mut open) =
        (Vec::new(), vec![Node { depth: 0, literal: None, bound: None, basis: None }]);
    while !open.is_empty() {
        // A child's bound is at least its parent's, so the oldest open node has the weakest.
        incumbent.raise_bound(open[0].bound.clone());
        budget.progress.bound =
            open[0].bound.as_ref().map(|bound| (bound + &program.constant).to_f64());
        let Some(node) = open.pop().filter(|_| !incumbent.is_settled()) else { break };
        if incumbent.is_within_gap() {
            return Err(Limit::Gap);
        }
        if node.bound.as_ref().is_some_and(|bound| !incumbent.is_beaten_by(bound)) {
            continue;
        }
        budget.spend_node()?;
        path.truncate(node.depth);
        path.extend(node.literal);
        let values = tree.enter(&path);
        let start = node.basis.and_then(|basis| basis.fitted(&tree.program));
        let relaxed = (incumbent.solvers.linear)(&tree.program, start, budget)?;
        if let Some(first) = tree.visit(&values, &relaxed, incumbent, budget)? {
            assert!(values[first.column].is_none(), "each branch decides a further binary");
            let (bound, basis) =
                (relaxed.point().map(|point| program.cost_of(point)), Some(Rc::new(relaxed.basis)));
            for literal in [first.negated(), first] {
                open.push(Node {
                    depth: path.len(),
                    literal: Some(literal),
                    bound: bound.clone(),
                    basis: basis.clone(),
                });
            }
        }
    }
    Ok(())
}

/// A point, and a ray from it if there is one.
type Lead<'a> = (&'a [Rational], Option<&'a [Rational]>);

fn fix(program: &mut Program, column: usize, is_on: bool) {
    program.columns[column].bounds = Bounds::fixed(u8::from(is_on).into());
}

impl Tree<'_> {
    fn enter(&mut self, path: &[Literal]) -> Values {
        let values = self.switches.propagated(path);
        self.program.columns.clone_from(&self.root.columns);
        for (column, value) in values.iter().enumerate() {
            value.iter().for_each(|&is_on| fix(&mut self.program, column, is_on));
        }
        self.program
            .switch(self.left_out, &|literal| values[literal.column] == Some(literal.is_on));
        values
    }

    /// What an outcome of the node offers, unless it is infeasible or no better than the incumbent.
    fn lead<'o>(&self, outcome: &'o Outcome, incumbent: &Incumbent) -> Option<Lead<'o>> {
        match &outcome.certificate {
            Certificate::Unbounded { point, ray } => Some((point, Some(ray))),
            _ => outcome
                .point()
                .filter(|point| incumbent.is_beaten_by(&self.root.cost_of(point)))
                .map(|point| (point, None)),
        }
    }

    /// The literal to branch on, or `None` if the node is closed.
    fn visit(
        &self,
        values: &Values,
        relaxed: &Outcome,
        incumbent: &mut Incumbent,
        budget: &mut Budget,
    ) -> Result<Option<Literal>, Limit> {
        let Some((point, ray)) = self.lead(relaxed, incumbent) else { return Ok(None) };
        let wishes = self.switches.wishes(values, point, ray);
        if let Some(literal) = self.switches.worst_clash(values, &wishes) {
            return Ok(Some(literal));
        }
        if let Some(literal) = wishes.most_denied(point) {
            if wishes
                .literals
                .iter()
                .all(|(literal, _)| self.root.columns[literal.column].cost.is_zero())
            {
                self.grant(values, &wishes, incumbent, budget)?;
            }
            return Ok(self.lead(relaxed, incumbent).map(|_| literal));
        }
        // The point suits the left-out rows, so it is the turn of the other integers.
        let whole =
            match incumbent.solve_aside(&self.program, &Start::default(), [u64::MAX; 2], budget) {
                Ok(whole) => whole,
                // The rows that are still left out may be what bounds those integers.
                Err(stopped) if stopped.limit == Limit::SearchSize => {
                    return self.undecided(values).map(Some).ok_or(stopped.limit);
                }
                Err(stopped) => return Err(stopped.limit),
            };
        let Some((point, ray)) = self.lead(&whole, incumbent) else { return Ok(None) };
        let denied = self.switches.wishes(values, point, ray).most_denied(point);
        if denied.is_none() {
            incumbent.offer_and_report(&whole, budget)?;
        }
        Ok(denied)
    }

    /// Any literal of a left-out row that the node has not decided.
    fn undecided(&self, values: &Values) -> Option<Literal> {
        let mut literals = self.left_out.iter().flat_map(|row| &row.indicator.literals);
        literals.find(|literal| values[literal.column].is_none()).copied()
    }

    /// Looks for a solution with the broken rows off, and with the undecided others holding in any case.
    fn grant(
        &self,
        values: &Values,
        wishes: &Wishes,
        incumbent: &mut Incumbent,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut restricted = self.program.clone();
        for (literal, _) in &wishes.literals {
            fix(&mut restricted, literal.column, literal.is_on);
        }
        for (LeftOut { indicator, sides }, is_broken) in self.left_out.iter().zip(&wishes.is_broken)
        {
            if !is_broken
                && indicator
                    .literals
                    .iter()
                    .all(|literal| values[literal.column] != Some(!literal.is_on))
            {
                restricted.rows[indicator.row].bounds = sides.clone();
            }
        }
        match incumbent.solve_aside(&restricted, &Start::default(), ROUNDING_NODES, budget) {
            Ok(found) => incumbent.offer_and_report(&found, budget),
            Err(stopped) => {
                stopped.best.iter().try_for_each(|found| incumbent.offer_and_report(found, budget))
            }
        }
    }
}
