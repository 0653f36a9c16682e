//! The `SOS` section: `name: S1 :: x:1 y:2`.

use super::cursor::Cursor;
use super::expression::Scanner;
use crate::format::constructs::OrderedSet;
use crate::format::fault::Parsed;

impl<'a> Scanner<'a> {
    /// Reads a set, if one begins here.
    pub(super) fn ordered_set(&mut self) -> Option<Parsed<'a>> {
        Some(heading(&mut self.cursor)?.and_then(|set| self.members(set)))
    }

    fn members(&mut self, mut set: OrderedSet<'a>) -> Parsed<'a> {
        while heading(&mut { self.cursor }).is_none() {
            let mut ahead = self.cursor;
            let Some((name, (is_negative, weight))) = member_name(&mut ahead).zip(ahead.side())
            else {
                break;
            };
            // `Bounds: 0 <= x` begins like a member.
            if { ahead }.relation().is_some() {
                break;
            }
            let weight = self.draft.number(weight)?;
            set.members.push((name, if is_negative { -weight } else { weight }));
            self.cursor = ahead;
        }
        if self.next_section().is_none() && heading(&mut { self.cursor }).is_none() {
            return Err(self.cursor.unexpected("a member of the SOS with its weight, as in `x:1`"));
        }
        self.draft.constructs.sets.push(set);
        Ok(())
    }
}

/// Takes any label, the type and `::`.
fn heading<'a>(cursor: &mut Cursor<'a>) -> Option<Parsed<'a, OrderedSet<'a>>> {
    let mut labelled = *cursor;
    let label = labelled.label();
    [(*cursor, None), (labelled, label)].into_iter().find_map(|(mut ahead, label)| {
        let set = OrderedSet::of_type(ahead.name()?, label).filter(|_| ahead.take("::"))?;
        *cursor = ahead;
        Some(set)
    })
}

/// Takes a name and its colon. The name may hold any mark, a colon too.
fn member_name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let word = { *cursor }.until(&[]);
    let name = word
        .rsplit_once(':')
        .filter(|(_, weight)| !weight.contains(']'))
        .map_or(word, |(name, _)| name);
    (!name.is_empty() && cursor.take(name) && cursor.take(":")).then_some(name)
}
