//! The grammar of VIPR 1.0 and 1.1. No count in the text sizes an allocation.

use std::cmp::Ordering;
use std::io::Read;
use std::rc::Rc;

use super::derivation::{Derivation, Inequality, Premises, Reason};
use super::error::{ProofError, quoted};
use super::statement::Statement;
use super::words::Words;
use crate::model::{Bounds, Sense, Term};
use crate::number::Rational;

/// Gives a proof's derivations one at a time.
pub(super) struct Reader<'a> {
    words: Words<'a>,
    variables: usize,
    objective: Rc<[Term]>,
    /// The number that the next derivation gets, and how many are still to come.
    next_number: usize,
    left: usize,
}

/// A derivation as a text has it.
pub(super) struct Entry {
    pub(super) derivation: Derivation,
    pub(super) line: usize,
    /// The last derivation that may refer to it, if the text says.
    pub(super) last_use: Option<usize>,
}

impl<'a> Reader<'a> {
    /// Reads up to the first derivation.
    pub(super) fn open(source: &'a mut dyn Read) -> Result<(Statement, Self), ProofError> {
        let words = Words::new(source);
        let mut reader =
            Self { words, variables: 0, objective: Rc::new([]), next_number: 0, left: 0 };
        let statement = reader.statement()?;
        reader.next_number = statement.constraints.len();
        reader.left = reader.count_after("DER")?;
        Ok((statement, reader))
    }

    /// `None` at the end of the text.
    pub(super) fn next_entry(&mut self) -> Result<Option<Entry>, ProofError> {
        // SCIP ends some of its lines with this word.
        if self.words.next()? == b"global" && !self.words.begins_line {
            self.words.next()?;
        }
        match (self.left, self.words.last()) {
            (0, []) => return Ok(None),
            (0, _) => {
                return Err(self.words.expected("the end, as DER counts no more derivations"));
            }
            (_, []) => return Err(self.words.expected("a derivation")),
            _ => {}
        }
        let line = self.words.line;
        let derivation = Derivation { claim: self.inequality()?, reason: self.reason()? };
        let last_use = match self.words.next()? {
            b"-1" => None,
            _ => Some(self.words.last_as_natural("the index of the last use, or -1")?),
        };
        (self.next_number, self.left) = (self.next_number + 1, self.left - 1);
        Ok(Some(Entry { derivation, line, last_use }))
    }

    fn statement(&mut self) -> Result<Statement, ProofError> {
        self.words.keyword("VER")?;
        if !matches!(self.words.next()?, b"1.0" | b"1.1") {
            return Err(self.words.expected("the version 1.0 or 1.1"));
        }
        let (constant, mut names) = (self.words.constant.take(), Vec::new());
        for _ in 0..self.count_after("VAR")? {
            names.push(self.name("the name of a variable")?.to_vec());
        }
        self.variables = names.len();
        let mut is_integer = vec![false; names.len()];
        for _ in 0..self.count_after("INT")? {
            is_integer[self.index("variable", names.len())?] = true;
        }
        self.words.keyword("OBJ")?;
        let sense = match self.words.next()? {
            b"min" => Sense::Minimize,
            b"max" => Sense::Maximize,
            _ => return Err(self.words.expected("`min` or `max`")),
        };
        self.words.next()?;
        self.objective = self.terms()?.into();
        let (count, mut constraints) = (self.count_after("CON")?, Vec::new());
        self.words.natural("the count of bounds")?;
        for _ in 0..count {
            self.name("a constraint")?;
            let line = self.words.line;
            constraints.push((self.inequality()?, line));
        }
        let (range, range_line, mut solutions) = (self.range()?, self.words.line, Vec::new());
        for _ in 0..self.count_after("SOL")? {
            self.name("a solution")?;
            let line = self.words.line;
            self.words.next()?;
            solutions.push((self.terms()?, line));
        }
        let objective = Rc::clone(&self.objective);
        Ok(Statement {
            names,
            is_integer,
            sense,
            objective,
            constant,
            constraints,
            range,
            range_line,
            solutions,
        })
    }

