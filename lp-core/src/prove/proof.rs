//! A proof as its owner holds it.

use std::fmt::{self, Debug};
use std::io::{self, ErrorKind, Read, Write};

use crate::number::Rational;
use crate::vipr::{self, ProofError};

/// A proof of a model's optimum, or that it has no solution, in the VIPR format.
///
/// [`Model::prove`](crate::Model::prove) makes one, and
/// [`Model::verify_proof`](crate::Model::verify_proof) checks it. It takes as much memory as its file.
///
/// ```
/// # use lp_core::{Model, Proof};
/// let mut model = Model::new();
/// let (x, y) = (model.add_integer("x", 0..), model.add_integer("y", 0..));
/// model.maximize(5 * x + 8 * y);
/// model.add_constraint("weight", (4 * x + 7 * y).at_most(30));
///
/// let mut file = Vec::new();
/// model.prove()?.write_vipr(&mut file)?;
///
/// let proof = Proof::read_vipr(file.as_slice())?;
/// model.verify_proof(&proof)?;
/// assert_eq!(proof.objective(), Some(&36.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Proof {
    pub(super) text: Vec<u8>,
    pub(super) objective: Option<Rational>,
}

impl Proof {
    /// The optimum that it shows, or `None` if it shows that no solution exists.
    ///
    /// VIPR has the objective's constant only in a comment, so from another program's file this
    /// comes without it.
    pub fn objective(&self) -> Option<&Rational> {
        self.objective.as_ref()
    }

    /// Writes it as a complete VIPR file, and flushes `output`.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn write_vipr(&self, mut output: impl Write) -> io::Result<()> {
        output.write_all(&self.text)?;
        output.flush()
    }

    /// Reads a complete proof in VIPR 1.0 or 1.1. Whether it holds is not checked yet.
    ///
    /// # Errors
    ///
    /// If the source fails or exceeds 4 GiB, or its text is malformed, cut short, or claims a range
    /// and states no solution.
    pub fn read_vipr(mut source: impl Read) -> Result<Self, ProofError> {
        let mut recorder = Recorder { source: &mut source, text: Vec::new() };
        let objective = vipr::skim(&mut recorder)?;
        Ok(Self { text: recorder.text, objective })
    }
}

/// What [`Proof::write_vipr`] writes, without a copy.
pub fn proof_text(proof: &Proof) -> &[u8] {
    &proof.text
}

impl Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proof")
            .field("objective", &self.objective)
            .field("bytes", &self.text.len())
            .finish()
    }
}

/// Keeps what is read through it, so that a malformed text is refused before the rest is read.
struct Recorder<'a> {
    source: &'a mut dyn Read,
    text: Vec<u8>,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.text.try_reserve(count).map_err(|_| ErrorKind::OutOfMemory)?;
        self.text.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
