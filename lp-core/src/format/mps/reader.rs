//! Reading an MPS file line by line, and the sections that come before its rows.

use super::bounds;
use super::fields::{self, Layout, no_more};
use super::logic::LogicReader;
use super::matrix::Matrix;
use super::section::{LogicSection, Section};
use super::vectors::Vectors;
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed, Quoted};
use crate::format::sense::sense_named;
use crate::model::Sense;

#[derive(Default)]
pub(super) struct Reader<'a> {
    draft: Draft<'a>,
    matrix: Matrix<'a>,
    logic: LogicReader<'a>,
    layout: Layout,
    section: Section,
    /// The keyword of a section that still waits for its one value.
    unanswered: Option<&'a str>,
    sense: Option<Sense>,
    /// PuLP records a maximisation only in a comment.
    maximize_comment: Option<&'a str>,
    has_columns: bool,
    vectors: Vectors<'a>,
}

impl<'a> Reader<'a> {
    /// Counts the lines it has looked at in `progress`.
    pub(super) fn read(
        text: &'a str,
        layout: Layout,
        progress: &mut usize,
    ) -> Parsed<'a, Draft<'a>> {
        let mut reader = Self { layout, ..Self::default() };
        let mut fields = Vec::new();
        let mut lines = text.split('\n').inspect(|_| *progress += 1);
        while reader.section != Section::End {
            let Some(line) = lines.next() else {
                return Err(Fault::at_end(text, "the file ends without ENDATA: it is cut short"));
            };
            reader.line(line, &mut fields)?;
        }
        reader.appendix(&mut lines)?;
        reader.finish()
    }

