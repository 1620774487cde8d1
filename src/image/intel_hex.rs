//! Intel HEX.

use std::io::{self, Write};

use ihex::{ReaderError, Record as Line};

use super::error::{Cause, Fault};
use super::record::{Dump, Ending, Record, Sink, read_lines};

const END_RECORD: &str = ":00000001FF";

/// What the 16-bit address of a data record spans.
const PAGE: usize = 1 << 16;

pub(super) fn read(text: &[u8], sink: Sink) -> Result<(), Fault> {
    let mut base = 0;
    let mut segmented = false;
    read_lines(text, END_RECORD, |number, line| {
        match parse(line).map_err(|cause| cause.at(number))? {
            Line::Data { offset, value } => {
                // As on the 8086, an offset wraps around within its segment.
                let room = if segmented { PAGE - usize::from(offset) } else { PAGE };
                let (bytes, wrapped) = value.split_at(value.len().min(room));
                sink(Record { line: Some(number), address: base + u64::from(offset), bytes })?;
                sink(Record { line: Some(number), address: base, bytes: wrapped })?;
            }
            Line::ExtendedSegmentAddress(high) => (base, segmented) = (u64::from(high) << 4, true),
            Line::ExtendedLinearAddress(high) => (base, segmented) = (u64::from(high) << 16, false),
            Line::StartSegmentAddress { .. } | Line::StartLinearAddress(_) => {}
            Line::EndOfFile => return Ok(Ending::MustEnd),
        }
        Ok(Ending::MoreMustFollow)
    })
}

fn parse(line: &[u8]) -> Result<Line, Cause> {
    String::from_utf8_lossy(line).parse().map_err(|error| match error {
        ReaderError::MissingStartCode | ReaderError::ContainsInvalidCharacters => {
            Cause::syntax(line, "an Intel HEX record")
        }
        // The crate sums before it counts, and would blame a cut record on its checksum.
        ReaderError::ChecksumMismatch(computed, stated) if has_stated_length(line) => {
            Cause::Checksum { stated, computed }
        }
        ReaderError::UnsupportedRecordType(kind) => Cause::RecordType(format!("{kind:02X}h")),
        _ => Cause::RecordLength,
    })
}

fn has_stated_length(line: &[u8]) -> bool {
    let data_bytes = line.len().saturating_sub(END_RECORD.len()) / 2;
    line.to_ascii_uppercase().starts_with(format!(":{data_bytes:02X}").as_bytes())
}

pub(super) fn write(out: &mut dyn Write, dump: &Dump) -> io::Result<()> {
    let mut put =
        |line: Line| writeln!(out, "{}", line.to_record_string().map_err(io::Error::other)?);
    dump.for_each_row(|address, row| {
        let (page, offset) = ((address >> 16) as u16, address as u16);
        if offset == 0 {
            put(Line::ExtendedLinearAddress(page))?;
        }
        put(Line::Data { offset, value: row.to_vec() })
    })?;
    put(Line::EndOfFile)
}
