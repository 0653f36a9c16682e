//! The solver through its public interface, against brute force and against mathematics.

mod brute_force;
mod builder;
mod certificates;
mod conflicts;
mod deadlines;
mod depth;
mod generate;
mod integers;
mod limits;
mod linear;
mod logic;
mod rational;
mod sensitivity;
mod solving_again;
mod spec;
mod strategies;
mod tableau;
mod unbounded_logic;