    fn line(&mut self, line: &'a str, fields: &mut Vec<&'a str>) -> Parsed<'a> {
        fields::split_free(line, fields);
        let Some(&first) = fields.first() else { return Ok(()) };
        let is_indented = line.starts_with([' ', '\t']);
        // An indented name may begin with a comment's mark.
        let is_remark = first.starts_with(['*', '$'])
            && (!is_indented || first.len() == 1 || self.section == Section::Name);
        if is_remark {
            self.comment(line.trim_ascii(), fields);
            return Ok(());
        }
        // Only an operand of a general constraint stands alone on its line, as a keyword does.
        let is_in_general = self.section == Section::Logic(LogicSection::GeneralConstraints);
        let is_operand = is_in_general
            && self.draft.find_column(first).is_some()
            && (is_indented || Section::named(first).is_none());
        if let Some(section) = self.section.next(fields, is_indented).filter(|_| !is_operand) {
            return self.begin(section, fields);
        }
        if !is_indented && fields.len() == 1 && self.unanswered.is_none() && !is_in_general {
            return Err(Fault::about(first, "is not a section of an MPS file"));
        }
        if self.layout == Layout::Fixed && self.section != Section::Sense {
            fields::split_fixed(line, fields, &|before, field| self.is_comment(before, field))?;
        } else if let Some(count) =
            (1..fields.len()).find(|&index| self.is_comment(&fields[..index], fields[index]))
        {
            fields.truncate(count);
        }
        if fields.is_empty() { Ok(()) } else { self.data(fields) }
    }

    /// A `$` begins a comment, except where it begins a name.
    fn is_comment(&self, before: &[&str], field: &str) -> bool {
        field.starts_with('$')
            && before.len() > usize::from(matches!(self.section, Section::Rows | Section::Bounds))
            && !self.matrix.has_row(field)
            && self.draft.find_column(field).is_none()
    }

    fn comment(&mut self, line: &'a str, words: &[&str]) {
        if line.eq_ignore_ascii_case("*SENSE:Maximize") {
            self.maximize_comment = Some(line);
        }
        let is_from_glpk = matches!(words, ["*", "Format:", "Fixed" | "Free", "MPS"]);
        let is_from_lp_solve = line.starts_with("*<meta creator='lp_solve");
        self.matrix.author_adds_constant |= is_from_glpk || is_from_lp_solve;
    }

    fn begin(&mut self, section: Section, words: &[&'a str]) -> Parsed<'a> {
        if let Some(keyword) = self.unanswered {
            return Err(Fault::about(keyword, "has no value"));
        }
        let follows_columns = matches!(
            section,
            Section::RightSides
                | Section::Ranges
                | Section::Bounds
                | Section::Logic(_)
                | Section::End
        );
        if follows_columns && !self.has_columns {
            return Err(Fault::about(words[0], "must come after the ROWS and COLUMNS sections"));
        }
        if section == Section::Name && self.has_columns {
            return Err(Fault::about(words[0], "begins a second model before ENDATA"));
        }
        self.has_columns |= section == Section::Columns;
        (self.section, self.vectors, self.logic.has_heading) = (section, Vectors::default(), false);
        if matches!(section, Section::Sense | Section::ObjectiveName) {
            self.unanswered = Some(words[0]);
            if words.get(1).is_some_and(|word| !word.starts_with('$')) {
                return self.data(&words[1..2]);
            }
        }
        Ok(())
    }

    fn data(&mut self, fields: &[&'a str]) -> Parsed<'a> {
        let Self { draft, matrix, vectors, .. } = self;
        match self.section {
            Section::Rows => matrix.row(fields, draft),
            Section::Columns => matrix.column(fields, self.layout, draft),
            Section::RightSides => matrix.sides(fields, false, vectors, draft),
            Section::Ranges => matrix.sides(fields, true, vectors, draft),
            Section::Bounds => bounds::read_line(fields, vectors, draft),
            Section::Logic(section) => self.logic.line(section, fields, matrix, draft),
            Section::Unsupported(feature) => Err(Fault::unsupported(fields[0], feature)),
            Section::Sense if self.unanswered.take().is_some() => self.set_sense(fields),
            Section::ObjectiveName if self.unanswered.take().is_some() => {
                self.matrix.choose_objective(fields[0])?;
                no_more(&fields[1..])
            }
            _ => {
                let cause = format!("expected a section such as ROWS, found {}", Quoted(fields[0]));
                Err(Fault::new(fields[0], cause))
            }
        }
    }

    fn set_sense(&mut self, fields: &[&'a str]) -> Parsed<'a> {
        let sense = sense_named(fields[0])
            .ok_or_else(|| Fault::about(fields[0], "is no objective sense: expected MIN or MAX"))?;
        if self.sense.replace(sense).is_some_and(|earlier| earlier != sense) {
            return Err(Fault::about(fields[0], "contradicts an earlier OBJSENSE"));
        }
        no_more(&fields[1..])
    }

    /// Some writers put a quadratic objective after ENDATA, where it must not go unnoticed.
    fn appendix(&mut self, lines: &mut dyn Iterator<Item = &'a str>) -> Parsed<'a> {
        let words = lines.filter_map(|line| line.split_ascii_whitespace().next());
        for (index, word) in words.filter(|word| !word.starts_with(['*', '$'])).enumerate() {
            match Section::named(word) {
                Some(Section::Unsupported(feature)) => {
                    return Err(Fault::unsupported(word, feature));
                }
                Some(Section::Logic(_)) => {
                    return Err(Fault::about(word, "must come before ENDATA"));
                }
                _ => {}
            }
            if index == 0 {
                self.draft.warn(word, "and all else after ENDATA is left out");
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Parsed<'a, Draft<'a>> {
        if let (None, Some(comment)) = (self.sense, self.maximize_comment) {
            self.sense = Some(Sense::Maximize);
            self.draft.warn(comment, "makes this a maximisation; most solvers ignore that comment");
        }
        self.draft.program.sense = self.sense.unwrap_or_default();
        bounds::settle_defaults(&self.matrix.marked, &mut self.draft);
        self.matrix.finish(&mut self.draft)?;
        Ok(self.draft)
    }
}
