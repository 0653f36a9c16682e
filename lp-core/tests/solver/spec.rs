//! A model as plain data, which tests can inspect and change without the library's help.

use lp_core::{
    Constraint, Error, Expression, Method, Model, Options, Rational, Solution, Variable,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ends {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub ends: Ends,
    pub cost: Rational,
    pub integer: bool,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub ends: Ends,
    pub coefficients: Vec<Rational>,
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub maximize: bool,
    pub constant: Rational,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Optimal(Rational),
    Infeasible,
    Unbounded,
}

impl Ends {
    pub fn new(lower: Option<Rational>, upper: Option<Rational>) -> Self {
        Self { lower, upper }
    }
}

impl Spec {
    pub fn build(&self) -> (Model, Vec<Variable>, Vec<Constraint>) {
        let mut model = Model::new();
        let mut variables = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let name = format!("x{index}");
            let variable = if column.integer {
                model.add_integer(name, ..)
            } else {
                model.add_variable(name, ..)
            };
            set_bounds(&mut model, variable, &column.ends);
            variables.push(variable);
        }
        let costs =
            self.columns.iter().zip(&variables).map(|(column, &variable)| variable * &column.cost);
        let objective = costs.sum::<Expression>() + &self.constant;
        if self.maximize {
            model.maximize(objective)
        } else {
            model.minimize(objective)
        }
        let constraints = self
            .rows
            .iter()
            .enumerate()
            .map(|(index, row)| add_row(&mut model, &variables, index, row))
            .collect();
        (model, variables, constraints)
    }

    /// Solves, and insists that the certificate verifies.
    pub fn solve(&self, method: Method) -> Verdict {
        let model = self.build().0;
        verified(&model, &model.solve_with(&Options::new().method(method)))
            .unwrap_or_else(|fault| panic!("{fault}\n{model}"))
    }
}

pub fn set_bounds(model: &mut Model, variable: Variable, ends: &Ends) {
    match (&ends.lower, &ends.upper) {
        (Some(lower), Some(upper)) => model.set_bounds(variable, lower..=upper),
        (Some(lower), None) => model.set_bounds(variable, lower..),
        (None, Some(upper)) => model.set_bounds(variable, ..=upper),
        (None, None) => model.set_bounds(variable, ..),
    }
    .unwrap();
}

pub fn add_row(model: &mut Model, variables: &[Variable], index: usize, row: &Row) -> Constraint {
    let terms =
        row.coefficients.iter().zip(variables).filter(|(coefficient, _)| !coefficient.is_zero());
    let sum: Expression = terms.map(|(coefficient, &variable)| variable * coefficient).sum();
    let comparison = match (&row.ends.lower, &row.ends.upper) {
        (Some(lower), Some(upper)) if lower == upper => sum.equal_to(lower),
        (Some(lower), Some(upper)) => sum.between(lower, upper),
        (Some(lower), None) => sum.at_least(lower),
        (None, Some(upper)) => sum.at_most(upper),
        (None, None) => sum.at_most(f64::INFINITY),
    };
    model.add_constraint(format!("r{index}"), comparison)
}

/// The verdict of a solve whose certificate verifies, or else what is wrong.
pub fn verified(model: &Model, result: &Result<Solution, Error>) -> Result<Verdict, String> {
    let (verdict, certificate) = match result {
        Ok(solution) => (Verdict::Optimal(solution.objective()), solution.certificate()),
        Err(Error::Infeasible(infeasible)) => (Verdict::Infeasible, infeasible.certificate()),
        Err(Error::Unbounded(unbounded)) => (Verdict::Unbounded, unbounded.certificate()),
        Err(other) => return Err(other.to_string()),
    };
    model.verify(certificate).map(|()| verdict).map_err(|error| error.to_string())
}
