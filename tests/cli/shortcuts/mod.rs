//! The shortcuts lose nothing: `--no-shortcuts` finds the same.

mod cases;
mod modules;
mod property;
