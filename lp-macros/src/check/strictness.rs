//! Finding the comparisons of continuous variables that would have to hold strictly.
//!
//! Whether a claim has to hold or to fail follows from the logic around it, and for a term from the way
//! in which the model pushes that. Where this hangs on the sign of data, the solve reports it instead.

use lp_core::__private::Global;

use super::state::Facts;
use crate::ast::{Comparator, Function, Operator};
use crate::diagnostic::Diagnostics;
use crate::linear::{Action, Claim, Item, Linear, Model, Part, Role, Source, SymbolId};
use crate::token::Extent;

/// The ways in which the model would like a value to go. For a claim, up is to hold.
#[derive(Clone, Copy, Default, PartialEq)]
struct Push {
    up: bool,
    down: bool,
}

impl Push {
    const UP: Self = Self { up: true, down: false };
    const BOTH: Self = Self { up: true, down: true };

    fn reversed_if(self, reverses: bool) -> Self {
        if reverses { Self { up: self.down, down: self.up } } else { self }
    }

    /// What is sure to be passed on by something that may rise or fall with its part.
    fn if_both(self) -> Self {
        if self == Self::BOTH { self } else { Self::default() }
    }
}

struct Survey<'a> {
    model: &'a Model,
    /// By symbol: a continuous variable that it is or holds, and how a `let` is pushed.
    continuous: Vec<Option<SymbolId>>,
    pushes: Vec<Push>,
    errors: Vec<(Extent, String)>,
}

pub(super) fn check(model: &Model, facts: &[Facts], diagnostics: &mut Diagnostics) {
    let is_continuous =
        |id: SymbolId| model.symbols[id].role == Role::Variable && !facts[id].is_integer;
    let continuous = (0..facts.len()).map(|id| is_continuous(id).then_some(id)).collect();
    let mut survey = Survey {
        model,
        continuous,
        pushes: vec![Push::default(); facts.len()],
        errors: Vec::new(),
    };
    for step in &model.steps {
        match &step.action {
            Action::Define(value) => {
                survey.continuous[step.symbols[0]] = survey.continuous_in(value)
            }
            Action::Optimize { maximize, objective, .. } => {
                survey.form(objective, Push::UP.reversed_if(!maximize))
            }
            Action::Require(claim) => survey.claim(claim, Push::UP),
            Action::Block(item) => survey.item(item, Push::UP),
            Action::Declare(_) | Action::Tolerance(_) => {}
        }
    }
    // A `let` is used only by what follows it.
    for step in model.steps.iter().rev() {
        if let Action::Define(value) = &step.action {
            survey.form(value, survey.pushes[step.symbols[0]]);
        }
    }
    for (extent, message) in survey.errors {
        diagnostics.error(extent, message);
    }
}

