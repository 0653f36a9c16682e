//! The members of a conflict as lines of text, shortened to about a screen.

use std::collections::HashMap;
use std::fmt;

use super::logical::confining_calls;
use super::member::Member;
use crate::model::{Algebra, Call, Content, Figure, Formula, Location};

/// A conflict within both of these is printed in full.
const MOST_LINES: usize = 16;
const MOST_BYTES: usize = 2000;
/// A family with more members than this becomes one line, which shows this many keys.
const KEYS_SHOWN: usize = 3;
/// What is kept of a long row, in characters from its start and from its end.
const HEAD: usize = 44;
const TAIL: usize = 24;

struct Line {
    member: Member,
    name: String,
    algebra: String,
    remark: &'static str,
    location: Option<Location>,
}

impl Line {
    fn of(member: Member, content: &Content, confining: &[Call]) -> Self {
        let names = content.names();
        let (name, algebra, remark, location) = match member {
            Member::Row(row) => (
                content.row_name(row).into_owned(),
                Algebra { content, row }.to_string(),
                "",
                names.rows.location(row),
            ),
            Member::Bound(index, side) => {
                let (column, name) = (&content.program.columns[index], content.column_name(index));
                let bound = column.bounds.toward(side).expect("a member is a bound that exists");
                let algebra =
                    format!("{name} {} {}", if side.is_gt() { "<=" } else { ">=" }, Figure(bound));
                let remark = if side.is_lt() && column.lower_by_default {
                    " (the default bound)"
                } else {
                    " (bound)"
                };
                (name.into_owned(), algebra, remark, names.columns.location(index))
            }
            Member::Domain(number) => {
                let algebra = Formula::new(content, &confining[number].0).to_string();
                (
                    "piecewise".to_owned(),
                    algebra,
                    " (its argument lies between its first and last point)",
                    None,
                )
            }
        };
        Self { member, name, algebra, remark, location }
    }

    /// The label, and the key that follows it. A name from a file has its key in trailing digits.
    fn label_and_key(&self) -> (&str, &str) {
        let name = &self.name;
        let start = match name.find(['[', '(', '#']) {
            Some(start) => start,
            None => name
                .trim_end_matches(|letter: char| letter.is_ascii_digit() || "_.,".contains(letter))
                .len(),
        };
        name.split_at(start)
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, algebra: &str) -> fmt::Result {
        match self.member {
            Member::Row(_) => write!(f, "\n    {}: {algebra}", self.name)?,
            Member::Bound(..) | Member::Domain(_) => write!(f, "\n    {algebra}{}", self.remark)?,
        }
        self.write_location(f)
    }

    fn write_location(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.iter().try_for_each(|location| write!(f, "    at {location}"))
    }
}

/// Writes each line after a line break.
pub(super) fn write_members(
    f: &mut fmt::Formatter<'_>,
    content: &Content,
    members: &[Member],
) -> fmt::Result {
    let confining = confining_calls(content);
    let lines: Vec<Line> =
        members.iter().map(|&member| Line::of(member, content, &confining)).collect();
    let bytes: usize = lines.iter().map(|line| line.algebra.len()).sum();
    if f.alternate() || lines.len() <= MOST_LINES && bytes <= MOST_BYTES {
        return lines.iter().try_for_each(|line| line.write(f, &line.algebra));
    }
    let families = families(&lines);
    let lines_in_full: usize = families
        .iter()
        .map(|family| if family.len() > KEYS_SHOWN { 1 } else { family.len() })
        .sum();
    let most_in_full = if lines_in_full <= MOST_LINES { KEYS_SHOWN } else { 1 };
    for family in families.iter().take(MOST_LINES) {
        if family.len() > most_in_full {
            write_family(f, family)?;
        } else {
            family.iter().try_for_each(|line| line.write(f, &cut_short(&line.algebra)))?;
        }
    }
    let left_out: usize = families.iter().skip(MOST_LINES).map(Vec::len).sum();
    if left_out > 0 {
        write!(f, "\n    and {left_out} more")?;
    }
    Ok(())
}

/// The lines that share a label, a place in the source and, if they are bounds, a side.
fn families(lines: &[Line]) -> Vec<Vec<&Line>> {
    let (mut families, mut places): (Vec<Vec<&Line>>, _) = (Vec::new(), HashMap::new());
    for line in lines {
        let side = match line.member {
            Member::Bound(_, side) => side as i8,
            Member::Row(_) | Member::Domain(_) => 0,
        };
        let mark = (
            line.label_and_key().0,
            line.location.map(|location| (location.file, location.line)),
            side,
        );
        let place = *places.entry(mark).or_insert(families.len());
        families.resize_with(families.len().max(place + 1), Vec::new);
        families[place].push(line);
    }
    families
}

fn write_family(f: &mut fmt::Formatter<'_>, family: &[&Line]) -> fmt::Result {
    let first = family[0];
    let kind = match first.member {
        Member::Row(_) => "constraints",
        Member::Bound(_, side) if side.is_gt() => "upper bounds",
        Member::Bound(..) => "lower bounds",
        Member::Domain(_) => "functions",
    };
    let label = Some(first.label_and_key().0.trim_end())
        .filter(|label| !label.is_empty())
        .unwrap_or("unlabelled");
    let mut keys: Vec<&str> =
        family.iter().take(KEYS_SHOWN).map(|line| line.label_and_key().1).collect();
    keys.extend((family.len() > KEYS_SHOWN).then_some("..."));
    write!(
        f,
        "\n    {label}: {} {kind}, for {}; the first is {}",
        family.len(),
        keys.join(", "),
        cut_short(&first.algebra)
    )?;
    first.write_location(f)
}

/// Leaves out the middle of a long row, between terms where it can.
fn cut_short(algebra: &str) -> String {
    let starts: Vec<usize> = algebra.char_indices().map(|(start, _)| start).collect();
    if starts.len() <= 3 * (HEAD + TAIL) / 2 {
        return algebra.to_owned();
    }
    let (head, tail) = (&algebra[..starts[HEAD]], &algebra[starts[starts.len() - TAIL]..]);
    let head_end = head.rfind(" + ").max(head.rfind(" - ")).map_or(head.len(), |sign| sign + 2);
    let tail_start =
        [" + ", " - ", " <= ", " >= ", " == "].iter().filter_map(|sign| tail.find(sign)).min();
    format!("{} ...{}", &head[..head_end], &tail[tail_start.unwrap_or(0)..])
}
