//! The names in a proof, which are those of a written LP file.

use super::kind::Format;
use super::naming::Namer;
use super::sheet::Sheet;
use crate::model::{Model, NameList, Program};
use crate::vipr::Labels;

impl Model {
    /// `program` is this model's, as it is lowered.
    pub(crate) fn labels(&self, program: &Program) -> Labels {
        let (names, own) = (self.content.names(), &self.content.program);
        let (mut column_names, mut row_names) = (Namer::new(Format::Lp), Namer::new(Format::Lp));
        let with_helpers = |names: &NameList, own: usize, all: usize, stem: &str| {
            let mut names = names.clone();
            names.pad_to(own);
            (1..=all - own).for_each(|helper| names.push(format_args!("{stem}{helper}"), None));
            names
        };
        let columns =
            with_helpers(&names.columns, own.columns.len(), program.columns.len(), "helper");
        let rows = with_helpers(&names.rows, own.rows.len(), program.rows.len(), "helper_row");
        let mut columns = column_names.name_all(&columns, program.columns.len(), 'x');
        column_names.avoid_algebra(&mut columns);
        // Whether a file keeps this name depends on how it spells the numbers beside it.
        if let Some(e) = columns.iter().position(|name| name == "e")
            && let Ok(mut sheet) = Sheet::new(&self.content, Format::Lp)
        {
            columns[e] = sheet.columns.swap_remove(e).name;
        }
        Labels { columns, rows: row_names.name_all(&rows, program.rows.len(), 'c') }
    }
}
