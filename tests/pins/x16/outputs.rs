//! When DQ turns on, is valid, holds and floats.

use norsim::host::Bus;

use super::bench::*;
use Dq::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Dq {
    Float,
    Invalid,
    /// The pattern of this address.
    Word(u32),
}

/// Plays a waveform, and lists what DQ shows from then on, each with its start in nanoseconds.
fn timeline(part: &str, options: &str, waveform: &str) -> Vec<(u64, Dq)> {
    let mut bench = Bench::new(part, options).filled();
    if part != M58 {
        (0..2).for_each(|address| bench.write_sram(address, pattern(address), [true; 2]));
    }
    bench.play(&format!("A=0 +200 {waveform}"));
    let (start, mut shown) = (bench.board().now(), Vec::<(u64, Dq)>::new());
    loop {
        let dq = match bench.valid() {
            Some(word) => Word((0..64).find(|&at| pattern(at) == word).unwrap()),
            None if bench.dq().enable == 0 => Float,
            None => Invalid,
        };
        let now = bench.board().now();
        if shown.last().is_none_or(|(_, last)| *last != dq) {
            assert_eq!((now - start) % NS, 0);
            shown.push(((now - start) / NS, dq));
        }
        let Some(wake) = bench.chip().next_wake() else { return shown };
        bench.wait(wake - now);
    }
}

#[track_caller]
fn check(part: &str, options: &str, rows: &[(&str, &[(u64, Dq)])]) {
    for (waveform, expected) in rows {
        assert_eq!(timeline(part, options, waveform), *expected, "{waveform}");
        for immediate in ["timing=off", "dq_delay=off"] {
            let last = (0, expected.last().unwrap().1);
            assert_eq!(timeline(part, immediate, waveform), [last], "{immediate} {waveform}");
        }
    }
}

#[test]
fn m58lw064c_follows_tables_16_to_18_and_22() {
    check(
        M58,
        "",
        &[
            ("L=0 E=0 G=0 +200 A=4", &[(0, Invalid), (110, Word(4))]),
            ("L=0 G=0 +200 E=0", &[(0, Invalid), (110, Word(0))]),
            ("L=0 E=0 +200 G=0", &[(0, Invalid), (25, Word(0))]),
            ("L=0 E=0 +50 G=0", &[(0, Invalid), (60, Word(0))]),
            ("L=0 E=0 G=0 +200 E=1", &[(0, Invalid), (25, Float)]),
            ("L=0 E=0 G=0 +200 G=1", &[(0, Invalid), (20, Float)]),
            ("L=0 E=0 G=0 +200 G=1 E=1", &[(0, Invalid), (20, Float)]),
            ("L=0 E=0 G=0 +200 L=1 +10 A=4", &[(0, Word(0))]),
            ("L=0 E=0 G=0 +200 L=1 +10 A=4 +200 L=0", &[(0, Invalid), (110, Word(4))]),
            ("L=0 E=0 G=0 +200 A=3", &[(0, Word(0)), (6, Invalid), (25, Word(3))]),
            ("L=0 E=0 G=0 +50 A=3", &[(0, Invalid), (60, Word(3))]),
            ("L=0 E=0 G=0 +200 RP=0", &[(0, Float)]),
            ("L=0 E=0 G=0 RP=0 +200 RP=1", &[(0, Invalid), (150, Word(0))]),
        ],
    );
}

#[test]
fn m36w416_follows_table_18_at_both_grades() {
    for grade in [70, 85] {
        check(
            TG,
            &format!("grade={grade}"),
            &[
                ("E=0 G=0 +200 A=1", &[(0, Invalid), (grade, Word(1))]),
                ("G=0 +200 E=0", &[(0, Invalid), (grade, Word(0))]),
                ("E=0 +200 G=0", &[(0, Invalid), (20, Word(0))]),
                ("E=0 G=0 +200 E=1", &[(0, Invalid), (20, Float)]),
                ("E=0 G=0 +200 G=1", &[(0, Invalid), (20, Float)]),
                ("E=0 G=0 +200 RP=0", &[(0, Float)]),
            ],
        );
    }
}

#[test]
fn the_sram_follows_tables_22_and_23() {
    let rows: [(&str, &[(u64, Dq)]); 12] = [
        ("+200 A=1", &[(0, Word(0)), (10, Invalid), (70, Word(1))]),
        ("E1=1 +200 E1=0", &[(0, Float), (10, Invalid), (70, Word(0))]),
        ("E2=0 +200 E2=1", &[(0, Float), (10, Invalid), (70, Word(0))]),
        ("LB=1 UB=1 +200 LB=0 UB=0", &[(0, Float), (5, Invalid), (70, Word(0))]),
        ("GS=1 +200 GS=0", &[(0, Float), (5, Invalid), (35, Word(0))]),
        ("+200 E1=1", &[(0, Invalid), (25, Float)]),
        ("+200 E2=0", &[(0, Invalid), (25, Float)]),
        ("+200 LB=1 UB=1", &[(0, Invalid), (25, Float)]),
        ("+200 GS=1", &[(0, Invalid), (25, Float)]),
        ("+200 WS=0", &[(0, Invalid), (25, Float)]),
        ("WS=0 D=A15B +200 WS=1 D=z", &[(0, Float), (5, Word(1))]),
        ("+8 WS=0", &[(0, Float)]),
    ];
    for (waveform, expected) in rows {
        check(TG, "", &[(&format!("E1=0 E2=1 LB=0 UB=0 GS=0 {waveform}"), expected)]);
    }
}

#[test]
fn invalid_data_is_wrong_in_every_bit() {
    let mut bench = Bench::new(M58, "").filled();
    bench.play("A=5 L=0 E=0 G=0 +109.999");
    let dq = bench.dq();
    assert_eq!((dq.value, dq.enable, dq.invalid), (!pattern(5), 0xFFFF, 0xFFFF));
}

#[test]
fn without_delays_a_read_that_ends_early_is_still_reported() {
    let mut bench = Bench::new(TG, "dq_delay=off").filled();
    assert_eq!(bench.play("E=0 G=0 +40 ? E=1 G=1"), [Some(pattern(0))]);
    let message = "WARNING timing.tELQV: a read ended 40 ns after E# fell; M36W416TG needs 70 ns";
    assert_eq!(bench.messages(), [message]);
}

#[test]
fn only_the_array_has_pages() {
    let mut bench = Bench::new(M58, "");
    bench.write(0, 0x90);
    assert_eq!(bench.play("L=0 E=0 G=0 +110 ? A=1 +109 ? +1 ?"), [Some(0x20), None, Some(0x8820)]);
}

#[test]
fn a_read_of_the_array_follows_the_backdoor() {
    for (command, word) in [(0xFF, 0x1234), (0x70, 0x0080)] {
        let mut bench = Bench::new(TG, "");
        bench.write(0, command);
        bench.play("E=0 G=0 +100");
        bench.poke(0, &[0x1234]);
        assert_eq!(bench.play("+1 ?"), [Some(word)]);
    }
}
