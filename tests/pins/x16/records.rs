//! The trace, the coverage and the summary hold what happened at the pins.

use norsim::host::Bus;
use serde_json::Value;

use super::bench::*;
use super::bursts::{FOUR, USUAL, Y2, burst_at};
use crate::trace::Trace;

fn traced(part: &str, keys: &[&str], work: impl FnOnce(&mut Bench)) -> Vec<String> {
    let trace = Trace::new();
    work(&mut Bench::new(part, &trace.option()).filled());
    trace.lines(keys)
}

#[test]
fn each_cycle_is_one_line() {
    let cycles = traced(TG, &["cycle", "addr", "data", "end"], |bench| {
        bench.write(7, 0xFF);
        bench.read(0);
        bench.play("A=1 E=0 G=0 +69 E=1 G=1 +30");
        bench.write_sram(9, 0x1234, [true, true]);
        bench.write_sram(9, 0x5678, [false, true]);
        bench.read_sram(9);
    });
    let expected = [
        "write 7 [FF] ok",
        "read 0 [A05A] ok",
        "read 1 [A15B] error",
        "sram_write 9 [1234] ok",
        "sram_write 9 [5600] ok",
        "sram_read 9 [5634] ok",
    ];
    assert_eq!(cycles, expected);
}

#[test]
fn strobes_that_were_low_through_a_reset_are_a_read_once_they_have_data() {
    for (length, reads) in [(149.999, 0), (150.0, 1)] {
        let waveform = format!("RP=0 +100 E=0 L=0 G=0 +100 RP=1 +{length} G=1");
        assert_eq!(traced(M58, &["cycle"], |bench| drop(bench.play(&waveform))).len(), reads);
    }
}

#[test]
fn a_burst_is_told_once_and_each_word_at_its_first_edge() {
    // The words take two clocks each, from the fifth on.
    for (edges, words) in [(6, &["2"][..]), (7, &["2", "3"]), (20, &["2", "3", "0", "1"])] {
        let trace = Trace::new();
        drop(burst_at(&trace.option(), USUAL | Y2 | FOUR, 40.0, 2, edges));
        assert_eq!(trace.lines(&["addr"])[2..], *words, "after the two writes");
        assert_eq!(trace.lines(&["configuration"]), ["1AC1"]);
    }
}

#[test]
fn a_command_is_told_with_the_state_that_it_met() {
    let commands = traced(M58, &["command", "code", "state", "accepted"], |bench| {
        bench.command(0, &[0x20, 0xD0, 0x90, 0x70]);
    });
    let expected =
        ["block_erase 20 idle true", "read_signature 90 busy false", "read_status 70 busy true"];
    assert_eq!(commands, expected);
}

#[test]
fn lock_down_is_overridden_when_wp_lets_a_locked_down_block_change() {
    // The confirmations after 60h, and how many of them override the lock-down.
    let rows: [(&str, Words, u64); 4] = [
        ("WP=1", &[0xD0, 0x01, 0x2F], 0),
        ("WP=1", &[0x2F, 0x01], 0),
        ("WP=1", &[0x2F, 0xD0, 0x01], 2),
        ("WP=0", &[0x2F, 0xD0, 0x01], 0),
    ];
    for (pins, codes, hits) in rows {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("coverage.json");
        let mut bench = Bench::tied(TG, &format!("coverage={}", path.display()), pins);
        codes.iter().for_each(|&code| bench.command(0, &[0x60, code]));
        drop(bench);
        let file: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(file["parts"][TG]["bins"]["lock.down.overridden"], hits, "{pins} {codes:X?}");
    }
}

#[test]
fn the_summary_counts_cycles_and_finished_operations() {
    let mut bench = Bench::new(M58, "");
    let operations: [Words; 5] = [ERASE, PROGRAM, &[0xC0, 0], &[0x60, 0x01], &[0x60, 0xD0]];
    operations.into_iter().for_each(|words| assert_eq!(bench.run(0x85, words), 0x80));
    bench.chip().finish().unwrap();
    let summary =
        "summary: M58LW064C, 5 reads, 10 writes, 2 programs, 1 erase; 0 errors, 0 warnings";
    assert_eq!(bench.messages(), [summary]);
}
