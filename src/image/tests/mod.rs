//! Every test goes through files, as the chip does.

mod detection;
mod errors;
mod formats;
mod output;
mod properties;
mod state;
mod tools;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{ImageError, Layout, Segment, Target, load};

const LPC: Target =
    Target { part: "M50FLW040A", size: 512 << 10, word_bytes: 1, top_of_memory: true };
const X16: Target =
    Target { part: "M36W416TG", size: 2 << 20, word_bytes: 2, top_of_memory: false };

const BIOS: &str = "/usr/share/seabios/bios-256k.bin";

/// DE AD BE EF at 100h and 01 02 at 200h, in each text format.
const INTEL_HEX: &str = ":04010000DEADBEEFC3\n:020200000102F9\n:00000001FF\n";
const S_RECORDS: &str = "S1070100DEADBEEFBF\nS10502000102F5\nS9030000FC\n";
const READMEMH: &str = "@100\nDE AD BE EF\n@200\n01 02\n";

fn sample_segments() -> Vec<Segment> {
    segments(&[(0x100, &[0xDE, 0xAD, 0xBE, 0xEF]), (0x200, &[0x01, 0x02])])
}

fn segments(list: &[(u32, &[u8])]) -> Vec<Segment> {
    list.iter().map(|&(offset, bytes)| Segment { offset, bytes: bytes.to_vec() }).collect()
}

/// The array of a blank chip after loading.
fn flatten(segments: &[Segment], target: &Target) -> Vec<u8> {
    let mut array = vec![0xFF; target.size as usize];
    for Segment { offset, bytes } in segments {
        array[*offset as usize..][..bytes.len()].copy_from_slice(bytes);
    }
    array
}

fn bios() -> Vec<u8> {
    fs::read(BIOS).expect("the seabios package is installed")
}

/// A layout from options such as `format=raw,offset=100`, with the offset in hexadecimal.
fn layout(options: &str) -> Layout {
    let mut layout = Layout::default();
    for option in options.split_terminator(',') {
        match option.split_once('=').unwrap() {
            ("format", word) => layout.format = Some(word.parse().unwrap()),
            ("byte_order", word) => layout.byte_order = word.parse().unwrap(),
            ("offset", hex) => layout.offset = Some(u32::from_str_radix(hex, 16).unwrap()),
            _ => panic!("no option {option}"),
        }
    }
    layout
}

/// A directory of its own, with a space in its name.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(TempDir::with_prefix("norsim images ").unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    /// The message without the directory.
    fn message(&self, error: ImageError) -> String {
        error.to_string().replace(&format!("{}/", self.0.path().display()), "")
    }
}

fn load_as(
    name: &str,
    content: impl AsRef<[u8]>,
    target: &Target,
    options: &str,
) -> Result<Vec<Segment>, String> {
    let scratch = Scratch::new();
    load(&scratch.file(name, content), target, &layout(options)).map_err(|it| scratch.message(it))
}

fn load_path(path: impl AsRef<Path>, target: &Target) -> Result<Vec<Segment>, String> {
    load(path.as_ref(), target, &Layout::default()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused<T>(result: Result<T, impl ToString>, expected: &str) {
    let Err(message) = result.map_err(|error| error.to_string()) else {
        panic!("accepted, but expected: {expected}");
    };
    assert!(message.contains(expected), "expected: {expected}\n     got: {message}");
}
