//! What the bursts of M58LW064C ask of K, and when their outputs follow it.

use norsim::host::Bus;

use super::bench::*;
use super::bursts::*;

#[test]
fn a_clock_too_fast_for_the_notes_of_table_4_gives_wrong_data() {
    // The shortest period that works, in nanoseconds.
    let rows = [
        (x(4), 36.0, "burst.latency"),
        (x(5), 27.0, "burst.latency"),
        (x(6), 21.6, "burst.latency"),
        (x(7), 20.0, "burst.latency"),
        (x(7) | Y2, 18.0, "burst.latency"),
        (x(8) | Y2, 17.857, "burst.clock"),
        (x(8) | DIVIDED, 10.0, "burst.latency"),
        (x(8) | Y2 | DIVIDED, 8.929, "burst.clock"),
    ];
    for (latency, period, rule) in rows {
        let (found, mut bench) = burst_at("", latency | RISING | FOUR, period, 0, 32);
        assert_eq!(found, burst(latency | RISING | FOUR, 0, 32));
        bench.assert_quiet();
        let (found, mut bench) = burst_at("", latency | RISING | FOUR, period - 0.001, 0, 32);
        assert_eq!(found, "-".repeat(32));
        bench.assert_reports(&[&format!("ERROR {rule}")]);
    }
    assert_eq!(burst_at("timing=off", x(4) | RISING | FOUR, 2.0, 0, 8).0, "---0123-");
}

#[test]
fn a_word_is_held_for_3_ns_and_valid_after_15_or_5_before_its_edge() {
    for (register, period, valid) in [(USUAL, 40.0, 15.0), (x(8) | DIVIDED | RISING, 12.0, 7.0)] {
        let count = if register == USUAL { 4 } else { 16 };
        let (_, mut bench) = burst_at("", register | FOUR, period, 0, count);
        let (half, invalid) = (period / 2.0, valid - 3.001);
        let samples =
            bench.play(&format!("K=0 +{half} K=1 +2.999 ? +0.001 ? +{invalid} ? +0.001 ?"));
        assert_eq!(samples, [Some(pattern(0)), None, None, Some(pattern(1))]);
    }
}

#[test]
fn a_word_is_valid_20_ns_after_g_falls() {
    let mut bench = configured("", USUAL | FOUR);
    edges(&mut bench, true, 40.0, 4, &[(0, "A=0 E=0 L=0"), (1, "L=1")]);
    assert_eq!(bench.play("G=0 +19.999 ? +0.001 ?"), [None, Some(pattern(0))]);
}

#[test]
fn r_moves_when_a_word_would_be_valid() {
    // From word 3, the edges that find R low are the sixth to the eighth.
    for (count, before) in [(4, true), (7, false)] {
        let (_, mut bench) = burst_at("", USUAL | CONTINUOUS, 40.0, 3, count);
        let levels = ["K=0 +20 K=1", "+14.999", "+0.001"].map(|waveform| {
            bench.play(waveform);
            bench.board().outputs().data_ready()
        });
        assert_eq!(levels, [before, before, !before]);
    }
}

#[test]
fn a_clock_that_speeds_up_in_a_burst_spoils_the_rest_of_it() {
    let (found, mut bench) = burst_at("", USUAL | CONTINUOUS, 40.0, 0, 6);
    assert_eq!(found, "----01");
    assert!(edges(&mut bench, true, 19.0, 5, &[]).ends_with("----"));
    bench.assert_reports(&["ERROR burst.latency"]);
}

#[test]
fn the_array_cannot_be_read_without_k() {
    // Under the latency of Table 4, a read would have had no data from a running clock either.
    for (length, reports) in [(107.999, &[][..]), (108.0, &["WARNING burst.unclocked"])] {
        let mut bench = configured("", USUAL | FOUR);
        assert_eq!(bench.play(&format!("A=3 E=0 L=0 G=0 +{length} ? G=1")), [None]);
        bench.assert_reports(reports);
    }
}
