//! From a model's rules and objectives to an [`Expansion`].

use std::mem::take;

use super::error::LowerError;
use super::expansion::{Affine, Expansion, PendingRow, Stage};
use super::functions::{CheckedSum, Functions, Misestimate};
use super::helpers::Helpers;
use super::provenance::{Owner, Source};
use crate::engine::{Budget, Limit};
use crate::model::{
    Bounds, Claim, Connective, Content, Expression, InvalidModel, Literal, Sense, Variable,
};
use crate::number::Rational;

/// More conditions than this are replaced by one binary before several rows take them on, so that
/// the rows grow no faster than the logic.
const MOST_SHARED_CONDITIONS: usize = 16;

const AT_LEAST_ONE: Bounds = Bounds { lower: Some(Rational::ONE), upper: None };

struct Expander<'a> {
    content: &'a Content,
    expansion: Expansion,
    /// For each function, the sum that stands for it, unless nothing needs one.
    values: Vec<Option<Affine>>,
    /// Of the rule being expanded: its row, its comparisons, how many of those are done, and the
    /// rows made for it.
    row: usize,
    comparisons: Vec<(CheckedSum, Bounds)>,
    done: usize,
    pending_rows: Vec<PendingRow>,
}

/// A claim that has to hold whenever all of some conditions do.
type Obligation<'a> = (&'a Claim, Vec<Literal>);

pub(super) fn expand(content: &Content, budget: &Budget) -> Result<Expansion, LowerError> {
    let (logic, program) = (content.logic(), &content.program);
    let mut functions = Functions::new(content);
    let mut comparisons = Vec::new();
    for (row, claim) in &logic.rules {
        comparisons.push(checked_comparisons(content, *row, claim, &mut functions, budget)?);
    }
    let objectives = checked_objectives(content, &mut functions, budget)?;
    functions.enter(&logic.let_calls, Owner::Let, budget)?;
    functions.pass_inwards();

    let mut expander = Expander {
        content,
        expansion: Expansion::default(),
        values: Vec::new(),
        row: 0,
        comparisons: Vec::new(),
        done: 0,
        pending_rows: Vec::new(),
    };
    expander.expansion.program.columns = program.columns.clone();
    let mut definitions = expander.define(&functions, budget)?;
    expander.set_objectives(&objectives);

    let mut total_miss = Affine::default();
    let (mut rules, mut further) = (logic.rules.iter().zip(comparisons).peekable(), Vec::new());
    for row in 0..program.rows.len() {
        budget.poll()?;
        let Some(((_, claim), comparisons)) = rules.next_if(|(rule, _)| rule.0 == row) else {
            match content.weight(row) {
                Some(weight) => expander.add_soft_row(row, weight, &mut total_miss, &mut further),
                None => expander.copy_row(row),
            }
            continue;
        };
        (expander.row, expander.comparisons, expander.done) = (row, comparisons, 0);
        let mut obligations = vec![(claim, Vec::new())];
        while let Some(obligation) = obligations.pop() {
            budget.poll()?;
            expander.enforce(obligation, &mut obligations)?;
        }
        assert_eq!(expander.done, expander.comparisons.len(), "each comparison is stated once");
        // The first comparison takes the constraint's own row, so that its dual is found there.
        let mut pending_rows = take(&mut expander.pending_rows);
        let own = pending_rows
            .iter()
            .position(|pending| pending.source.comparison.is_some())
            .unwrap_or(0);
        expander.expansion.add_row(pending_rows.remove(own));
        further.append(&mut pending_rows);
    }
    further.append(&mut definitions);
    for pending in further {
        budget.poll()?;
        expander.expansion.add_row(pending);
    }
    if content.has_soft() {
        expander.expansion.rank_first(Stage { sense: Sense::Minimize, objective: total_miss });
    }
    Ok(expander.expansion)
}

fn checked_comparisons(
    content: &Content,
    row: usize,
    claim: &Claim,
    functions: &mut Functions,
    budget: &Budget,
) -> Result<Vec<(CheckedSum, Bounds)>, LowerError> {
    let (owner, mut inequalities, mut checked) = (Owner::Row(row), Vec::new(), Vec::new());
    claim.list_inequalities(&mut inequalities);
    for inequality in inequalities {
        budget.poll()?;
        let form = functions.form(&inequality.sum, owner, budget)?;
        let flawed = |flaw| owner.blame(content, &format!("the constant {flaw}"));
        let bounds = inequality.sides.bounds().map_err(flawed)?;
        if bounds.upper.is_some() {
            functions.forbid(&form, Misestimate::Under, owner);
        }
        if bounds.lower.is_some() {
            functions.forbid(&form, Misestimate::Over, owner);
        }
        checked.push((form, bounds));
    }
    Ok(checked)
}

