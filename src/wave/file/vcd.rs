//! Value Change Dump files (IEEE 1364).

use std::collections::HashMap;
use std::io::Read;

use super::words::Words;
use super::{Error, Listener, Recording, SignalId, Timescale, Value, Variable};
use crate::time::{self, Ps};

/// What remains of a file after its declarations.
pub(super) struct Body {
    words: Words,
    codes: Codes,
}

pub(super) fn open(input: Box<dyn Read>) -> Result<Recording, Error> {
    let mut words = Words::new(input);
    skip_preamble(&mut words)?;
    let (mut variables, mut scopes) = (Vec::new(), Vec::new());
    let (mut codes, mut sample_period) = (Codes::default(), None);
    // The standard has no default. This is that of the viewers.
    let mut timescale = Timescale { femtoseconds: 1_000_000 };
    loop {
        match words.word() {
            b"$scope" => scopes.push(arguments(&mut words)?.pop().unwrap_or_default()),
            b"$upscope" => {
                skip_arguments(&mut words)?;
                scopes.pop();
            }
            b"$var" => variables.extend(declare(&mut words, &scopes, &mut codes)?),
            b"$timescale" => {
                timescale = parse_timescale(&arguments(&mut words)?.concat())
                    .ok_or_else(|| words.malformed("the timescale is not like `1ns` or `10 ps`"))?;
            }
            b"$comment" => sample_period = read_comment(&mut words)?.or(sample_period),
            b"$enddefinitions" => {
                skip_arguments(&mut words)?;
                let body = super::Body::Vcd(Body { words, codes });
                return Ok(Recording { variables, sample_period, timescale, body });
            }
            [b'$', ..] => skip_arguments(&mut words)?,
            _ => return Err(words.malformed(&format!("{} is no declaration", words.quoted()))),
        }
        expect_word(&mut words)?;
    }
}

/// Moves to the first keyword. sigrok puts `META samplerate: 24000000` before it.
fn skip_preamble(words: &mut Words) -> Result<(), Error> {
    words.advance()?;
    while words.word() == b"META" {
        for _ in 0..3 {
            words.advance()?;
        }
    }
    match words.word() {
        [b'$', ..] => Ok(()),
        [] => Err(Error::Malformed("the file is empty".into())),
        _ => Err(Error::Malformed("this is neither a VCD nor an FST file".into())),
    }
}

#[inline]
fn expect_word(words: &mut Words) -> Result<(), Error> {
    if words.advance()? { Ok(()) } else { Err(words.malformed("a word is missing")) }
}

/// Moves to the next word of a declaration, unless that is its `$end`.
fn next_argument(words: &mut Words) -> Result<bool, Error> {
    expect_word(words)?;
    Ok(words.word() != b"$end")
}

fn skip_arguments(words: &mut Words) -> Result<(), Error> {
    while next_argument(words)? {}
    Ok(())
}

fn arguments(words: &mut Words) -> Result<Vec<String>, Error> {
    const MOST: usize = 32;
    let mut arguments = Vec::new();
    while next_argument(words)? {
        if arguments.len() == MOST {
            return Err(words.malformed("a declaration lacks its `$end`"));
        }
        arguments.push(String::from_utf8_lossy(words.word()).into_owned());
    }
    Ok(arguments)
}

/// Finds the sample period in sigrok's `Acquisition with 8/8 channels at 24 MHz`.
fn read_comment(words: &mut Words) -> Result<Option<Ps>, Error> {
    if !next_argument(words)? {
        return Ok(None);
    } else if words.word() != b"Acquisition" {
        return skip_arguments(words).map(|()| None);
    }
    let period = |rate: &str, unit: &str| {
        let thousands = ["Hz", "kHz", "MHz", "GHz"].iter().position(|name| *name == unit)?;
        let hertz = rate.parse::<f64>().ok()? * 1000f64.powi(thousands as i32);
        (hertz >= 1.0).then(|| (time::S as f64 / hertz).ceil() as Ps)
    };
    Ok(arguments(words)?.last_chunk().and_then(|[rate, unit]| period(rate, unit)))
}

