//! Branching on each connected component by itself. One tree over all would repeat the work of each
//! component in every leaf of the others.
//!
//! Components share no row and no literal. So the program is infeasible if one of them is, otherwise
//! unbounded if one of them is, and otherwise its optimum is theirs side by side.

use super::incumbent::Incumbent;
use super::tree::branch;
use crate::certificate::Certificate;
use crate::engine::union_find::UnionFind;
use crate::engine::{Basis, Budget, Limit, Outcome, Solvers};
use crate::model::{Bounds, Indicator, LeftOut, Literal, Program, Term};
use crate::number::Rational;

#[derive(Clone)]
struct Component {
    /// Without the objective's constant.
    program: Program,
    left_out: Vec<LeftOut>,
    /// The index in the whole of each column.
    columns: Vec<usize>,
}

/// Leaves the incumbent with an optimum or a ray, if there is one.
pub(crate) fn branch_on_components(
    program: &Program,
    left_out: &[LeftOut],
    incumbent: &mut Incumbent,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let components = separate(program, left_out);
    if components.is_empty() || incumbent.is_settled() || incumbent.is_within_gap() {
        return branch(program, left_out, incumbent, budget);
    }
    let zeros = vec![Rational::ZERO; program.columns.len()];
    let has_start = incumbent.point().is_some();
    let mut point = incumbent.point().unwrap_or(&zeros).to_vec();
    let (mut ray, mut ending) = (None, Ok(()));
    for component in &components {
        let start = has_start.then(|| component.gather(&point));
        let (found, own_ending) = component.solve(start, incumbent.solvers, budget);
        match found.map(|found| found.certificate) {
            Some(Certificate::Unbounded { point: own_point, ray: own_ray }) => {
                component.scatter(&own_point, &mut point);
                component.scatter(&own_ray, ray.insert(zeros.clone()));
            }
            Some(Certificate::IntegerPoint { values, .. }) => {
                component.scatter(&values, &mut point)
            }
            _ if has_start => {}
            _ => return own_ending,
        }
        ending = own_ending;
        // Without a start, the point is a solution only once every component has had its turn.
        if !has_start {
            ending?;
        } else if ending.is_err() || ray.is_some() {
            break;
        }
    }
    let certificate = match ray {
        Some(ray) => Certificate::Unbounded { point, ray },
        None => Certificate::IntegerPoint { values: point, duals: Vec::new() },
    };
    incumbent.offer_and_report(&Outcome { certificate, basis: Basis::of_rows(program) }, budget)?;
    ending
}

impl Component {
    fn gather(&self, whole: &[Rational]) -> Vec<Rational> {
        self.columns.iter().map(|&column| whole[column].clone()).collect()
    }

    fn scatter(&self, own: &[Rational], whole: &mut [Rational]) {
        for (&column, value) in self.columns.iter().zip(own) {
            whole[column] = value.clone();
        }
    }

    /// Its best solution or a ray, and whether the search came to its end.
    fn solve(
        &self,
        start: Option<Vec<Rational>>,
        solvers: Solvers,
        budget: &mut Budget,
    ) -> (Option<Outcome>, Result<(), Limit>) {
        let solvers = Solvers { gap: None, on_solution: None, ..solvers };
        let mut best = Incumbent::new(&self.program, &self.left_out, solvers);
        let mut aside = budget.aside(budget.nodes_left(), u64::MAX);
        let ending = start
            .map_or(Ok(()), |start| best.offer_point(&start, None, &aside))
            .and_then(|()| branch(&self.program, &self.left_out, &mut best, &mut aside));
        budget.progress.pivots += aside.progress.pivots;
        budget.progress.nodes += aside.progress.nodes;
        (best.into_outcome(), ending)
    }
}

/// The components that have rows left out, or none if there are fewer than two. All else goes with the first.
fn separate(program: &Program, left_out: &[LeftOut]) -> Vec<Component> {
    let count = program.columns.len();
    let mut groups = UnionFind::new(count);
    let mut anchors: Vec<Option<usize>> = vec![None; program.rows.len()];
    for (row, anchor) in anchors.iter_mut().enumerate() {
        if program.rows[row].bounds != Bounds::FREE {
            *anchor = program.row_terms(row).first().map(|term| term.column);
        }
    }
    for LeftOut { indicator, .. } in left_out {
        let anchor = indicator.literals[0].column;
        anchors[indicator.row] = Some(anchor);
        for literal in &indicator.literals {
            groups.join(anchor, literal.column);
        }
    }
    for (row, anchor) in anchors.iter().enumerate() {
        let Some(anchor) = *anchor else { continue };
        for term in program.row_terms(row) {
            groups.join(anchor, term.column);
        }
    }

    let (mut number_of, mut found) = (vec![None; count], 0);
    for LeftOut { indicator, .. } in left_out {
        let number = &mut number_of[groups.first(indicator.literals[0].column)];
        if number.is_none() {
            (*number, found) = (Some(found), found + 1);
        }
    }
    if found < 2 {
        return Vec::new();
    }
    let number_of: Vec<usize> =
        (0..count).map(|column| number_of[groups.first(column)].unwrap_or(0)).collect();
    let empty = Program { sense: program.sense, ..program.empty_like() };
    let mut components =
        vec![Component { program: empty, left_out: Vec::new(), columns: Vec::new() }; found];

    let mut places = Vec::with_capacity(count);
    for (index, column) in program.columns.iter().enumerate() {
        let component = &mut components[number_of[index]];
        places.push(component.columns.len());
        component.columns.push(index);
        component.program.columns.push(column.clone());
    }
    let mut row_places = Vec::with_capacity(program.rows.len());
    for (index, row) in program.rows.iter().enumerate() {
        let part = &mut components[anchors[index].map_or(0, |anchor| number_of[anchor])].program;
        row_places.push(part.rows.len());
        // A row without an anchor has no terms, or no sides for them to matter to.
        for term in anchors[index].map_or(&[][..], |_| program.row_terms(index)) {
            part.terms.push(Term { column: places[term.column], ..term.clone() });
        }
        part.finish_row(row.relation, row.bounds.clone(), 0);
    }
    for LeftOut { indicator, sides } in left_out {
        let literals = indicator
            .literals
            .iter()
            .map(|literal| Literal { column: places[literal.column], ..*literal })
            .collect();
        components[number_of[indicator.literals[0].column]].left_out.push(LeftOut {
            indicator: Indicator { row: row_places[indicator.row], literals },
            sides: sides.clone(),
        });
    }
    components
}
