//! The files that Verilog's `$readmemh` reads: numbers, `@` addresses and comments.

use std::io::{self, Write};

use super::encoding::lines;
use super::error::{Cause, Fault, excerpt};
use super::record::{Dump, Record, Sink, hex_digit, push_hex};
use super::{ByteOrder, Target};

const WIDEST_WORD_BYTES: usize = size_of::<u64>();

#[derive(Clone, Copy)]
struct Number<'a> {
    line: usize,
    text: &'a [u8],
    digits: usize,
    /// `None` for `xx` or `zz`, which `$writememh` gives for a word that was never written.
    value: Option<u64>,
}

impl<'a> Number<'a> {
    fn parse(line: usize, text: &'a [u8]) -> Result<Self, Cause> {
        let (mut value, mut known, mut unknown) = (0, 0, 0);
        let syntax = || Cause::syntax(text, "a $readmemh number (hexadecimal, with no prefix)");
        for &byte in text {
            match byte {
                b'_' => {}
                b'x' | b'X' | b'z' | b'Z' => unknown += 1,
                _ => {
                    value = value << 4 | u64::from(hex_digit(byte).ok_or_else(syntax)?);
                    known += 1;
                }
            }
        }
        if (known == 0) == (unknown == 0) {
            return Err(syntax());
        }
        Ok(Self { line, text, digits: known + unknown, value: (known > 0).then_some(value) })
    }

    fn check_fits(&self, word_bytes: usize) -> Result<(), Fault> {
        let bits = 8 * word_bytes;
        let overflow = self.value.and_then(|value| value.checked_shr(bits as u32)).unwrap_or(0);
        if self.digits > 2 * WIDEST_WORD_BYTES || overflow != 0 {
            return Err(Cause::NumberTooWide { found: excerpt(self.text), bits }.at(self.line));
        }
        Ok(())
    }
}

/// Hands `visit` each number and the address of its word.
fn for_each_number<'a>(
    text: &'a [u8],
    mut visit: impl FnMut(u64, Number<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut address = 0;
    for_each_token(text, |line, token| {
        if let Some(digits) = token.strip_prefix(b"@") {
            let number = Number::parse(line, digits).ok();
            address = number
                .filter(|number| number.digits <= 2 * WIDEST_WORD_BYTES)
                .and_then(|number| number.value)
                .ok_or_else(|| Cause::syntax(token, "a $readmemh address").at(line))?;
        } else {
            visit(address, Number::parse(line, token).map_err(|cause| cause.at(line))?)?;
            address = address.saturating_add(1);
        }
        Ok(())
    })
}

/// Hands `visit` all that is neither white space nor comment, with its line.
fn for_each_token<'a>(
    text: &'a [u8],
    mut visit: impl FnMut(usize, &'a [u8]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut open_comment = None;
    for (line, mut rest) in lines(text) {
        while !rest.is_empty() {
            let used = if open_comment.is_some() {
                let Some(close) = rest.windows(2).position(|pair| pair == b"*/") else { break };
                open_comment = None;
                close + 2
            } else if rest.starts_with(b"//") {
                break;
            } else if rest.starts_with(b"/*") {
                open_comment = Some(line);
                2
            } else {
                let ends = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'/';
                let length = rest[1..].iter().position(ends).map_or(rest.len(), |at| at + 1);
                visit(line, &rest[..length])?;
                length
            };
            rest = rest[used..].trim_ascii_start();
        }
    }
    open_comment.map_or(Ok(()), |line| Err(Cause::OpenComment.at(line)))
}

