//! Glitches, contention, X and Z, strobes that make no cycle, and the supply.

use norsim::Pin;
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
fn another_driver_on_dq_is_contention() {
    for (part, read) in [(M58, "L=0 E=0 G=0"), (TG, "E=0 G=0"), (TG, "E1=0 E2=1 LB=0 GS=0")] {
        let mut bench = Bench::new(part, "");
        bench.play(&format!("{read} +200 D=0 +10 D=FFFF +10 D=z +10"));
        bench.assert_reports(&["ERROR bus.contention"]);
    }
    let mut bench = Bench::new(TG, "");
    bench.play("E=0 G=0 +200 D=0 D=z +10");
    bench.assert_quiet();
}

#[test]
fn a_host_that_never_lets_go_of_dq_is_caught() {
    for options in ["", "dq_delay=off"] {
        let mut bench = Bench::new(TG, options);
        bench.play("D=1234 +10 E=0 G=0 +100 E=1 G=1 +100");
        bench.assert_reports(&["ERROR bus.contention"]);
    }
}

#[test]
fn a_harness_need_not_show_the_chip_its_own_data_at_once_or_at_all() {
    for (options, echoes) in
        [("", true), ("", false), ("dq_delay=off", true), ("dq_delay=off", false)]
    {
        let mut bench = Bench::new(TG, options).filled();
        let chip = bench.chip();
        let mut pins = *chip.idle_pins().set(Pin::DQ, 0x1234u16);
        for tick in 0..100u32 {
            let idle = tick % 20 >= 16;
            pins.set(Pin::A, tick / 10).set(Pin::E_N, idle).set(Pin::G_N, idle);
            let dq = chip.step(US + u64::from(tick + 1) * 15 * NS, pins).dq();
            pins.set(Pin::DQ, if echoes { dq.value } else { 0x1234 });
        }
        bench.assert_quiet();
    }
}

#[test]
fn x_and_z_are_errors_where_the_level_matters() {
    let cases = [
        (TG, "E=x"),
        (TG, "E=0 +10 G=z"),
        (TG, "W=x +10 E=0"),
        (M58, "E=0 +10 L=x"),
        (TG, "A=x E=0 G=0 +100 G=1"),
        (TG, "E=0 W=0 +100 W=1"),
        (TG, "E=0 W=0 D=40 +100 W=1 A=z +100 W=0 +100 W=1"),
        (M58, "VPEN=z L=0 E=0 W=0 D=40 +100 W=1 +100 W=0 +100 W=1"),
        (TG, "RP=x"),
        (TG, "E2=1 +10 E1=x"),
        (TG, "E1=0 E2=1 +10 UB=z"),
        (TG, "E1=0 E2=1 LB=0 WS=0 +100 WS=1"),
        (TG, "E1=0 E2=1 LB=0 GS=0 A=x +100 GS=1"),
    ];
    for (part, waveform) in cases {
        let mut bench = Bench::new(part, "");
        bench.play(waveform);
        assert_eq!(bench.reports(), ["ERROR pin.unknown"], "{waveform}");
        assert!(!bench.chip().is_busy());
    }
}

#[test]
fn x_and_z_are_harmless_elsewhere() {
    let cases = [
        (M58, "A=x G=x W=z L=x K=x VPEN=x"),
        (TG, "WP=x GS=x WS=x UB=z LB=z E1=x"),
        (TG, "A=z E=0 W=0 D=70 +100 W=1 D=z +100 G=0 +100 G=1"),
        (M58, "L=0 E=0 +20 L=1 +10 A=z G=0 +200 G=1"),
        (TG, "E=0 G=0 +100 A=x +4 A=1 +100"),
    ];
    for (part, waveform) in cases {
        let mut bench = Bench::new(part, "");
        bench.play(waveform);
        assert_eq!(bench.messages(), [""; 0], "{waveform}");
    }
}

#[test]
fn a_burst_needs_its_address_and_its_clock() {
    for (first, later) in [("A=x", ""), ("A=0", "K=x")] {
        let mut bench = Bench::new(M58, "");
        bench.configure_bursts(0x10C1, 40 * NS);
        bench.play(&format!("{first} E=0 L=0 G=0 {} {later}", "+20 K=1 +20 K=0 ".repeat(5)));
        bench.assert_reports(&["ERROR pin.unknown"]);
    }
}

#[test]
fn g_low_drops_a_write() {
    for waveform in ["G=0 +200 W=0 +30 D=90 +100", "W=0 D=90 +100 G=0 +10 G=1 +10"] {
        let mut bench = Bench::new(TG, "");
        bench.play(&format!("E=0 {waveform} W=1 E=1 G=1 D=z +100"));
        assert_eq!(bench.read(0), 0xFFFF);
        bench.assert_reports(&["ERROR bus.strobes"]);
    }
}

#[test]
fn an_address_that_l_never_let_in_is_reported() {
    let (tied_high, pulse_before_e) = ("A=5 E=0", "A=5 L=0 +20 L=1 +10 E=0");
    for waveform in [tied_high, pulse_before_e] {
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
fn the_supply_decides_whether_cycles_count() {
    let (off, range) = (&["WARNING supply.off"; 2][..], &["ERROR supply.range"][..]);
    let rows = [
        (1999, 0xFFFF, off),
        (2000, pattern(0), range),
        (2699, pattern(0), range),
        (2700, 0x0020, &[]),
        (3600, 0x0020, &[]),
        (3601, pattern(0), range),
    ];
    for part in [M58, TG] {
        for (millivolts, word, reports) in rows {
            let mut bench = Bench::tied(part, "", &format!("VDD={millivolts}")).filled();
            assert_eq!(bench.signature(0), word, "{part} at {millivolts} mV");
            bench.assert_reports(reports);
        }
    }
}

#[test]
fn a_reset_drops_a_command_and_selects_the_array() {
    for part in PARTS {
        let mut bench = Bench::new(part, "").filled();
        bench.write(0, 0x40);
        bench.play("RP=0");
        assert_eq!(bench.signature(0), 0xFFFF);
        bench.play("RP=1 +150");
        assert_eq!((bench.read(0), bench.signature(0)), (pattern(0), 0x20));
        bench.assert_quiet();
    }
}