/// The functions of the first objective, and the whole of each later one.
fn checked_objectives(
    content: &Content,
    functions: &mut Functions,
    budget: &Budget,
) -> Result<Vec<(Sense, CheckedSum)>, LowerError> {
    let logic = content.logic();
    if !logic.later_objectives.is_empty() && !content.is_optimizing() {
        return Err(InvalidModel::new(
            "an objective is ranked with `then`, but no `minimize` or `maximize` comes before it",
        )
        .into());
    }
    let first = Expression { calls: logic.objective_calls.clone(), ..Expression::default() };
    let mut checked =
        vec![(content.program.sense, functions.form(&first, Owner::Objective, budget)?)];
    for later in &logic.later_objectives {
        checked.push((later.sense, functions.form(&later.sum, Owner::Objective, budget)?));
    }
    for (sense, form) in &checked {
        let error = if *sense == Sense::Minimize { Misestimate::Under } else { Misestimate::Over };
        functions.forbid(form, error, Owner::Objective);
    }
    Ok(checked)
}

impl Expander<'_> {
    /// Gives every function its helpers, and returns their rows.
    fn define(&mut self, functions: &Functions, budget: &Budget) -> Result<Vec<PendingRow>, Limit> {
        let mut pending_rows = Vec::new();
        for node in &functions.nodes {
            budget.poll()?;
            let mut arguments = Vec::with_capacity(node.arguments.len());
            for argument in if node.has_rows() { &node.arguments[..] } else { &[] } {
                arguments.push(self.affine(argument).merged());
            }
            let mut helpers =
                Helpers { expansion: &mut self.expansion, pending_rows: &mut pending_rows, node };
            self.values.push(node.needs_helper().then(|| helpers.define(arguments)));
        }
        Ok(pending_rows)
    }

    fn affine(&self, form: &CheckedSum) -> Affine {
        let mut sum = Affine { terms: form.terms.clone(), constant: form.constant.clone() };
        for (node, coefficient) in &form.nodes {
            let value =
                self.values[*node].as_ref().expect("a function that a row holds has a helper");
            sum.add_terms(&value.terms, coefficient);
        }
        sum
    }

    fn set_objectives(&mut self, objectives: &[(Sense, CheckedSum)]) {
        for term in self.affine(&objectives[0].1).terms {
            self.expansion.program.columns[term.column].cost += term.coefficient;
        }
        self.expansion.program.sense = self.content.program.sense;
        self.expansion.program.constant = self.content.program.constant.clone();
        self.expansion.stages.push(Stage::of(&self.expansion.program));
        for (sense, form) in &objectives[1..] {
            self.expansion
                .stages
                .push(Stage { sense: *sense, objective: self.affine(form).merged() });
        }
    }

    fn copy_row(&mut self, row: usize) {
        let (written, program) = (&self.content.program, &mut self.expansion.program);
        program.terms.extend_from_slice(written.row_terms(row));
        program.finish_row(written.rows[row].relation, written.rows[row].bounds.clone(), 0);
        self.expansion.sources.push(Source { owner: Owner::Row(row), comparison: Some(0) });
    }

    /// Gives each side of a row a helper for its miss, which joins `total_miss`.
    fn add_soft_row(
        &mut self,
        row: usize,
        weight: &Rational,
        total_miss: &mut Affine,
        further: &mut Vec<PendingRow>,
    ) {
        let written = &self.content.program;
        let (mut sides, source) = (
            written.rows[row].bounds.clone(),
            Source { owner: Owner::Row(row), comparison: Some(0) },
        );
        let mut add_miss = || {
            let miss = self.expansion.add_column(Bounds::NON_NEGATIVE);
            total_miss.add_term(miss, weight.clone());
            miss
        };
        let below = sides.lower.is_some().then(&mut add_miss);
        // Crossed sides are both missed, and the larger miss counts. So they share one, in two rows.
        let above = if sides.is_empty() { below } else { sides.upper.is_some().then(add_miss) };
        let mut sum = Affine { terms: written.row_terms(row).to_vec(), constant: Rational::ZERO };
        if let Some(miss) = above {
            if sides.is_empty() {
                let (mut lessened, upper_side) =
                    (sum.clone(), Bounds { lower: None, upper: sides.upper.take() });
                lessened.add_term(miss, -Rational::ONE);
                further.push(PendingRow::new(lessened, &upper_side, &[], source));
            } else {
                sum.add_term(miss, -Rational::ONE);
            }
        }
        if let Some(miss) = below {
            sum.add_term(miss, Rational::ONE);
        }
        self.expansion.add_row(PendingRow::new(sum, &sides, &[], source));
    }

    /// States what it can of an obligation, and stacks those of its parts with the first on top.
    fn enforce<'c>(
        &mut self,
        (claim, mut conditions): Obligation<'c>,
        stack: &mut Vec<Obligation<'c>>,
    ) -> Result<(), InvalidModel> {
        match claim {
            Claim::Compare(_) => self.enforce_next_comparison(&conditions),
            Claim::Is(variable, is_on) => {
                let literal = self.literal(*variable, *is_on)?;
                self.require_one_of(&[literal], &conditions);
            }
            Claim::Joined(Connective::If(variable, is_on), parts) => {
                conditions.push(self.literal(*variable, *is_on)?);
                stack.push((&parts.0[0], conditions));
            }
            Claim::Joined(Connective::All, parts) => {
                if conditions.len() > MOST_SHARED_CONDITIONS {
                    let all_hold = self.expansion.add_binary();
                    self.require_one_of(&[all_hold], &conditions);
                    conditions = vec![all_hold];
                }
                for part in parts.0.iter().rev() {
                    stack.push((part, conditions.clone()));
                }
            }
            Claim::Joined(Connective::Any, cases) => {
                self.enforce_any(&cases.0, conditions, stack)?
            }
        }
        Ok(())
    }

    fn enforce_any<'c>(
        &mut self,
        cases: &'c [Claim],
        mut conditions: Vec<Literal>,
        stack: &mut Vec<Obligation<'c>>,
    ) -> Result<(), InvalidModel> {
        // A case that is only a literal needs no binary: the others matter only if it fails.
        let mut others = Vec::new();
        for case in cases {
            match case {
                Claim::Is(variable, is_on) => conditions.push(self.literal(*variable, !is_on)?),
                other => others.push(other),
            }
        }
        let mut literals = Vec::new();
        match others[..] {
            [] => self.require_one_of(&[], &conditions),
            [only] => stack.push((only, conditions)),
            _ if conditions.is_empty() => {
                let owner = Owner::Row(self.row);
                literals = self.expansion.add_choice(others.len(), owner, &mut self.pending_rows);
            }
            _ => {
                literals.resize_with(others.len(), || self.expansion.add_binary());
                self.require_one_of(&literals, &conditions);
            }
        }
        for (case, literal) in others.into_iter().zip(literals).rev() {
            stack.push((case, vec![literal]));
        }
        Ok(())
    }

    fn enforce_next_comparison(&mut self, conditions: &[Literal]) {
        let (form, bounds) = &self.comparisons[self.done];
        let source = Source { owner: Owner::Row(self.row), comparison: Some(self.done) };
        // A row without sides forbids nothing, so its functions may have no helpers.
        let sum = match *bounds == Bounds::FREE {
            true => Affine { terms: form.terms.clone(), constant: Rational::ZERO },
            false => self.affine(form),
        };
        let mut bounds = bounds.clone();
        // The two sides of an indicator row are switched off by different amounts.
        if !conditions.is_empty() && bounds.lower.is_some() && bounds.upper.is_some() {
            let lower_side = Bounds { lower: bounds.lower.take(), upper: None };
            self.pending_rows.push(PendingRow::new(sum.clone(), &lower_side, conditions, source));
        }
        self.pending_rows.push(PendingRow::new(sum, &bounds, conditions, source));
        self.done += 1;
    }

    /// One of the literals holds, or one of the conditions fails.
    fn require_one_of(&mut self, literals: &[Literal], conditions: &[Literal]) {
        let mut count = Affine::default();
        for literal in literals {
            count.add_literal(*literal, &Rational::ONE);
        }
        for condition in conditions {
            count.add_literal(condition.negated(), &Rational::ONE);
        }
        let source = Source { owner: Owner::Row(self.row), comparison: None };
        self.pending_rows.push(PendingRow::new(count, &AT_LEAST_ONE, &[], source));
    }

    fn literal(&self, variable: Variable, is_on: bool) -> Result<Literal, InvalidModel> {
        let (content, owner) = (self.content, Owner::Row(self.row));
        let column = content.column_of(variable);
        let column = column.map_err(|fault| owner.blame(content, fault.cause()))?;
        let declared = &content.program.columns[column];
        match &declared.bounds {
            Bounds { lower: Some(lower), upper: Some(upper) }
                if declared.integer && *lower >= 0 && *upper <= 1 =>
            {
                Ok(Literal { column, is_on })
            }
            _ => {
                let name = content.column_name(column);
                let cause = format!("`{name}` serves as a condition, but is not a binary variable");
                Err(owner.blame(content, &cause))
            }
        }
    }
}
