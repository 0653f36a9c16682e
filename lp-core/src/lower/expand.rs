//! From a model's rules and objectives to an [`Expansion`].

use std::mem::take;

use super::expansion::{Affine, Expansion, Flag, Line, Source};
use super::functions::{Form, Functions, Misestimate};
use super::helpers::Helpers;
use super::owner::Owner;
use crate::model::{Bounds, Claim, Content, Expression, InvalidModel, Sense, Variable};
use crate::number::Rational;

const AT_LEAST_ONE: Bounds = Bounds { lower: Some(Rational::ONE), upper: None };

struct Expander<'a> {
    content: &'a Content,
    expansion: Expansion,
    /// For each function, the sum that stands for it.
    values: Vec<Affine>,
    /// Of the rule being expanded: its row, its comparisons, how many of those are done, and the
    /// rows made for it.
    row: usize,
    comparisons: Vec<(Form, Bounds)>,
    done: usize,
    lines: Vec<Line>,
}

pub(super) fn expand(content: &Content) -> Result<Expansion, InvalidModel> {
    let (logic, program) = (content.logic(), &content.program);
    let mut functions = Functions::new(content);
    let mut comparisons = Vec::new();
    for (row, claim) in &logic.rules {
        comparisons.push(checked_comparisons(content, *row, claim, &mut functions)?);
    }
    let objectives = checked_objectives(content, &mut functions)?;
    functions.enter(&logic.let_calls, Owner::Let)?;
    functions.pass_inwards();

    let mut expander = Expander {
        content,
        expansion: Expansion::default(),
        values: Vec::new(),
        row: 0,
        comparisons: Vec::new(),
        done: 0,
        lines: Vec::new(),
    };
    expander.expansion.program.columns = program.columns.clone();
    let mut definitions = expander.define(&functions);
    expander.set_objectives(&objectives);

    let (mut rules, mut further) = (logic.rules.iter().zip(comparisons).peekable(), Vec::new());
    for row in 0..program.rows.len() {
        let Some(((_, claim), comparisons)) = rules.next_if(|(rule, _)| rule.0 == row) else {
            expander.copy_row(row);
            continue;
        };
        (expander.row, expander.comparisons, expander.done) = (row, comparisons, 0);
        expander.enforce(claim, &[])?;
        // The first comparison takes the constraint's own row, so that its dual is found there.
        let mut lines = take(&mut expander.lines);
        let own = lines.iter().position(|line| line.source.comparison.is_some()).unwrap_or(0);
        expander.expansion.add_row(lines.remove(own));
        further.append(&mut lines);
    }
    further.append(&mut definitions);
    for line in further {
        expander.expansion.add_row(line);
    }
    Ok(expander.expansion)
}