/// The width of the file's words, which the format does not state, if its numbers leave no doubt.
pub(super) fn word_bytes(
    text: &[u8],
    target: &Target,
    byte_order: ByteOrder,
) -> Result<usize, Fault> {
    let (mut numbers, mut pairs) = (0, 0);
    let mut widest: Option<Number> = None;
    let mut narrowest: Option<Number> = None;
    let mut first_not_a_pair = None;
    for_each_number(text, |_, number| {
        numbers += 1;
        if number.digits == 2 {
            pairs += 1;
        } else {
            first_not_a_pair.get_or_insert(number);
        }
        if widest.is_none_or(|widest| number.digits > widest.digits) {
            widest = Some(number);
        }
        if narrowest.is_none_or(|narrowest| number.digits < narrowest.digits) {
            narrowest = Some(number);
        }
        number.check_fits(WIDEST_WORD_BYTES)
    })?;
    let (Some(widest), Some(narrowest), Some(not_a_pair)) = (widest, narrowest, first_not_a_pair)
    else {
        return Ok(1);
    };
    let word_bytes = widest.digits.div_ceil(2).next_power_of_two();
    // Bytes with one slip among them must not pass for words, nor small words for bytes.
    let mostly_pairs = pairs > numbers / 2;
    if target.word_bytes == 2 && (word_bytes == 1 || (word_bytes == 2 && mostly_pairs)) {
        return Err(Cause::BytesOrWords(excerpt(not_a_pair.text)).at(not_a_pair.line));
    }
    if word_bytes > 1 && mostly_pairs {
        return Err(Cause::NumberTooWide { found: excerpt(widest.text), bits: 8 }.at(widest.line));
    }
    // Little-endian is the default, so it does not show that the user has made a choice.
    if word_bytes > target.word_bytes as usize && byte_order == ByteOrder::Little {
        let (found, bits) = (excerpt(widest.text), 8 * word_bytes);
        return Err(Cause::WordOrder { found, bits, part: target.part }.at(widest.line));
    }
    // objcopy ends a section with part of a word: its first bytes, which here are the high ones.
    if byte_order == ByteOrder::Big && narrowest.digits.div_ceil(2) < word_bytes {
        let (found, bits) = (excerpt(narrowest.text), 8 * word_bytes);
        return Err(Cause::PartOfWord { found, bits }.at(narrowest.line));
    }
    Ok(word_bytes)
}

pub(super) fn read(
    text: &[u8],
    word_bytes: usize,
    byte_order: ByteOrder,
    sink: Sink,
) -> Result<(), Fault> {
    let (mut full_numbers, mut short_numbers) = (0, 0);
    let mut last = None;
    for_each_number(text, |address, number| {
        number.check_fits(word_bytes)?;
        *(if number.digits < 2 * word_bytes { &mut short_numbers } else { &mut full_numbers }) += 1;
        last = Some(number);
        let Some(mut word) = number.value.map(u64::to_le_bytes) else { return Ok(()) };
        let bytes = &mut word[..word_bytes];
        if byte_order == ByteOrder::Big {
            bytes.reverse();
        }
        let address = address.saturating_mul(word_bytes as u64);
        sink(Record { line: Some(number.line), address, bytes })
    })?;
    // The format has no end record. The one sign of a cut is a lone short number at the very end.
    let is_cut = |last: &Number| {
        let at_the_end = last.text.as_ptr_range().end == text.as_ptr_range().end;
        at_the_end && last.digits < 2 * word_bytes && short_numbers == 1 && full_numbers > 0
    };
    last.filter(is_cut).map_or(Ok(()), |last| Err(Cause::CutNumber.at(last.line)))
}

/// Writes words as wide as the chip's. They are values, which no byte order changes.
pub(super) fn write(out: &mut dyn Write, dump: &Dump) -> io::Result<()> {
    let Target { part, word_bytes, .. } = *dump.target;
    writeln!(out, "// {part}, {}-bit words", 8 * word_bytes)?;
    Dump { byte_order: ByteOrder::Big, ..*dump }.for_each_row(|offset, row| {
        let mut line = format!("@{:06X}", offset / word_bytes).into_bytes();
        for word in row.chunks(word_bytes as usize) {
            line.push(b' ');
            push_hex(&mut line, word.iter().copied());
        }
        line.push(b'\n');
        out.write_all(&line)
    })
}