/// Reads a `$var`, and returns it if it is made of bits.
fn declare(
    words: &mut Words,
    scopes: &[String],
    codes: &mut Codes,
) -> Result<Option<Variable>, Error> {
    let arguments = arguments(words)?;
    let malformed = || words.malformed("a `$var` needs a type, a width, a code and a name");
    let [kind, width, code, _, ..] = arguments.as_slice() else { return Err(malformed()) };
    let width = width.parse().map_err(|_| malformed())?;
    let signal = codes.declare(code.as_bytes());
    let has_bits = width > 0 && !kind.contains("real") && kind != "string";
    Ok(has_bits.then(|| Variable::new(scopes, &arguments[3..].join(" "), width, signal)))
}

fn parse_timescale(text: &str) -> Option<Timescale> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let thousands = ["fs", "ps", "ns", "us", "ms", "s"].iter().position(|name| *name == unit)?;
    let femtoseconds = number.parse::<u64>().ok()?.checked_mul(1000u64.pow(thousands as u32))?;
    (femtoseconds > 0).then_some(Timescale { femtoseconds })
}

/// Numbers the identifier codes. Writers hand out short ones first, and those need no hashing.
#[derive(Default)]
struct Codes {
    short: Vec<Option<u32>>,
    long: HashMap<Box<[u8]>, u32>,
    count: u32,
}

impl Codes {
    #[inline]
    fn short_index(code: &[u8]) -> Option<usize> {
        let digit = |index, &byte: &u8| {
            byte.is_ascii_graphic().then(|| index * 95 + usize::from(byte - b' '))
        };
        if code.len() <= 3 { code.iter().try_fold(0, digit) } else { None }
    }

    fn declare(&mut self, code: &[u8]) -> SignalId {
        let next = self.count;
        let signal = match Codes::short_index(code) {
            Some(index) => {
                self.short.resize(self.short.len().max(index + 1), None);
                *self.short[index].get_or_insert(next)
            }
            None => *self.long.entry(code.into()).or_insert(next),
        };
        self.count += u32::from(signal == next);
        signal as SignalId
    }

    #[inline]
    fn find(&self, code: &[u8]) -> Option<SignalId> {
        let signal = match Codes::short_index(code) {
            Some(index) => *self.short.get(index)?,
            None => self.long.get(code).copied(),
        };
        signal.map(|signal| signal as SignalId)
    }
}

impl Body {
    pub(super) fn play(
        mut self,
        timescale: Timescale,
        listener: &mut impl Listener,
    ) -> Result<Option<&'static str>, Error> {
        let mut previous = None;
        while self.words.advance()? {
            match self.words.word() {
                [b'#', digits @ ..] => {
                    let ticks = parse_ticks(digits).ok_or_else(|| self.not_a("time"))?;
                    if Some(ticks) < previous {
                        return Err(self.words.malformed("time runs backwards"));
                    }
                    let now = timescale.to_ps(ticks).ok_or_else(|| self.not_a("time"))?;
                    if previous.replace(ticks) != Some(ticks) && !listener.advance(now)? {
                        break;
                    }
                }
                [b'b' | b'B', digits @ ..] => {
                    let value = Value::parse(digits).ok_or_else(|| self.not_a("vector"))?;
                    expect_word(&mut self.words)?;
                    listener.change(self.signal(self.words.word())?, value);
                }
                [b'r' | b'R' | b's' | b'S', ..] => expect_word(&mut self.words)?,
                b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => continue,
                [b'$', ..] => {
                    skip_arguments(&mut self.words)?;
                    continue;
                }
                word => {
                    let (digit, code) = word.split_at(1);
                    let value = Value::parse(digit).ok_or_else(|| self.not_a("value change"))?;
                    listener.change(self.signal(code)?, value);
                }
            }
            if self.words.is_last() {
                return Ok(Some("the last line has no end: the file may be cut short"));
            }
        }
        Ok(None)
    }

    #[inline]
    fn signal(&self, code: &[u8]) -> Result<SignalId, Error> {
        self.codes.find(code).ok_or_else(|| self.not_a("declared signal"))
    }

    #[cold]
    fn not_a(&self, what: &str) -> Error {
        self.words.malformed(&format!("{} is not a {what}", self.words.quoted()))
    }
}

#[inline]
fn parse_ticks(digits: &[u8]) -> Option<u64> {
    // Any 19 digits fit.
    if !(1..=19).contains(&digits.len()) {
        return None;
    }
    let append =
        |ticks, digit: &u8| digit.is_ascii_digit().then(|| ticks * 10 + u64::from(digit - b'0'));
    digits.iter().try_fold(0, append)
}