impl Survey<'_> {
    fn continuous_in(&self, form: &Linear) -> Option<SymbolId> {
        form.parts.iter().filter(|(weight, _)| !weight.is_zero()).find_map(|(_, part)| {
            match symbol_of(part) {
                Some(id) => self.continuous[id],
                None => part.bodies().into_iter().find_map(|body| self.continuous_in(body)),
            }
        })
    }

    fn form(&mut self, form: &Linear, push: Push) {
        for (weight, part) in form.parts.iter().filter(|(weight, _)| !weight.is_zero()) {
            let push = push.reversed_if(*weight < 0);
            if let Some(id) = symbol_of(part) {
                self.pushes[id] = Push {
                    up: self.pushes[id].up || push.up,
                    down: self.pushes[id].down || push.down,
                };
            }
            let inner = match part {
                Part::Truth(claim) => {
                    self.claim(claim, push);
                    continue;
                }
                Part::Scaled { .. } => push.if_both(),
                Part::Call(call) if !matches!(call.function, Function::Min | Function::Max) => {
                    push.if_both()
                }
                _ => push,
            };
            part.bodies().into_iter().for_each(|body| self.form(body, inner));
        }
    }

    fn item(&mut self, item: &Item, push: Push) {
        match item {
            Item::Require(claim, ..) => self.claim(claim, push),
            Item::For(_, body) => body.iter().for_each(|item| self.item(item, push)),
            Item::Choice(branches) => {
                branches.bodies().into_iter().flatten().for_each(|item| self.item(item, push))
            }
            Item::Rust(_) => {}
        }
    }

    fn claim(&mut self, claim: &Claim, push: Push) {
        match claim {
            Claim::Compare(difference, operator) => {
                self.comparison(*operator, &[difference], push);
                self.form(difference, push_on_left(*operator, push));
            }
            Claim::Ranged { sides: [first, middle, last], operators: [left, right] } => {
                let reported = self.errors.len();
                self.comparison(*left, &[first, middle], push);
                self.comparison(*right, &[middle, last], push);
                self.errors.truncate(reported + 1);
                self.form(first, push_on_left(*left, push));
                self.form(middle, either_way(push));
                self.form(last, push_on_left(*right, push).reversed_if(true));
            }
            Claim::Is(_) => {}
            Claim::All(parts) | Claim::Any(parts) => {
                parts.iter().for_each(|part| self.claim(part, push))
            }
            Claim::Implies(conditions, consequence) => {
                conditions
                    .iter()
                    .for_each(|condition| self.claim(condition, push.reversed_if(true)));
                self.claim(consequence, push);
            }
            Claim::Equivalent(sides) => {
                sides.iter().for_each(|side| self.claim(side, either_way(push)))
            }
            Claim::Not(negated) => self.claim(negated, push.reversed_if(true)),
            Claim::Global(kind, call, extent) => {
                let culprit =
                    call.arguments.iter().find_map(|argument| self.continuous_in(argument));
                if let Some(name) = culprit.map(|id| &self.model.symbols[id].name) {
                    let message = match kind {
                        Global::AllDifferent => Some("`all_different` is for whole numbers; declare it with `: integer`, or keep each pair a gap apart, as in `abs(a - b) >= 0.01`"),
                        _ => push.down.then_some("this set would have to be able to fail, which takes members that are strictly not zero; declare it with `: integer`, or only ever require the set"),
                    };
                    self.errors.extend(message.map(|message| {
                        (*extent, format!("`{name}` is continuous, and {message}"))
                    }));
                }
                call.arguments.iter().for_each(|argument| self.form(argument, either_way(push)));
            }
            Claim::Block(items) => items.iter().for_each(|item| self.item(item, push)),
            Claim::Soft(..) => {}
        }
    }

    fn comparison(&mut self, operator: Operator, sides: &[&Linear], push: Push) {
        let is_needed_strictly = if operator.is_strict { push.up } else { push.down };
        let culprit = sides.iter().find_map(|side| self.continuous_in(side));
        if let Some(id) =
            culprit.filter(|_| is_needed_strictly && sides.iter().all(|side| !side.is_incomplete))
        {
            self.errors
                .push((operator.extent, complaint(operator, push, &self.model.symbols[id].name)));
        }
    }
}

fn symbol_of(part: &Part) -> Option<SymbolId> {
    match part {
        Part::Unknown(reference) => Some(reference.symbol),
        Part::Members(members) => match members.source {
            Source::Model(id) => Some(id),
            Source::Used(_) => None,
        },
        _ => None,
    }
}

fn either_way(push: Push) -> Push {
    if push == Push::default() { push } else { Push::BOTH }
}

/// How the left side of a comparison is pushed, if the comparison is pushed so.
fn push_on_left(operator: Operator, push: Push) -> Push {
    match operator.comparator {
        Comparator::Equal => either_way(push),
        comparator => push.reversed_if(comparator == Comparator::AtMost),
    }
}

fn complaint(operator: Operator, push: Push, name: &str) -> String {
    let (written, other) =
        (operator.symbol(), Operator { is_strict: !operator.is_strict, ..operator }.symbol());
    let strict = Operator { is_strict: true, ..operator };
    let opposite = Operator { comparator: strict.closed(), ..strict }.symbol();
    let cause = match operator.is_strict {
        true => format!("a linear program has no strict `{written}` on it"),
        false => format!(
            "here this `{written}` would have to be able to fail, which is the strict `{opposite}`"
        ),
    };
    let mend = match (operator.comparator, operator.is_strict) {
        _ if push == Push::BOTH => "let a binary `on` stand for the claim, with a constraint for each of its values, as in `on => x >= 5; !on => x <= 5`".to_owned(),
        (Comparator::Equal, true) => "write the gap that you mean, as in `abs(a - b) >= 0.01`".to_owned(),
        (Comparator::Equal, false) => "write how near counts as equal, as in `abs(a - b) < 0.01`".to_owned(),
        (_, true) => format!("write `{other}` if the sides may be equal, or with the gap that you mean, as `x <= 4.99` for `x < 5`"),
        (_, false) => format!("write `{other}` if equal sides need not count"),
    };
    format!("`{name}` is continuous, and {cause}; {mend}, or declare `{name}` with `: integer`")
}
