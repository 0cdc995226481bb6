//! The tests against real databases, in one binary so that they link once.

#[macro_use]
mod database;

mod comparisons;
mod orms;
mod pitfalls;
mod queries;
mod random;
mod shop;
mod world;
