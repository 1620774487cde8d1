//! Waveform files, read as a stream of value changes.
//!
//! `wellen` is not used: it holds the time of every step of an FST file in memory, prints to
//! standard output, and panics on a malformed vector.

mod fst;
mod vcd;
mod words;

use std::fs::File;
use std::io::{self, BufRead, BufReader};

use flate2::bufread::MultiGzDecoder;
use indicatif::ProgressBar;

use super::{Error, Request};
use crate::time::{self, Ps};

/// A net or a variable. Several names may share one.
pub(super) type SignalId = usize;

/// A name that the file gives to a signal of one or more bits.
#[derive(Debug)]
pub(super) struct Variable {
    /// Dotted, from the top.
    pub scope: String,
    /// With the index of a single bit, `lad[2]`, but without a vector's range.
    pub name: String,
    pub width: u32,
    /// The index of the rightmost bit.
    pub lowest: u32,
    pub signal: SignalId,
}

impl Variable {
    /// `declared` is a name and perhaps a range: `a [22:1]`.
    fn new(scopes: &[String], declared: &str, width: u32, signal: SignalId) -> Variable {
        let declared = declared.trim_start_matches('\\').replace(" [", "[");
        let (name, lowest) = match split_range(&declared) {
            Some((name, left, right)) => (name, left.min(right)),
            None => (declared.as_str(), 0),
        };
        Variable { scope: scopes.join("."), name: name.into(), width, lowest, signal }
    }

    pub(super) fn path(&self) -> String {
        match self.scope.as_str() {
            "" => self.name.clone(),
            scope => format!("{scope}.{}", self.name),
        }
    }
}

/// Takes `a[22:1]` apart.
pub(super) fn split_range(text: &str) -> Option<(&str, u32, u32)> {
    let (name, range) = text.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = range.split_once(':')?;
    Some((name, left.parse().ok()?, right.parse().ok()?))
}

/// The low 64 bits of a signal, coded as in [`Pins`](crate::Pins).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    pub levels: u64,
    pub unknown: u64,
}

impl Value {
    /// Reads digits such as `10xz`, with the further levels of VHDL.
    #[inline]
    fn parse(digits: &[u8]) -> Option<Value> {
        let mut value = Value::extension(*digits.first()?)?;
        for &digit in digits {
            let (level, unknown) = Value::digit(digit)?;
            value.levels = value.levels << 1 | u64::from(level);
            value.unknown = value.unknown << 1 | u64::from(unknown);
        }
        Some(value)
    }

    /// What stands to the left of the first digit: X or Z after their like, or else zeros.
    #[inline]
    fn extension(first: u8) -> Option<Value> {
        let (level, unknown) = Value::digit(first)?;
        let all = |bit| if bit { u64::MAX } else { 0 };
        Some(Value { levels: all(level && unknown), unknown: all(unknown) })
    }

    #[inline]
    fn digit(digit: u8) -> Option<(bool, bool)> {
        match digit {
            b'0' | b'1' => Some((digit == b'1', false)),
            b'l' | b'L' => Some((false, false)),
            b'h' | b'H' => Some((true, false)),
            b'z' | b'Z' => Some((false, true)),
            b'x' | b'X' | b'u' | b'U' | b'w' | b'W' | b'-' => Some((true, true)),
            _ => None,
        }
    }
}

/// Receives a file's changes, in order of time.
pub(super) trait Listener {
    /// Whether the changes of a signal are of any use.
    fn wants(&self, signal: SignalId) -> bool;
    /// The changes that follow happen at a later moment. Returns whether to read on.
    fn advance(&mut self, now: Ps) -> Result<bool, Error>;
    fn change(&mut self, signal: SignalId, value: Value);
}

/// The length of a file's unit of time.
#[derive(Clone, Copy)]
struct Timescale {
    femtoseconds: u64,
}

impl Timescale {
    #[inline]
    fn to_ps(self, ticks: u64) -> Option<Ps> {
        let ps = match self.femtoseconds / 1000 {
            0 => ticks / (1000 / self.femtoseconds),
            scale => ticks.checked_mul(scale)?,
        };
        Some(time::from_caller(ps)).filter(|&now| now as u64 == ps)
    }
}

enum Body {
    Vcd(vcd::Body),
    Fst(Box<fst::Body>),
}

/// An open file whose declarations have been read.
pub(super) struct Recording {
    pub variables: Vec<Variable>,
    /// What a logic analyser says of itself.
    pub sample_period: Option<Ps>,
    timescale: Timescale,
    body: Body,
}

impl Recording {
    /// Tells the format from the contents. `progress` follows the reading.
    pub(super) fn open(request: &Request, progress: &ProgressBar) -> Result<Recording, Error> {
        const GZIP: u8 = 0x1F;
        let file = File::open(&request.file).map_err(Error::Read)?;
        progress.set_length(file.metadata().map_err(Error::Read)?.len());
        let mut input = BufReader::new(file);
        let mut recording = match input.fill_buf().map_err(Error::Read)?.first().copied() {
            Some(fst::HEADER | fst::WRAPPER) => fst::open(input.into_inner(), progress.clone()),
            Some(GZIP) => vcd::open(Box::new(MultiGzDecoder::new(progress.wrap_read(input)))),
            _ => vcd::open(Box::new(progress.wrap_read(input))),
        }?;
        if let Some(unit) = request.timescale {
            recording.timescale.femtoseconds = (unit.max(1) as u64).saturating_mul(1000);
        }
        Ok(recording)
    }

    /// Plays the changes. Returns a remark if the file's end is suspect.
    pub(super) fn play(self, listener: &mut impl Listener) -> Result<Option<&'static str>, Error> {
        match self.body {
            Body::Vcd(body) => body.play(self.timescale, listener),
            Body::Fst(body) => body.play(self.timescale, listener).map(|()| None),
        }
    }
}

fn read_error(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Error::Malformed("the file is cut short".into()),
        _ => Error::Read(error),
    }
}
