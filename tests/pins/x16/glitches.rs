//! Pulses too short to count, and edges that come close together.

use norsim::host::Bus;

use super::bench::*;

#[test]
fn a_low_pulse_under_5_ns_writes_nothing() {
    for part in [M58, TG] {
        for (steady, strobe) in [("E", "W"), ("W", "E")] {
            for (width, counts) in [(0.0, false), (4.999, false), (5.0, true)] {
                let mut bench = Bench::new(part, "");
                bench.play(&format!("L=0 {steady}=0 D=90 +100 {strobe}=0 +{width} {strobe}=1"));
                bench.play("+100 E=1 W=1 D=z +100");
                assert_eq!(bench.read(0) == 0x20, counts, "{part} {strobe} {width}");
                let reports = bench.reports();
                assert_eq!(reports == ["WARNING pin.glitch"], width > 0.0 && !counts);
                assert_eq!(reports.is_empty(), width == 0.0);
            }
        }
    }
}

#[test]
fn a_high_pulse_under_5_ns_does_not_end_a_write() {
    for part in [M58, TG] {
        for strobe in ["W", "E"] {
            let mut bench = Bench::new(part, "");
            bench.unlock(0);
            bench.write(0, 0x40);
            bench.play(&format!("L=0 E=0 W=0 D=0 +20 {strobe}=1 +2 A=3 D=1234 +2.999 {strobe}=0"));
            bench.play("+100 W=1 E=1 D=z");
            assert_eq!(bench.outcome(), 0x80);
            assert_eq!(bench.peek(0, 4), [0xFFFF, 0xFFFF, 0xFFFF, 0x1234]);
            bench.assert_reports(&["WARNING pin.glitch"]);
        }
    }
}

#[test]
fn a_high_pulse_under_5_ns_does_not_restart_a_read() {
    let mut bench = Bench::new(TG, "").filled();
    let samples = bench.play("E=0 G=0 +30 E=1 +4 E=0 +36 ? E=1 +5 E=0 +69 ? +1 ?");
    assert_eq!(samples, [Some(pattern(0)), None, Some(pattern(0))]);
    bench.assert_reports(&["WARNING pin.glitch"]);
}

#[test]
fn a_zero_width_glitch_just_after_an_edge_does_not_move_it() {
    let mut bench = Bench::new(TG, "");
    bench.play("E=0 D=90 +100 W=0 +2 W=1 W=0 +43 W=1 +2 W=0 W=1 D=z +18 G=0 +100");
    assert_eq!(bench.valid(), Some(0x20));
    bench.assert_quiet();
}

#[test]
fn other_edges_in_a_pulse_do_not_change_its_width() {
    for between in ["E=0", "K=0", "A=1"] {
        for (rest, filtered) in [(2.999, true), (3.0, false)] {
            let mut bench = Bench::new(M58, "timing=off");
            bench.configure_bursts(0x28C7, 40 * NS);
            bench.play(&format!("K=1 D=FF +100 W=0 +2 {between} +{rest} W=1 +100"));
            let expected: &[&str] = if filtered { &["WARNING pin.glitch"] } else { &[] };
            assert_eq!(bench.reports(), expected, "{between} {rest}");
        }
    }
}

#[test]
fn an_address_may_settle_in_any_number_of_steps() {
    for steps in 1..40 {
        let mut bench = Bench::new(TG, "").filled();
        let skew: String = (1..=steps).map(|address| format!("+0.1 A={address:X} ")).collect();
        let samples = bench.play(&format!("E=0 G=0 {skew} +0.1 W=0 W=1 +70 ?"));
        assert_eq!(samples, [Some(pattern(steps))]);
        assert_eq!(bench.messages(), [""; 0], "{steps} steps");
    }
}

#[test]
fn a_zero_width_glitch_does_not_end_an_sram_write() {
    let mut bench = Bench::new(TG, "");
    bench.write_sram(0, 0x1234, [true; 2]);
    bench.play("E1=0 E2=1 LB=0 UB=0 WS=0 D=5678 +100 WS=1 WS=0 +10 D=z +100 WS=1 +10");
    bench.assert_reports(&["ERROR pin.unknown"]);
    assert_eq!(bench.read_sram(0), 0x1234, "the write ended with no data");
}
