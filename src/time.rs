//! Simulation time, in picoseconds.

use std::fmt;

/// A moment or a duration. It is signed so that [`LONG_AGO`] needs no special case.
pub(crate) type Ps = i64;

pub(crate) const NS: Ps = 1_000;
pub(crate) const US: Ps = 1_000 * NS;
pub(crate) const MS: Ps = 1_000 * US;
pub(crate) const S: Ps = 1_000 * MS;

/// When something happened that has never happened, or was already so at time zero.
pub(crate) const LONG_AGO: Ps = -(1 << 61);
/// The deadline of something that will not happen. Sums and differences with it cannot overflow.
pub(crate) const NEVER: Ps = 3 << 61;
/// The last moment a chip can tell apart: about 53 days.
const END_OF_TIME: Ps = 1 << 62;

/// Converts a caller's time.
#[inline]
pub(crate) fn from_caller(time_ps: u64) -> Ps {
    time_ps.min(END_OF_TIME as u64) as Ps
}

const UNITS: [(&str, Ps); 5] = [("s", S), ("ms", MS), ("us", US), ("ns", NS), ("ps", 1)];

/// Reads a duration such as `30ns` or `1.5 us`.
pub(crate) fn parse(text: &str) -> Option<Ps> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let (_, scale) = UNITS.iter().find(|(name, _)| unit.eq_ignore_ascii_case(name))?;
    let ps = (number.trim().parse::<f64>().ok()? * *scale as f64).round();
    (0.0..=END_OF_TIME as f64).contains(&ps).then_some(ps as Ps)
}

/// Shows a duration in the largest unit that keeps it above one: `40 ns`, `412.5 ms`.
pub(crate) struct Span(pub Ps);

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fitting = UNITS.into_iter().find(|(_, scale)| self.0 >= *scale);
        let (unit, scale) = fitting.unwrap_or(("ns", NS));
        // Truncated, so that a near miss never reads as the limit that it missed.
        let thousandths = i128::from(self.0) * 1000 / i128::from(scale);
        write!(f, "{} {unit}", thousandths as f64 / 1000.0)
    }
}

/// Shows a moment as every message begins: `[2.000410 ms]`.
pub(crate) struct Stamp(pub Ps);

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}.{:06} ms]", self.0 / MS, self.0 % MS / NS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_need_a_unit() {
        assert_eq!(parse("30ns"), Some(30_000));
        assert_eq!(parse("1.5 US"), Some(1_500_000));
        for bad in ["30", "ns", "-1ns", "30 parsecs", "1e99s"] {
            assert_eq!(parse(bad), None, "{bad}");
        }
    }

    #[test]
    fn a_near_miss_does_not_print_as_its_limit() {
        assert_eq!(Span(30 * US - 1).to_string(), "29.999 us");
        assert_eq!(Span(40 * NS).to_string(), "40 ns");
        assert_eq!(Span(0).to_string(), "0 ns");
        assert_eq!(Stamp(2_000_410_000).to_string(), "[2.000410 ms]");
    }
}
