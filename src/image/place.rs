//! From a file's addresses to the chip's offsets.

use std::collections::BTreeMap;

use super::error::{Cause, Fault};
use super::record::{Record, Source};
use super::{ERASED, Segment, Target};

pub(super) fn raw(bytes: Vec<u8>, target: &Target, offset: Option<u32>) -> Result<Segment, Cause> {
    let offset = match offset {
        Some(offset) => resolve_offset(offset, target)?,
        None if target.top_of_memory => (target.size as usize).saturating_sub(bytes.len()) as u32,
        None => 0,
    };
    let room = target.size - offset;
    if bytes.len() > room as usize {
        return Err(Cause::RawTooLong { length: bytes.len(), offset, room, target: *target });
    }
    Ok(Segment { offset, bytes })
}

pub(super) fn records(
    source: Source,
    target: &Target,
    offset: Option<u32>,
) -> Result<Vec<Segment>, Fault> {
    let mapping = match offset {
        Some(offset) => {
            Mapping::Moved { offset: resolve_offset(offset, target)?, lowest: lowest(source)? }
        }
        None => Mapping::AsAddressed,
    };
    let mut pieces = Pieces::default();
    for_each_with_data(source, |record| {
        let start = mapping.place(&record, target).map_err(|cause| cause.at(record.line))?;
        pieces.insert(start, record.bytes).map_err(|Clash { offset, old, new }| {
            let first_line = first_line_at(offset, source, mapping, target);
            Cause::Conflict { offset, old, new, first_line }.at(record.line)
        })
    })?;
    if pieces.0.is_empty() {
        return Err(Cause::NoData.into());
    }
    Ok(pieces.into_segments())
}

/// Turns big-endian words into the chip's order. Half a word is first completed with FFh.
pub(super) fn swap_words(segment: &mut Segment) {
    if !segment.offset.is_multiple_of(2) {
        segment.offset -= 1;
        segment.bytes.insert(0, ERASED);
    }
    segment.bytes.resize(segment.bytes.len().next_multiple_of(2), ERASED);
    segment.bytes.chunks_mut(2).for_each(<[u8]>::reverse);
}

/// The offset that `address` stands for, be it an offset already or a CPU address.
fn chip_offset(address: u64, target: &Target) -> Option<u32> {
    let address = u32::try_from(address).ok()?;
    if address < target.size {
        return Some(address);
    }
    address.checked_sub(target.size.wrapping_neg()).filter(|_| target.top_of_memory)
}

fn resolve_offset(offset: u32, target: &Target) -> Result<u32, Cause> {
    chip_offset(offset.into(), target).ok_or(Cause::OffsetOutside { offset, target: *target })
}

/// A record without data says nothing, wherever it points.
fn for_each_with_data(
    source: Source,
    mut visit: impl FnMut(Record) -> Result<(), Fault>,
) -> Result<(), Fault> {
    source(&mut |record| if record.bytes.is_empty() { Ok(()) } else { visit(record) })
}

fn lowest(source: Source) -> Result<u64, Fault> {
    let mut lowest = u64::MAX;
    for_each_with_data(source, |record| {
        lowest = lowest.min(record.address);
        Ok(())
    })?;
    Ok(lowest)
}

fn first_line_at(offset: u32, source: Source, mapping: Mapping, target: &Target) -> Option<usize> {
    let mut first = None;
    // A fault further on in the file is not the one being reported.
    let _ = for_each_with_data(source, |record| {
        let start = mapping.place(&record, target)?;
        if (start..start + record.bytes.len() as u32).contains(&offset) {
            first = first.or(record.line);
        }
        Ok(())
    });
    first
}

#[derive(Clone, Copy)]
enum Mapping {
    AsAddressed,
    Moved { lowest: u64, offset: u32 },
}

impl Mapping {
    /// The offset of a record's first byte, if all of its bytes lie in the chip.
    fn place(self, record: &Record, target: &Target) -> Result<u32, Cause> {
        let start = match self {
            Self::AsAddressed => chip_offset(record.address, target).map(u64::from),
            Self::Moved { lowest, offset } => (record.address - lowest).checked_add(offset.into()),
        };
        let room = start.map_or(0, |start| u64::from(target.size).saturating_sub(start));
        if record.bytes.len() as u64 <= room {
            return Ok(target.size - room as u32);
        }
        let (address, target) = (record.address.saturating_add(room), *target);
        Err(match self {
            Self::AsAddressed => Cause::AddressOutside { address, target },
            Self::Moved { lowest, offset } => {
                Cause::MovedOutside { address, lowest, offset, target }
            }
        })
    }
}

/// The bytes placed so far, by offset. Pieces may touch, but never overlap.
#[derive(Default)]
struct Pieces(BTreeMap<u32, Vec<u8>>);

/// Two values for one byte.
struct Clash {
    offset: u32,
    old: u8,
    new: u8,
}

impl Pieces {
    fn insert(&mut self, mut offset: u32, mut bytes: &[u8]) -> Result<(), Clash> {
        while !bytes.is_empty() {
            let next = self.0.range(offset + 1..).next();
            let room = next.map_or(usize::MAX, |(start, _)| (start - offset) as usize);
            let (now, later) = bytes.split_at(bytes.len().min(room));
            self.insert_below_next(offset, now)?;
            (offset, bytes) = (offset + now.len() as u32, later);
        }
        Ok(())
    }

    /// Inserts bytes that end before any piece that starts above `offset`.
    fn insert_below_next(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Clash> {
        let below = self.0.range_mut(..=offset).next_back();
        let reaching = below.filter(|(start, piece)| (offset - **start) as usize <= piece.len());
        let Some((start, piece)) = reaching else {
            self.0.insert(offset, bytes.to_vec());
            return Ok(());
        };
        let present = &piece[(offset - start) as usize..];
        if let Some(at) = present.iter().zip(bytes).position(|(old, new)| old != new) {
            return Err(Clash { offset: offset + at as u32, old: present[at], new: bytes[at] });
        }
        let fresh = bytes.get(present.len()..).unwrap_or_default();
        piece.extend_from_slice(fresh);
        Ok(())
    }

    fn into_segments(self) -> Vec<Segment> {
        let mut segments: Vec<Segment> = Vec::new();
        for (offset, bytes) in self.0 {
            match segments.last_mut() {
                Some(last) if last.offset + last.bytes.len() as u32 == offset => {
                    last.bytes.extend(bytes);
                }
                _ => segments.push(Segment { offset, bytes }),
            }
        }
        segments
    }
}
