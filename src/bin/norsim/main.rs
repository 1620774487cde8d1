//! The `norsim` command.

fn main() {}