    fn count_after(&mut self, keyword: &str) -> Result<usize, ProofError> {
        self.words.keyword(keyword)?;
        self.words.natural("a count")
    }

    fn name(&mut self, wanted: &str) -> Result<&[u8], ProofError> {
        if self.words.next()?.is_empty() {
            Err(self.words.expected(wanted))
        } else {
            Ok(self.words.last())
        }
    }

    fn index(&mut self, kind: &str, count: usize) -> Result<usize, ProofError> {
        let index = self.words.natural("an index")?;
        if index < count {
            return Ok(index);
        }
        Err(self
            .words
            .fault(format_args!("the index {index} is out of range: there is no such {kind}")))
    }

    fn range(&mut self) -> Result<Option<Bounds>, ProofError> {
        self.words.keyword("RTP")?;
        match self.words.next()? {
            b"infeas" => Ok(None),
            b"range" => Ok(Some(Bounds { lower: self.end("-inf")?, upper: self.end("inf")? })),
            _ => Err(self.words.expected("`infeas` or `range`")),
        }
    }

    fn end(&mut self, infinity: &str) -> Result<Option<Rational>, ProofError> {
        let is_finite = self.words.next()? != infinity.as_bytes();
        is_finite.then(|| self.words.last_as_number()).transpose()
    }

    fn inequality(&mut self) -> Result<Inequality, ProofError> {
        let sense = match self.words.next()? {
            b"G" => Ordering::Greater,
            b"E" => Ordering::Equal,
            b"L" => Ordering::Less,
            _ => return Err(self.words.expected("`G`, `E` or `L`")),
        };
        let side = self.words.number()?;
        let terms = match self.words.next()? {
            b"OBJ" => Rc::clone(&self.objective),
            _ => self.terms()?.into(),
        };
        Ok(Inequality { terms, sense, side })
    }

    /// The terms whose count is the last word.
    fn terms(&mut self) -> Result<Vec<Term>, ProofError> {
        let pairs = self.pairs("variable", self.variables)?;
        Ok(pairs.into_iter().map(|(column, coefficient)| Term { column, coefficient }).collect())
    }

    /// Indices with numbers, whose count is the last word. They come back in order and without zeros.
    fn pairs(&mut self, kind: &str, indices: usize) -> Result<Premises, ProofError> {
        let mut pairs = Vec::new();
        for _ in 0..self.words.last_as_natural("a count")? {
            if pairs.len() == indices {
                return Err(self.words.fault(format_args!("a list counts more than every {kind}")));
            }
            pairs.push((self.index(kind, indices)?, self.words.number()?));
        }
        pairs.sort_unstable_by_key(|(index, _)| *index);
        if let Some(twice) = pairs.windows(2).find(|two| two[0].0 == two[1].0) {
            return Err(self.words.fault(format_args!("the index {} is repeated", twice[0].0)));
        }
        pairs.retain(|(_, value)| !value.is_zero());
        Ok(pairs)
    }

    fn reason(&mut self) -> Result<Reason, ProofError> {
        self.words.keyword("{")?;
        let reason = match self.words.next()? {
            b"asm" => Reason::Assumption,
            b"sol" => Reason::Cutoff,
            b"lin" => Reason::Linear(self.premises()?),
            b"rnd" => Reason::Rounding(self.premises()?),
            b"uns" => Reason::Unsplitting([self.case()?, self.case()?]),
            _ => return Err(self.words.expected("`asm`, `lin`, `rnd`, `uns` or `sol`")),
        };
        self.words.keyword("}")?;
        Ok(reason)
    }

    fn premises(&mut self) -> Result<Premises, ProofError> {
        if let b"weak" | b"incomplete" = self.words.next()? {
            let mark = quoted(self.words.last());
            return Err(self.words.fault(format_args!(
                "a derivation is marked {mark}; only complete proofs are read, as `viprcomp` makes them"
            )));
        }
        self.pairs("earlier constraint", self.next_number)
    }

    fn case(&mut self) -> Result<(usize, usize), ProofError> {
        let mut earlier = || self.index("earlier constraint", self.next_number);
        Ok((earlier()?, earlier()?))
    }
}
