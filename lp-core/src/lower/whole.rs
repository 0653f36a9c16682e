//! Whole expressions: those with only integer variables. They move in steps, so `<` has an exact meaning.

use super::checked::CheckedSum;
use super::functions::{Node, Shape};
use crate::model::Program;
use crate::number::Rational;

/// A number of which something is always a whole multiple, or else a continuous column in it.
type Step = Result<Rational, usize>;

/// Those of the functions, as far as any has been asked for.
#[derive(Default)]
pub(super) struct Steps(Vec<Step>);

impl Steps {
    /// The step of a sum without its constant. It is zero if the sum has nothing else.
    pub(super) fn of(&mut self, sum: &CheckedSum, nodes: &[Node], program: &Program) -> Step {
        let needed = sum.nodes.iter().map(|(node, _)| node + 1).max().unwrap_or(0);
        while self.0.len() < needed {
            self.0.push(self.of_node(&nodes[self.0.len()], program));
        }
        self.of_sum(sum, program)
    }

    fn of_sum(&self, sum: &CheckedSum, program: &Program) -> Step {
        let mut step = Rational::ZERO;
        for term in &sum.terms {
            if !program.columns[term.column].integer {
                return Err(term.column);
            }
            step = step.joint_step(&term.coefficient);
        }
        for (node, coefficient) in &sum.nodes {
            step = step.joint_step(&(self.0[*node].clone()? * coefficient));
        }
        Ok(step)
    }

    fn of_node(&self, node: &Node, program: &Program) -> Step {
        let mut step = Rational::ZERO;
        match &node.shape {
            Shape::Truth(_) => step = Rational::ONE,
            // Its value is zero, one of its arguments, or the negative of one.
            Shape::Abs | Shape::Max | Shape::Product(_) => {
                for argument in &node.arguments {
                    step = step
                        .joint_step(&self.of_sum(argument, program)?)
                        .joint_step(&argument.constant);
                }
            }
            // On a segment from `(x, y)`, it is `y + slope * (constant - x)` plus `slope` times the argument's steps.
            Shape::Piecewise(line) => {
                let (argument, inner) =
                    (&node.arguments[0], self.of_sum(&node.arguments[0], program)?);
                for (segment, (x, y)) in line.points.iter().enumerate() {
                    let slope = line.slope(segment).unwrap_or_default();
                    step = step
                        .joint_step(&(y + &slope * (&argument.constant - x)))
                        .joint_step(&(slope * &inner));
                }
            }
        }
        Ok(step)
    }
}
