//! Whole numbers, as engineers write them.

/// Reads `4096`, `4_096`, `0x1000`, `1000h`, `'h1000` or `1e3`.
pub(crate) fn parse<T: TryFrom<u64>>(text: &str) -> Option<T> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let hex = text.strip_prefix("0x").or(text.strip_prefix("'h")).or(text.strip_suffix('h'));
    let value = match (hex, text.split_once('e')) {
        (Some(digits), _) => u64::from_str_radix(digits, 16).ok()?,
        (None, Some((digits, zeros))) => {
            digits.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(zeros.parse().ok()?)?)?
        }
        (None, None) => text.parse().ok()?,
    };
    value.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn every_spelling_gives_the_same_number() {
        for text in ["1000", "1_000", "0x3E8", "3e8h", "'h3e8", "1e3", " 1000 "] {
            assert_eq!(parse::<u32>(text), Some(1000), "{text}");
        }
        for text in ["", "-1", "1.5", "256", "1e99", "h"] {
            assert_eq!(parse::<u8>(text), None, "{text}");
        }
    }
}