fn checked_comparisons(
    content: &Content,
    row: usize,
    claim: &Claim,
    functions: &mut Functions,
) -> Result<Vec<(Form, Bounds)>, InvalidModel> {
    let (owner, mut inequalities, mut checked) = (Owner::Row(row), Vec::new(), Vec::new());
    claim.list_inequalities(&mut inequalities);
    for inequality in inequalities {
        let form = functions.form(&inequality.sum, owner)?;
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
) -> Result<Vec<(Sense, Form)>, InvalidModel> {
    let logic = content.logic();
    if !logic.later_objectives.is_empty() && !content.is_optimizing() {
        return Err(InvalidModel::new(
            "an objective is ranked with `then`, but no `minimize` or `maximize` comes before it",
        ));
    }
    let first = Expression { calls: logic.objective_calls.clone(), ..Expression::default() };
    let mut checked = vec![(content.program.sense, functions.form(&first, Owner::Objective)?)];
    for later in &logic.later_objectives {
        checked.push((later.sense, functions.form(&later.sum, Owner::Objective)?));
    }
    for (sense, form) in &checked {
        let error = if *sense == Sense::Minimize { Misestimate::Under } else { Misestimate::Over };
        functions.forbid(form, error, Owner::Objective);
    }
    Ok(checked)
}

impl Expander<'_> {
    /// Gives every function its helpers, and returns their rows.
    fn define(&mut self, functions: &Functions) -> Vec<Line> {
        let mut lines = Vec::new();
        for node in &functions.nodes {
            let mut arguments = Vec::with_capacity(node.arguments.len());
            for argument in &node.arguments {
                arguments.push(self.affine(argument).merged());
            }
            let mut helpers = Helpers { expansion: &mut self.expansion, lines: &mut lines, node };
            self.values.push(helpers.define(arguments));
        }
        lines
    }

    fn affine(&self, form: &Form) -> Affine {
        let mut sum = Affine { terms: form.terms.clone(), constant: form.constant.clone() };
        for (node, coefficient) in &form.nodes {
            sum.add_terms(&self.values[*node].terms, coefficient);
        }
        sum
    }

    fn set_objectives(&mut self, objectives: &[(Sense, Form)]) {
        for term in self.affine(&objectives[0].1).terms {
            self.expansion.program.columns[term.column].cost += term.coefficient;
        }
        self.expansion.program.sense = self.content.program.sense;
        self.expansion.program.constant = self.content.program.constant.clone();
        for (sense, form) in &objectives[1..] {
            self.expansion.later_objectives.push((*sense, self.affine(form).merged()));
        }
    }

    fn copy_row(&mut self, row: usize) {
        let (written, program) = (&self.content.program, &mut self.expansion.program);
        program.terms.extend_from_slice(written.row_terms(row));
        program.finish_row(written.rows[row].relation, written.rows[row].bounds.clone(), 0);
        self.expansion.sources.push(Source { owner: Owner::Row(row), comparison: Some(0) });
    }

    /// Makes a claim hold whenever all the conditions do.
    fn enforce(&mut self, claim: &Claim, conditions: &[Flag]) -> Result<(), InvalidModel> {
        match claim {
            Claim::Compare(_) => self.enforce_next_comparison(conditions),
            Claim::Is(variable, is_on) => {
                let flag = self.flag(*variable, *is_on)?;
                self.require_one_of(&[flag], conditions);
            }
            Claim::If(variable, is_on, consequence) => {
                let flag = self.flag(*variable, *is_on)?;
                self.enforce(consequence, &[conditions, &[flag]].concat())?;
            }
            Claim::All(parts) => {
                for part in parts {
                    self.enforce(part, conditions)?;
                }
            }
            Claim::Any(cases) => self.enforce_any(cases, conditions)?,
        }
        Ok(())
    }

    fn enforce_any(&mut self, cases: &[Claim], conditions: &[Flag]) -> Result<(), InvalidModel> {
        // A case that is only a flag needs no binary: the others matter only if it fails.
        let (mut conditions, mut others) = (conditions.to_vec(), Vec::new());
        for case in cases {
            match case {
                Claim::Is(variable, is_on) => conditions.push(self.flag(*variable, !is_on)?),
                other => others.push(other),
            }
        }
        let mut flags = Vec::new();
        match others[..] {
            [] => self.require_one_of(&[], &conditions),
            [only] => return self.enforce(only, &conditions),
            _ if conditions.is_empty() => {
                let owner = Owner::Row(self.row);
                flags = self.expansion.add_choice(others.len(), owner, &mut self.lines);
            }
            _ => {
                flags.resize_with(others.len(), || self.expansion.add_binary());
                self.require_one_of(&flags, &conditions);
            }
        }
        for (case, flag) in others.into_iter().zip(flags) {
            self.enforce(case, &[flag])?;
        }
        Ok(())
    }

    fn enforce_next_comparison(&mut self, conditions: &[Flag]) {
        let (form, bounds) = &self.comparisons[self.done];
        let source = Source { owner: Owner::Row(self.row), comparison: Some(self.done) };
        let (sum, mut bounds) = (self.affine(form), bounds.clone());
        // The two sides of a switched row are switched off by different amounts.
        if !conditions.is_empty() && bounds.lower.is_some() && bounds.upper.is_some() {
            let lower_side = Bounds { lower: bounds.lower.take(), upper: None };
            self.lines.push(Line::new(sum.clone(), &lower_side, conditions, source));
        }
        self.lines.push(Line::new(sum, &bounds, conditions, source));
        self.done += 1;
    }

    /// One of the flags holds, or one of the conditions fails.
    fn require_one_of(&mut self, flags: &[Flag], conditions: &[Flag]) {
        let mut count = Affine::default();
        for flag in flags {
            count.add_flag(*flag, &Rational::ONE);
        }
        for condition in conditions {
            count.add_flag(condition.negated(), &Rational::ONE);
        }
        let source = Source { owner: Owner::Row(self.row), comparison: None };
        self.lines.push(Line::new(count, &AT_LEAST_ONE, &[], source));
    }

    fn flag(&self, variable: Variable, is_on: bool) -> Result<Flag, InvalidModel> {
        let (content, owner) = (self.content, Owner::Row(self.row));
        let column = content.column_of(variable);
        let column = column.map_err(|fault| owner.blame(content, fault.cause()))?;
        let declared = &content.program.columns[column];
        match &declared.bounds {
            Bounds { lower: Some(lower), upper: Some(upper) }
                if declared.integer && *lower >= 0 && *upper <= 1 =>
            {
                Ok(Flag { column, is_on })
            }
            _ => {
                let name = content.column_name(column);
                let cause = format!("`{name}` serves as a condition, but is not a binary variable");
                Err(owner.blame(content, &cause))
            }
        }
    }
}
