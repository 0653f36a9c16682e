//! Reading an LP file by the format's rules, and again if it has names that break them.

use super::compound::{Decision, Survey};
use super::grammar::Reader;
use super::preamble::{first_section, has_tool_header};
use crate::format::draft::Draft;
use crate::format::fault::{Parsed, Quoted};
use crate::format::name_table::NameSet;

const READ_AS_ALGEBRA: &str = "is read as algebra; if it is the name of one variable, as Gurobi \
                               and SCIP may write it, give it a bound in `Bounds`";
const READ_AS_NAME: &str = "is read as the name of one variable, as Gurobi and SCIP write it; \
                            for algebra, put blanks around each sign and number";

pub(in crate::format) fn read(text: &str) -> Parsed<'_, Draft<'_>> {
    let (start, is_from_tool) = (first_section(text), has_tool_header(text));
    let read_with = |names| Reader::new(start, names, is_from_tool).read();
    let (by_rules, has_compounds) = read_with(NameSet::default());
    if by_rules.is_ok() && !has_compounds {
        return by_rules;
    }
    let survey = Survey::of(start, is_from_tool);
    let listed_name = survey.listed_name().filter(|_| by_rules.is_err() && !is_from_tool);
    if !is_from_tool && listed_name.is_none() {
        return as_algebra(by_rules, &survey.likely_names());
    }
    let Decision { names, mut doubts } = survey.decide_for_tool();
    if names.is_empty() {
        return as_algebra(by_rules, &doubts);
    }
    match read_with(names.iter().copied().collect()).0 {
        Ok(mut draft) => {
            doubts.extend(listed_name);
            for word in doubts {
                let is_name = draft.find_column(word).is_some();
                draft.warn(word, if is_name { READ_AS_NAME } else { READ_AS_ALGEBRA });
            }
            Ok(draft)
        }
        Err(_) if by_rules.is_ok() => as_algebra(by_rules, &names),
        Err(fault) => Err(fault),
    }
}

/// Keeps the reading by the format's rules, and points out the words that may be names.
fn as_algebra<'a>(by_rules: Parsed<'a, Draft<'a>>, doubts: &[&'a str]) -> Parsed<'a, Draft<'a>> {
    match by_rules {
        Ok(mut draft) => {
            for word in doubts {
                draft.warn(word, READ_AS_ALGEBRA);
            }
            Ok(draft)
        }
        Err(fault) => Err(match doubts.iter().find(|word| fault.lies_within(word)) {
            Some(word) => fault.prefixed(format_args!("{} {READ_AS_ALGEBRA}", Quoted(word))),
            None => fault,
        }),
    }
}
