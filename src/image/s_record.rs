//! Motorola S-records.

use std::io::{self, Write};

use super::error::{Cause, Fault};
use super::record::{Dump, Ending, Record, Sink, hex_digit, push_hex, read_lines};

pub(super) fn read(text: &[u8], sink: Sink) -> Result<(), Fault> {
    let mut data_records = 0;
    let mut buffer = Vec::new();
    read_lines(text, "S9030000FC", |number, line| {
        let (kind, address, bytes) = parse(line, &mut buffer).map_err(|cause| cause.at(number))?;
        match kind {
            0 => {
                data_records = 0;
                Ok(Ending::MoreMustFollow)
            }
            1..=3 => {
                data_records += 1;
                sink(Record { line: Some(number), address, bytes })?;
                Ok(Ending::MoreMustFollow)
            }
            // A tool that knows no S6 lets the count of S5 wrap around.
            5 | 6 if address != data_records && address != data_records % (1 << 16) => {
                Err(Cause::RecordCount { stated: address, seen: data_records }.at(number))
            }
            // srec_cat writes no end record unless it has a start address to put there.
            5 | 6 => Ok(Ending::MayEnd),
            _ => Ok(Ending::MustEnd),
        }
    })
}

/// The type, the address and the data of a record.
fn parse<'a>(line: &[u8], bytes: &'a mut Vec<u8>) -> Result<(u8, u64, &'a [u8]), Cause> {
    let syntax = || Cause::syntax(line, "an S-record");
    let [b'S' | b's', kind @ b'0'..=b'9', digits @ ..] = line else {
        return Err(syntax());
    };
    let kind = kind - b'0';
    bytes.clear();
    for pair in digits.chunks(2) {
        let byte = pair.iter().try_fold(0, |byte, &digit| Some(byte << 4 | hex_digit(digit)?));
        bytes.push(byte.ok_or_else(syntax)?);
    }
    let [count, fields @ .., stated] = bytes.as_slice() else {
        return Err(Cause::RecordLength);
    };
    if digits.len() != 2 + 2 * usize::from(*count) {
        return Err(Cause::RecordLength);
    }
    let computed = checksum(&bytes[..bytes.len() - 1]);
    if computed != *stated {
        return Err(Cause::Checksum { stated: *stated, computed });
    }
    let address_bytes = match kind {
        0 | 1 | 5 | 9 => 2,
        2 | 6 | 8 => 3,
        3 | 7 => 4,
        _ => return Err(Cause::RecordType(format!("S{kind}"))),
    };
    let (address, data) = fields.split_at_checked(address_bytes).ok_or(Cause::RecordLength)?;
    // The checksum leaves out the type, so this is all that tells S9 from a damaged S1.
    if kind >= 5 && !data.is_empty() {
        return Err(Cause::RecordLength);
    }
    Ok((kind, address.iter().fold(0, |high, &low| high << 8 | u64::from(low)), data))
}

fn checksum(bytes: &[u8]) -> u8 {
    !bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}

pub(super) fn write(out: &mut dyn Write, dump: &Dump) -> io::Result<()> {
    let mut put = |kind: &[u8], address: &[u8], data: &[u8]| {
        let count = (address.len() + data.len() + 1) as u8;
        let fields = [&[count], address, data].concat();
        let mut line = kind.to_vec();
        push_hex(&mut line, fields.iter().copied().chain([checksum(&fields)]));
        line.push(b'\n');
        out.write_all(&line)
    };
    put(b"S0", &[0; 2], dump.target.part.as_bytes())?;
    dump.for_each_row(|address, row| put(b"S3", &address.to_be_bytes(), row))?;
    put(b"S7", &[0; 4], &[])
}
