//! The language of `lp!` and `lp_const!`, as a strict user's crate sees it.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, unused_qualifications, unused_results)]

mod blocks;
mod cases;
mod choices;
mod claims;
mod classics;
mod constant;
mod data;
mod faults;
mod functions;
mod hygiene;
mod interface;
mod keys;
mod logic;
mod naming;
mod objectives;
mod parts;
mod results;
mod rust_code;
mod slices;
mod soft;
mod textbook;

use inline_lp::Rational;

/// A fraction such as `"7/3"`.
fn exactly(text: &str) -> Rational {
    text.parse().unwrap()
}
