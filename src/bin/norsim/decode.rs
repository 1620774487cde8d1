//! `norsim decode`: transactions from a waveform file.

use std::error::Error;
use std::io;
use std::process::ExitCode;

pub type Args = Box<norsim::wave::Request>;

pub fn run(args: Args) -> Result<ExitCode, Box<dyn Error>> {
    let is_clean = norsim::wave::decode(&args, &mut io::stdout().lock())?;
    Ok(if is_clean { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
