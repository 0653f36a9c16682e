//! The binaries that switch left-out rows: what follows from fixing some, and which to branch on.

use crate::model::{LeftOut, Literal, Program};
use crate::number::Rational;

/// A row that a ray leaves counts as missed by this much.
const MISS_OF_RAY: f64 = 1e9;

/// By column: the value that a binary is known to have.
pub(super) type Values = Vec<Option<bool>>;

pub(super) struct Switches<'a> {
    program: &'a Program,
    left_out: &'a [LeftOut],
    /// The rows that have only binaries, such as the one that allows one member of a set.
    logical_rows: Vec<usize>,
}

/// The literals that would switch off the rows that a point breaks.
pub(super) struct Wishes {
    /// Each with how far its rows are missed.
    pub(super) literals: Vec<(Literal, f64)>,
    /// For each left-out row.
    pub(super) is_broken: Vec<bool>,
}

impl<'a> Switches<'a> {
    pub(super) fn new(program: &'a Program, left_out: &'a [LeftOut]) -> Self {
        let has_only_binaries = |&row: &usize| {
            program.row_terms(row).iter().all(|term| program.columns[term.column].is_binary())
        };
        Self {
            program,
            left_out,
            logical_rows: (0..program.rows.len()).filter(has_only_binaries).collect(),
        }
    }

    /// The values on a path of the tree, with what a row then leaves no choice about.
    pub(super) fn propagated(&self, path: &[Literal]) -> Values {
        let mut values = Vec::with_capacity(self.program.columns.len());
        for column in &self.program.columns {
            values.push(
                (column.is_binary() && column.bounds.is_fixed())
                    .then(|| column.bounds.lower != Some(Rational::ZERO)),
            );
        }
        for literal in path {
            values[literal.column] = Some(literal.is_on);
        }
        for &row in &self.logical_rows {
            let rooms = self.rooms(row, &values);
            for term in self.program.row_terms(row) {
                for (room, is_upper_side) in rooms.iter().zip([false, true]) {
                    if values[term.column].is_none()
                        && room.as_ref().is_some_and(|room| term.coefficient.abs() > *room)
                    {
                        values[term.column] = Some(term.coefficient.is_positive() != is_upper_side);
                    }
                }
            }
        }
        values
    }

    /// How far a row of binaries can stay above its lower side, and below its upper one.
    fn rooms(&self, row: usize, values: &Values) -> [Option<Rational>; 2] {
        let (mut least, mut most) = (Rational::ZERO, Rational::ZERO);
        for term in self.program.row_terms(row) {
            if values[term.column].unwrap_or(term.coefficient.is_negative()) {
                least += &term.coefficient;
            }
            if values[term.column].unwrap_or(term.coefficient.is_positive()) {
                most += &term.coefficient;
            }
        }
        let sides = &self.program.rows[row].bounds;
        [
            sides.lower.as_ref().map(|side| most - side),
            sides.upper.as_ref().map(|side| side - least),
        ]
    }

    /// For each undecided row that a point or its ray breaks, the literal that is nearest to failing there.
    pub(super) fn wishes(
        &self,
        values: &Values,
        point: &[Rational],
        ray: Option<&[Rational]>,
    ) -> Wishes {
        let (mut misses, mut is_broken) =
            (vec![[0.0; 2]; values.len()], vec![false; self.left_out.len()]);
        for (row, is_broken) in self.left_out.iter().zip(&mut is_broken) {
            let literals = &row.indicator.literals;
            if literals.iter().any(|literal| values[literal.column] == Some(!literal.is_on)) {
                continue;
            }
            let undecided = literals.iter().filter(|literal| values[literal.column].is_none());
            let Some(weakest) = undecided.min_by_key(|&&literal| truth(literal, point)) else {
                continue;
            };
            let leaves = |ray: &[Rational]| {
                row.sides.toward(self.program.activity(row.indicator.row, ray).sign()).is_some()
            };
            let miss = if ray.is_some_and(leaves) {
                MISS_OF_RAY
            } else {
                let miss = row.miss_at(self.program, point);
                if !miss.is_positive() {
                    continue;
                }
                miss.to_f64().clamp(f64::EPSILON, MISS_OF_RAY)
            };
            *is_broken = true;
            misses[weakest.column][usize::from(!weakest.is_on)] += miss;
        }
        let mut literals = Vec::new();
        for (column, misses) in misses.into_iter().enumerate() {
            for (miss, is_on) in
                misses.into_iter().zip([false, true]).filter(|(miss, _)| *miss > 0.0)
            {
                literals.push((Literal { column, is_on }, miss));
            }
        }
        Wishes { literals, is_broken }
    }

    /// A wish that others stand against, if there is one. Whichever way it is decided, the point has to move.
    pub(super) fn worst_clash(&self, values: &Values, wishes: &Wishes) -> Option<Literal> {
        let (mut granted, mut misses, mut clashes) =
            (values.clone(), vec![0.0; values.len()], Vec::new());
        for &(literal, miss) in &wishes.literals {
            let rival = misses[literal.column];
            if rival > 0.0 {
                clashes
                    .push((if miss >= rival { literal } else { literal.negated() }, miss * rival));
            }
            (granted[literal.column], misses[literal.column]) = (Some(literal.is_on), miss);
        }
        for &row in &self.logical_rows {
            if self.rooms(row, &granted).iter().flatten().any(Rational::is_negative) {
                let terms = self.program.row_terms(row);
                let total: f64 = terms.iter().map(|term| misses[term.column]).sum();
                for term in terms.iter().filter(|term| misses[term.column] > 0.0) {
                    let (literal, miss) = (
                        Literal { column: term.column, is_on: granted[term.column] == Some(true) },
                        misses[term.column],
                    );
                    // The second part lets the greater of two rivals be tried first.
                    clashes.push((literal, miss * (total - miss) + miss * f64::EPSILON.sqrt()));
                }
            }
        }
        highest(&clashes)
    }
}

impl Wishes {
    /// A wish that the binaries of a point do not grant, if there is one.
    pub(super) fn most_denied(&self, point: &[Rational]) -> Option<Literal> {
        let mut denied = Vec::new();
        for &(literal, miss) in &self.literals {
            let shortfall = truth(literal.negated(), point);
            if shortfall.is_positive() {
                denied.push((literal, miss * shortfall.to_f64()));
            }
        }
        highest(&denied)
    }
}

fn truth(literal: Literal, point: &[Rational]) -> Rational {
    if literal.is_on {
        point[literal.column].clone()
    } else {
        Rational::ONE - &point[literal.column]
    }
}

fn highest(scored: &[(Literal, f64)]) -> Option<Literal> {
    scored.iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|(literal, _)| *literal)
}
