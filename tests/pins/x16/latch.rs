//! L# of M58LW064C in asynchronous cycles.

use super::bench::*;

#[test]
fn an_address_that_l_never_let_in_is_reported() {
    let (tied_high, pulse_before_e) = ("A=5 E=0", "A=5 L=0 +20 L=1 +10 E=0");
    let after_a_good_pulse = &format!("E=0 L=0 +20 L=1 +10 E=1 +30 {pulse_before_e}");
    for waveform in [tied_high, pulse_before_e, after_a_good_pulse] {
        let mut bench = Bench::new(M58, "").filled();
        assert_eq!(bench.play(&format!("{waveform} G=0 +200 ? E=1 G=1")), [Some(pattern(0))]);
        bench.assert_reports(&["WARNING bus.unlatched"]);
    }
    let mut bench = Bench::new(M58, "");
    bench.play("A=5 E=0 D=40 W=0 +100 W=1 D=z +100 G=0 +100 G=1 +100");
    bench.assert_quiet();
    bench.play("D=0 W=0 +100 W=1");
    bench.assert_reports(&["WARNING bus.unlatched"]);
}

#[test]
fn the_limits_of_l_bind_the_pulses_that_latch_an_address() {
    let rows: [(&str, &[&str]); 8] = [
        // L# rises with E#, so nothing is latched that the address would have to be held for.
        ("E=0 L=0 +20 E=1 L=1 A=4", &[]),
        // A pulse may begin as the last write ends.
        ("E=0 L=0 W=0 D=FF +20 L=1 +80 W=1 L=0 +9 L=1", &["ERROR timing.tLLLH"]),
        // L# that is low from the end of the last cycle on is no pulse, and may precede W#.
        ("E=0 +50 E=1 L=0 +30 W=0 D=FF +10 E=0 +20 L=1 +60 E=1", &[]),
        // A pulse that ends with a read is no part of the write after it.
        ("E=0 G=0 +10 A=4 L=0 +200 L=1 G=1 +30 W=0 D=FF +100 W=1", &[]),
        // With both strobes falling together the write is one by W#, where E# must precede L#.
        ("L=0 D=FF +5 E=0 W=0 +20 L=1 +80 W=1 E=1", &["WARNING timing.tELLL"]),
        // tAVLL is for reads, and this pulse proves to be for a write.
        (
            "E=0 L=0 G=0 +200 G=1 L=1 +30 L=0 +5 A=4 +20 L=1 +10 W=0 D=FF +100 W=1",
            &["WARNING timing.tWLLH"],
        ),
        // A second pulse cuts short the read of the first, but the first cuts nothing short.
        ("E=0 L=0 G=0 +20 L=1 +20 L=0", &["WARNING timing.tELQV"]),
        ("E=0 G=0 +40 L=0", &[]),
    ];
    for (waveform, reports) in rows {
        let mut bench = Bench::new(M58, "");
        bench.play(&format!("{waveform} +200"));
        assert_eq!(bench.reports(), reports, "{waveform}");
    }
}
