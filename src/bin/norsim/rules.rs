//! `norsim rules`.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use norsim::Rule;

pub fn run() -> Result<ExitCode, Box<dyn Error>> {
    let mut out = io::stdout().lock();
    for rule in Rule::all() {
        writeln!(out, "{:<22} {:<8} {}", rule.name, rule.severity, rule.meaning)?;
    }
    Ok(ExitCode::SUCCESS)
}
