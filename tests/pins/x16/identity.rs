//! Signatures, CFI tables and the protection register.

use norsim::host::Bus;

use super::bench::*;

/// Checks runs of query data, each from its first offset.
fn assert_query(part: &str, runs: &[(u32, &[u16])]) {
    let mut bench = Bench::new(part, "");
    bench.write(0x55, 0x98);
    for &(first, data) in runs {
        let found: Vec<_> = (first..).take(data.len()).map(|offset| bench.read(offset)).collect();
        assert_eq!(found, data, "{part} from {first:X}h");
    }
    bench.assert_quiet();
}

#[test]
fn m58lw064c_answers_the_query_with_tables_27_to_32() {
    assert_query(
        M58,
        &[
            (0x00, &[0x0020, 0x8820]),
            (0x10, &[0x51, 0x52, 0x59]),
            (0x13, &[0x01, 0x00, 0x31, 0x00, 0x00, 0x00, 0x00, 0x00]),
            (0x1B, &[0x27, 0x36, 0x00, 0x00]),
            (0x1F, &[0x04, 0x08, 0x0A, 0x00, 0x04, 0x04, 0x04, 0x00]),
            (0x27, &[0x17, 0x01, 0x00, 0x05, 0x00]),
            (0x2C, &[0x01, 0x3F, 0x00, 0x00, 0x02]),
            (0x31, &[0x50, 0x52, 0x49, 0x31, 0x31]),
            (0x36, &[0xCE, 0x01, 0x00, 0x00, 0x01, 0x01, 0x00, 0x33, 0x00]),
            (0x3F, &[0x01, 0x80, 0x00, 0x03, 0x03]),
            (0x44, &[0x03, 0x03, 0x01, 0x02, 0x07]),
        ],
    );
}

#[test]
fn m36w416_answers_the_query_with_tables_28_to_32() {
    const MAIN: &[u16] = &[0x1E, 0x00, 0x00, 0x01];
    const PARAMETER: &[u16] = &[0x07, 0x00, 0x20, 0x00];
    for (part, code, low, high) in [(TG, 0x88CE, MAIN, PARAMETER), (BG, 0x88CF, PARAMETER, MAIN)] {
        assert_query(
            part,
            &[
                (0x00, &[0x0020, code]),
                (0x10, &[0x51, 0x52, 0x59]),
                (0x13, &[0x03, 0x00, 0x35, 0x00, 0x00, 0x00, 0x00, 0x00]),
                (0x1B, &[0x27, 0x36, 0xB4, 0xC6]),
                (0x1F, &[0x04, 0x04, 0x0A, 0x00, 0x05, 0x05, 0x03, 0x00]),
                (0x27, &[0x15, 0x01, 0x00, 0x02, 0x00, 0x02]),
                (0x2D, low),
                (0x31, high),
                (0x35, &[0x50, 0x52, 0x49, 0x31, 0x30]),
                (0x3A, &[0x66, 0x00, 0x00, 0x00, 0x01, 0x03, 0x00, 0x30, 0xC0]),
                (0x43, &[0x01, 0x80, 0x00, 0x03, 0x03]),
                (0x80, &[0x0006]),
                (0x85, &[0xFFFF; 4]),
            ],
        );
    }
}

#[test]
fn the_signature_has_codes_locks_and_registers() {
    let rows = [
        // Table 8.
        (M58, 0x00, 0x0020),
        (M58, 0x01, 0x8820),
        (M58, 0x3F_0002, 0x0000),
        (M58, 0x05, 0x8000),
        (M58, 0x80, 0x0002),
        // Tables 11 to 13, where A8 and up do not matter.
        (TG, 0x00, 0x0020),
        (TG, 0x01, 0x88CE),
        (BG, 0xFFF00, 0x0020),
        (BG, 0x12301, 0x88CF),
        (BG, 0x03002, 0x0001),
        (TG, 0x45680, 0x0006),
    ];
    for (part, address, word) in rows {
        let mut bench = Bench::new(part, "");
        assert_eq!(bench.signature(address), word, "{part} {address:X}h");
        bench.assert_quiet();
    }
    for (part, address) in [(M58, 0x100), (M58, 0x89), (TG, 0x05)] {
        let mut bench = Bench::new(part, "");
        assert_eq!(bench.signature(address), 0);
        bench.assert_reports(&["WARNING read.undefined"]);
    }
}

fn unique_number(bench: &mut Bench) -> [u16; 4] {
    [0x81, 0x82, 0x83, 0x84].map(|address| bench.signature(address))
}

#[test]
fn the_unique_number_follows_the_seed_and_cannot_be_programmed() {
    for part in PARTS {
        let mut bench = Bench::new(part, "seed=7");
        let number = unique_number(&mut bench);
        assert_eq!(number, unique_number(&mut Bench::new(part, "seed=7")));
        assert_ne!(number, unique_number(&mut Bench::new(part, "seed=8")));
        for address in 0x81..=0x84 {
            assert_eq!(bench.run(address, &[0x50, 0xC0, 0]), 0x92);
        }
        assert_eq!(unique_number(&mut bench), number);
    }
}

#[test]
fn the_user_words_program_until_bit_1_of_the_lock_word_does() {
    for part in PARTS {
        let mut bench = Bench::new(part, "");
        for address in 0x85..=0x88 {
            assert_eq!(bench.signature(address), 0xFFFF);
            assert_eq!(bench.run(address, &[0xC0, pattern(address)]), 0x80);
        }
        assert_eq!(bench.run(0x80, &[0xC0, 0xFFFD]), 0x80);
        bench.power_cycle();
        bench.assert_quiet();
        assert_eq!(bench.signature(0x80) & 0b11, 0);
        for address in 0x85..=0x88 {
            assert_eq!(bench.run(address, &[0x50, 0xC0, 0]), 0x92);
            assert_eq!(bench.signature(address), pattern(address));
        }
        assert_eq!(bench.peek(0x80, 9), [0xFFFF; 9], "the array lies elsewhere");
    }
}

#[test]
fn a_program_beside_the_protection_register_fails() {
    for (part, address) in [(M58, 0x7F), (M58, 0x185), (TG, 0x89)] {
        let mut bench = Bench::new(part, "");
        assert_eq!(bench.run(address, &[0xC0, 0]), 0x90);
        bench.assert_reports(&["ERROR command.address"]);
    }
}
