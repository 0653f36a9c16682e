//! More than one answer: soft constraints, the next best solutions, and conflicts that fit a screen.

mod conflicts;
mod enumerated;
mod next_best;
mod soft;
