//! Write to Buffer and Program of M58LW064C.

use norsim::host::Bus;

use super::bench::*;

const BLOCK_2: u32 = 0x1_0000;

/// Loads a buffer at these addresses, each with its pattern, and returns the status.
fn buffer(bench: &mut Bench, setup: u32, count: (u32, u16), addresses: &[u32]) -> u16 {
    bench.write(setup, 0xE8);
    assert_eq!(bench.read(setup), 0x80);
    bench.write(count.0, count.1);
    addresses.iter().for_each(|&address| bench.write(address, pattern(address)));
    bench.run(0, &[0xD0])
}

#[test]
fn a_buffer_takes_1_to_16_words_of_one_page_in_any_order() {
    for words in 1..=16 {
        let mut bench = Bench::new(M58, "");
        let addresses: Vec<_> = (0x30 - words..0x30).rev().collect();
        assert_eq!(buffer(&mut bench, 0xFFFF, (0x100, words as u16 - 1), &addresses), 0x80);
        let expected = |at| if addresses.contains(&at) { pattern(at) } else { 0xFFFF };
        assert_eq!(bench.peek(0, 64), (0..64).map(expected).collect::<Vec<_>>());
        bench.assert_quiet();
    }
}

#[test]
fn a_wrong_buffer_programs_nothing() {
    let cases: [(&str, (u32, u16), &[u32]); 5] = [
        ("too many words", (0, 16), &[]),
        ("the count in another block", (BLOCK_2, 1), &[0, 1]),
        ("a word in another page", (0, 2), &[14, 16, 15]),
        ("the words in another block", (0, 0), &[BLOCK_2]),
        ("a word where the confirmation is due", (0, 0), &[0, 1]),
    ];
    for (case, count, addresses) in cases {
        let mut bench = Bench::new(M58, "");
        assert_eq!(buffer(&mut bench, 0, count, addresses), 0xB0, "{case}");
        assert_eq!([bench.peek(0, 32), bench.peek(BLOCK_2, 32)].concat(), [0xFFFF; 64], "{case}");
        bench.assert_reports(&["WARNING command.sequence"]);
        bench.write(0, 0x50);
        assert_eq!(buffer(&mut bench, 0, (0, 0), &[3]), 0x80, "{case}");
    }
}

#[test]
fn a_driver_may_give_up_a_wrong_buffer_once_it_has_seen_the_status() {
    let mut bench = Bench::new(M58, "");
    bench.command(0, &[0xE8, 7]);
    bench.write(BLOCK_2, 0);
    assert_eq!(bench.read(0), 0xB0);
    assert_eq!(bench.run(0, &[0x50]), 0x80);
}

#[test]
fn ffffh_pads_a_buffer_and_any_other_word_is_meant() {
    for (word, reports) in [(0xFFFF, &[][..]), (0xFFFE, &["WARNING command.zero_to_one"])] {
        let mut bench = Bench::new(M58, "");
        bench.poke(0, &[0x1234]);
        bench.command(0, &[0xE8, 1, word]);
        assert_eq!(bench.run(1, &[0x5678, 0xD0]), 0x80);
        assert_eq!(bench.peek(0, 2), [0x1234, 0x5678]);
        bench.assert_reports(reports);
    }
}
