//! Making a basis of statuses that were carried over from another program.

use super::factor::Floats;
use super::scaling::Matrix;
use crate::engine::sparse::{Lists, factorize};
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::Program;

/// Keeps as many of the basic columns and non-basic rows as are independent. An elimination finds
/// them: a column that gets no pivot leaves the basis, and a row that gets none enters it.
pub(crate) fn make_regular(
    program: &Program,
    basis: &mut Basis,
    budget: &Budget,
) -> Result<(), Limit> {
    let (matrix, column_count) = (Matrix::of_program(program).0, program.columns.len());
    let (mut tight_rows, mut places) = (Vec::new(), vec![0; program.rows.len()]);
    for (row, place) in places.iter_mut().enumerate() {
        if !basis.is_basic(column_count + row) {
            *place = tight_rows.len();
            tight_rows.push(row);
        }
    }
    let (mut basic_columns, mut columns) = (Vec::new(), Lists::with_capacity(tight_rows.len(), 0));
    for column in 0..column_count {
        if basis.is_basic(column) {
            for entry in matrix.columns.get(column) {
                if !basis.is_basic(column_count + entry.index) {
                    columns.push(places[entry.index], entry.value);
                }
            }
            columns.finish_list();
            basic_columns.push(column);
        }
    }
    // Empty rows or columns make the matrix square.
    let size = tight_rows.len().max(basic_columns.len());
    while columns.len() < size {
        columns.finish_list();
    }
    let factors = factorize(&Floats, &columns, size, budget)?;
    for &column in factors.spare_columns.iter().filter_map(|&place| basic_columns.get(place)) {
        basis.status[column] = Status::AtLower;
    }
    for &row in factors.spare_rows.iter().filter_map(|&place| tight_rows.get(place)) {
        basis.status[column_count + row] = Status::Basic;
    }
    Ok(())
}
