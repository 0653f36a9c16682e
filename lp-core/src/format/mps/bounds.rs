//! The BOUNDS section, and the bounds that a column has without one.

use std::cmp::Ordering;

use super::fields::no_more;
use super::vectors::Vectors;
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, Side};
use crate::model::Relation::{AtLeast, AtMost, Equal};
use crate::number::Rational;

pub(super) fn read_line<'a>(
    fields: &[&'a str],
    vectors: &mut Vectors<'a>,
    draft: &mut Draft<'a>,
) -> Parsed<'a> {
    let kind = <[u8; 2]>::try_from(fields[0].as_bytes()).unwrap_or_default();
    let kind = &kind.map(|letter| letter.to_ascii_uppercase());
    let needs_value = match kind {
        b"UP" | b"LO" | b"FX" | b"UI" | b"LI" | b"SC" | b"SI" => true,
        b"FR" | b"MI" | b"PL" | b"BV" => false,
        _ => {
            let predicate =
                "is no bound type: expected UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI";
            return Err(Fault::about(fields[0], predicate));
        }
    };
    // The vector's name may be left out, and a value may stand where none is needed.
    let is_column = |name| draft.find_column(name).is_some();
    let (vector, name, value) = match fields[1..] {
        [] => return Err(Fault::at_end(fields[0], "the bound names no column")),
        [name] => (None, name, None),
        [name, value] if is_column(name) && (needs_value || !is_column(value)) => {
            (None, name, Some(value))
        }
        [name, value]
            if (needs_value || !is_column(value) && !vectors.is_first(name))
                && Side::parse(value).is_ok() =>
        {
            (None, name, Some(value))
        }
        [vector, name] => (Some(vector), name, None),
        [vector, name, value, ref rest @ ..] => {
            no_more(rest)?;
            (Some(vector), name, Some(value))
        }
    };
    // The vector's name may hold a blank, which is for the fixed layout to read.
    if !needs_value && value.is_some_and(is_column) && !is_column(name) {
        return Err(Fault::about(name, "is not a column of the COLUMNS section"));
    }
    let (below_all, above_all) =
        (Side::Infinite(Ordering::Less), Side::Infinite(Ordering::Greater));
    let is_semi = matches!(kind, b"SC" | b"SI");
    // CPLEX writes a semi-continuous variable without an upper bound as 1e20.
    let is_open = |word| {
        is_semi
            && literal::finite(word)
                .is_ok_and(|value| value > 0 && literal::is_infinite_to_others(&value))
    };
    let side =
        value.map(|word| if is_open(word) { Ok(above_all.clone()) } else { draft.side(word) });
    let (first, second) = match (kind, side.transpose()?) {
        (b"FR", _) => ((AtLeast, below_all), Some(above_all)),
        (b"BV", _) => ((AtLeast, Side::Finite(Rational::ZERO)), Some(Side::Finite(Rational::ONE))),
        (b"MI", _) => ((AtLeast, below_all), None),
        (b"PL", _) => ((AtMost, above_all), None),
        (_, None) => return Err(Fault::about(name, "is followed by no value")),
        (b"UP" | b"UI" | b"SC" | b"SI", Some(value)) => ((AtMost, value), None),
        (b"LO" | b"LI", Some(value)) => ((AtLeast, value), None),
        (_, Some(value)) => ((Equal, value), None),
    };
    if vectors.counts(vector, draft) {
        if is_semi {
            draft
                .find_column(name)
                .ok_or_else(|| Fault::about(name, "is not a column of the COLUMNS section"))?;
            draft.constructs.semi_continuous.push(name);
        }
        let column = draft.find_column(name).unwrap_or_else(|| {
            draft.warn(
                name,
                "is not a column of the COLUMNS section, so it is added with no entries",
            );
            draft.column(name)
        });
        draft.program.columns[column].integer |= matches!(kind, b"BV" | b"LI" | b"UI" | b"SI");
        for (relation, side) in [first].into_iter().chain(second.map(|side| (AtMost, side))) {
            draft.bound(column, relation, side, name)?;
        }
    }
    Ok(())
}

/// Both rules are those of CPLEX.
pub(super) fn settle_defaults(marked: &[usize], draft: &mut Draft<'_>) {
    for &column in marked {
        if !draft.is_bounded(column) {
            draft.program.columns[column].bounds.upper = Some(Rational::ONE);
        }
    }
    for (column, place) in draft.below_default() {
        let column = &mut draft.program.columns[column];
        (column.bounds.lower, column.lower_by_default) = (None, false);
        let predicate = "has a negative upper bound and no lower bound, so its lower bound \
                             is minus infinity rather than 0";
        draft.warn(place, predicate);
    }
}
