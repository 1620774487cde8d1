//! Builds the benches in `benches/hdl`, each with the same flags, and the images that they read.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const IMAGE_BYTES: u32 = 256 * 1024;

pub struct Workshop {
    folder: PathBuf,
    built: RefCell<HashSet<PathBuf>>,
}

/// A command that runs a bench, and the folder to run it in.
#[derive(Clone)]
pub struct Bench {
    pub command: Vec<String>,
    pub folder: PathBuf,
}

fn image(length: u32) -> Vec<u8> {
    (0..length).map(|offset| (offset.wrapping_mul(0x9E37_79B9) >> 24) as u8).collect()
}

fn flags(tool: &str) -> Vec<String> {
    output(Command::new(env!("CARGO_BIN_EXE_norsim")).args(["flags", tool]))
        .split_whitespace()
        .map(String::from)
        .collect()
}

pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}\n{text}");
    text
}

impl Workshop {
    pub fn new() -> Workshop {
        let workshop =
            Workshop { folder: Path::new(ROOT).join("build/bench"), built: RefCell::default() };
        fs::create_dir_all(&workshop.folder).unwrap();
        fs::write(workshop.folder.join("image.bin"), image(IMAGE_BYTES)).unwrap();
        for (name, values) in [("image8.mem", workshop.bytes()), ("image16.mem", workshop.words())]
        {
            let mut text = String::new();
            values.iter().for_each(|value| writeln!(text, "{value:x}").unwrap());
            fs::write(workshop.folder.join(name), text).unwrap();
        }
        workshop
    }

    pub fn bytes(&self) -> Vec<u32> {
        image(IMAGE_BYTES).into_iter().map(u32::from).collect()
    }

    pub fn words(&self) -> Vec<u32> {
        self.bytes().chunks(2).map(|pair| pair[0] | pair[1] << 8).collect()
    }

    /// Writes an image, and returns its name.
    pub fn image_of(&self, length: u32) -> String {
        let name = format!("image{length}.bin");
        fs::write(self.folder.join(&name), image(length)).unwrap();
        name
    }

    /// With Verilator's default optimization. `lpc_bench` is clocked from C++, without `--timing`.
    /// A setting is a parameter's value or a `+define+`.
    pub fn verilator(&self, top: &str, settings: &[&str]) -> Bench {
        let out =
            self.folder.join(format!("{top}-{}", settings.concat().replace(['=', '\'', '+'], "")));
        if self.built.borrow_mut().insert(out.clone()) {
            // The generated makefile does not relink when only the library has changed.
            let _ = fs::remove_file(out.join("Vbench"));
            let mut verilator = Command::new("verilator");
            match top {
                "lpc_bench" => verilator.args([
                    "--cc",
                    "--exe",
                    "--build",
                    "--no-timing",
                    &source("clock_loop.cpp"),
                ]),
                _ => verilator.args(["--binary", "--timing"]),
            };
            let prefix = |setting: &str| if setting.starts_with('+') { "" } else { "-G" };
            verilator
                .args(flags("verilator"))
                .args(settings.iter().map(|setting| format!("{}{setting}", prefix(setting))));
            verilator
                .args(["-j", "0", "-y", &source(""), "--prefix", "Vbench", "--Mdir"])
                .arg(&out);
            output(verilator.arg(source(&format!("{top}.sv"))));
        }
        self.bench([out.join("Vbench").display().to_string()])
    }

    pub fn icarus(&self, top: &str, parameter: &str) -> Bench {
        let out = self.folder.join(format!("{top}-{parameter}.vvp")).display().to_string();
        let mut iverilog = Command::new("iverilog");
        iverilog.args(flags("iverilog")).args(["-y", &source(""), "-o", &out]);
        output(iverilog.arg(format!("-P{top}.{parameter}")).arg(source(&format!("{top}.sv"))));
        self.bench(["vvp".into()].into_iter().chain(flags("vvp")).chain([out]))
    }

    fn bench(&self, command: impl IntoIterator<Item = String>) -> Bench {
        Bench { command: command.into_iter().collect(), folder: self.folder.clone() }
    }
}

fn source(name: &str) -> String {
    format!("{ROOT}/benches/hdl/{name}")
}
