//! GTKWave's FST files, read one block at a time by `fst-reader`.
//!
//! That library trusts its input, so sizes are checked before it allocates by them, and its panics
//! are turned into errors.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::panic::{self, AssertUnwindSafe};

use flate2::read::GzDecoder;
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, ReadSignalsError,
};
use indicatif::ProgressBar;

use super::{Error, Listener, Recording, Timescale, Value, Variable, read_error};

// The kinds of block.
pub(super) const HEADER: u8 = 0;
const CHANGES: [u8; 3] = [1, 5, 8];
const GEOMETRY: u8 = 3;
const HIERARCHY: [u8; 3] = [4, 6, 7];
/// The whole file, compressed once more.
pub(super) const WRAPPER: u8 = 254;

/// No block grows more than this when it is unpacked; it is the limit of Deflate.
const MOST_EXPANSION: u64 = 1032;

pub(super) struct Body {
    reader: FstReader<BufReader<File>>,
    signals: usize,
    progress: ProgressBar,
}

pub(super) fn open(mut file: File, progress: ProgressBar) -> Result<Recording, Error> {
    if read_at(&mut file, 0)? == [WRAPPER] {
        file = unwrap(file).map_err(read_error)?;
    }
    check_blocks(&mut file)?;
    file.rewind().map_err(Error::Read)?;
    guarded(|| {
        let mut reader = FstReader::open(BufReader::new(file)).map_err(damaged)?;
        let (mut variables, mut scopes) = (Vec::new(), Vec::new());
        let declare = |entry| match entry {
            FstHierarchyEntry::Scope { name, .. } => scopes.push(name),
            FstHierarchyEntry::UpScope => drop(scopes.pop()),
            FstHierarchyEntry::Var { tpe, name, length: width @ 1.., handle, .. }
                if !tpe.is_real() =>
            {
                variables.push(Variable::new(&scopes, &name, width, handle.get_index()));
            }
            _ => {}
        };
        reader.read_hierarchy(declare).map_err(damaged)?;
        let exponent = u32::try_from(i32::from(reader.get_header().timescale_exponent) + 15);
        let femtoseconds = exponent.ok().and_then(|exponent| 10u64.checked_pow(exponent));
        let femtoseconds = femtoseconds.ok_or_else(|| damaged("its timescale is out of range"))?;
        let signals = variables.iter().map(|variable| variable.signal + 1).max().unwrap_or(0);
        let body = super::Body::Fst(Box::new(Body { reader, signals, progress }));
        Ok(Recording {
            variables,
            sample_period: None,
            timescale: Timescale { femtoseconds },
            body,
        })
    })
}

impl Body {
    pub(super) fn play(
        mut self,
        timescale: Timescale,
        listener: &mut impl Listener,
    ) -> Result<(), Error> {
        const STEPS_PER_UPDATE: u64 = 4096;
        let header = self.reader.get_header();
        self.progress.set_length(header.end_time.saturating_sub(header.start_time));
        let (mut previous, mut steps) = (None, 0u64);
        let to_ps = |ticks| timescale.to_ps(ticks).ok_or_else(|| damaged("a time is too late"));
        guarded(|| {
            let wanted = (0..self.signals).filter(|&signal| listener.wants(signal));
            let filter =
                FstFilter::filter_signals(wanted.map(FstSignalHandle::from_index).collect());
            // An `Err(None)` stops the reading at the listener's wish.
            let played = self.reader.read_signals(&filter, |ticks, handle, value| {
                if Some(ticks) < previous {
                    return Err(Some(damaged("time runs backwards")));
                }
                if previous.replace(ticks) != Some(ticks) {
                    steps += 1;
                    if steps % STEPS_PER_UPDATE == 0 {
                        self.progress.set_position(ticks.saturating_sub(header.start_time));
                    }
                    listener.advance(to_ps(ticks)?)?.then_some(()).ok_or(None)?;
                }
                if let FstSignalValue::String(digits) = value {
                    let value =
                        Value::parse(digits).ok_or_else(|| damaged("a value is not bits"))?;
                    listener.change(handle.get_index(), value);
                }
                Ok(())
            });
            match played {
                Ok(()) if Some(header.end_time) > previous => {
                    listener.advance(to_ps(header.end_time)?).map(drop)
                }
                Ok(()) | Err(ReadSignalsError::CallbackError(None)) => Ok(()),
                Err(ReadSignalsError::CallbackError(Some(error))) => Err(error),
                Err(ReadSignalsError::ReadError(error)) => Err(damaged(error)),
            }
        })
    }
}

/// Unpacks into a temporary file, where the library would unpack into memory.
fn unwrap(mut file: File) -> io::Result<File> {
    const KIND_AND_SIZES: u64 = 17;
    file.seek(SeekFrom::Start(KIND_AND_SIZES))?;
    let mut unpacked = tempfile::tempfile()?;
    io::copy(&mut GzDecoder::new(file), &mut unpacked)?;
    Ok(unpacked)
}

/// Checks that the file is whole, and that each block could hold what it claims to.
fn check_blocks(file: &mut File) -> Result<(), Error> {
    let file_end = file.metadata().map_err(Error::Read)?.len();
    let (mut position, mut has_hierarchy) = (0, false);
    while position < file_end {
        let [kind] = read_at(file, position)?;
        let start = position + 1;
        let length = u64::from_be_bytes(read_at(file, start)?);
        if length < 8 || length > file_end - start {
            break;
        }
        position = start + length;
        let mut size_at = |offset: u64| match u64::from_be_bytes(read_at(file, offset)?) {
            size if size / MOST_EXPANSION <= length => Ok(size),
            _ => Err(damaged("a block is too small for its contents")),
        };
        if CHANGES.contains(&kind) {
            // From the end: the count, packed size and size of the times, and the index's size.
            size_at(position.saturating_sub(8))?;
            let packed_times = size_at(position.saturating_sub(16))?;
            size_at(position.saturating_sub(24))?;
            size_at(position.saturating_sub(32 + packed_times))?;
        } else if kind == GEOMETRY {
            size_at(start + 8)?;
            size_at(start + 16)?;
        } else if HIERARCHY.contains(&kind) {
            size_at(start + 8)?;
            has_hierarchy = true;
        }
    }
    if position == file_end && has_hierarchy {
        return Ok(());
    }
    let unfinished = "the FST file is cut short, or the simulation ended without closing it";
    Err(Error::Malformed(unfinished.into()))
}

fn read_at<const N: usize>(file: &mut File, offset: u64) -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    file.seek(SeekFrom::Start(offset)).map_err(Error::Read)?;
    file.read_exact(&mut bytes).map_err(read_error)?;
    Ok(bytes)
}

fn damaged(why: impl ToString) -> Error {
    Error::Malformed(format!("the FST file is damaged: {}", why.to_string()))
}

/// Turns a panic into an error, without the usual report on standard error.
fn guarded<T>(read: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    panic::set_hook(report);
    result.unwrap_or_else(|cause| {
        let text = cause.downcast_ref::<String>().and_then(|text| text.lines().next());
        Err(damaged(text.or(cause.downcast_ref().copied()).unwrap_or("it cannot be unpacked")))
    })
}
