//! `norsim flags`: where the kit is, in each simulator's terms.

use std::error::Error;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    tool: Tool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Tool {
    /// Sources and library; --timing or --no-timing is left to you
    Verilator,
    /// Icarus Verilog's compiler
    Iverilog,
    /// Icarus Verilog's simulator
    Vvp,
}

const STATIC_LIBRARY: &str = "libnorsim.a";

pub fn run(args: Args) -> Result<ExitCode, Box<dyn Error>> {
    let Kit { hdl, lib } = Kit::locate()?;
    let (hdl, lib) = (hdl.display(), lib.display());
    let flags = match args.tool {
        // The shims have a time scale, which must not become an error for modules without one.
        Tool::Verilator => format!(
            "-y {hdl} --timescale 1ns/1ps -Wno-TIMESCALEMOD {lib}/{STATIC_LIBRARY} \
             -LDFLAGS -Wl,--gc-sections -LDFLAGS -ldl"
        ),
        Tool::Iverilog => format!("-g2012 -y {hdl} -Y .sv -I {hdl}"),
        Tool::Vvp => format!("-m {lib}/libnorsim.so"),
    };
    writeln!(io::stdout(), "{flags}")?;
    Ok(ExitCode::SUCCESS)
}

struct Kit {
    hdl: PathBuf,
    lib: PathBuf,
}

impl Kit {
    /// Beside the command: in an installed kit, or in the build folder of a checkout.
    fn locate() -> Result<Kit, Box<dyn Error>> {
        let command = std::env::current_exe()?.canonicalize()?;
        let folder = command.parent().unwrap_or(Path::new("/"));
        let prefix = folder.parent().unwrap_or(folder);
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
        let candidates = [
            Kit { hdl: prefix.join("share/norsim/hdl"), lib: prefix.join("lib") },
            Kit { hdl: checkout.join("hdl"), lib: folder.join("deps") },
        ];
        let whole = |kit: &Kit| kit.hdl.is_dir() && kit.lib.join(STATIC_LIBRARY).is_file();
        candidates.into_iter().find(whole).ok_or_else(|| {
            let prefix = prefix.display();
            format!(
                "the libraries and HDL files are not beside this command, as `cargo install` \
                 brings only that; run `make install PREFIX={prefix}` in a checkout of norsim"
            )
            .into()
        })
    }
}
