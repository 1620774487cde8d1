//! File formats, whole and broken.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use flate2::write::GzEncoder;

use super::wave::{READ, READ_DECODED, Wave, lpc};
use super::{Recording, assert_has};

fn two_reads() -> String {
    Wave::default().lpc(&READ.repeat(2)).text()
}

#[test]
fn every_packing_gives_the_same_lines() {
    let expected = Recording::new(two_reads()).decode("").out;
    assert_has(&expected, "[0.000600 ms] mem_read  FFFFFFF0h EA");
    for flags in [&[][..], &["--zlibpack"], &["--fastpack"], &["--compress"]] {
        assert_eq!(
            Recording::new(two_reads()).into_fst(flags).decode("").out,
            expected,
            "{flags:?}"
        );
    }
    let mut gzip = GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(two_reads().as_bytes()).unwrap();
    assert_eq!(Recording::new(gzip.finish().unwrap()).decode("").out, expected);
}

#[test]
fn times_follow_the_timescale() {
    for (timescale, t_ps) in [("100 fs", 3), ("1ps", 30), ("10 us", 300_000_000)] {
        let vcd = Recording::new(two_reads().replace("1ns", timescale));
        assert_eq!(vcd.decode("--format jsonl").records()[0]["t_ps"], t_ps);
        assert_eq!(vcd.into_fst(&[]).decode("--format jsonl").records()[0]["t_ps"], t_ps);
    }
}

#[test]
fn the_dialects_of_other_writers_are_read() {
    let others = "$var real 64 % volts $end $var string 1 & state $end $enddefinitions";
    let text = two_reads()
        .replace("$enddefinitions", others)
        .replace("#15\n", "#15 r3.3 % sIDLE & $comment #0 $end $dumpall $end\n")
        .replace("b0100", "b100")
        .replace("bzzzz", "bZ")
        .replace("b1111", "bHHH1")
        .replace('\n', "\r\n");
    let recording = Recording::new(format!("META samplerate: 24000000\n{text}"));
    assert_eq!(recording.cycles(""), [READ_DECODED; 2]);
}

#[test]
fn a_malformed_vcd_gets_a_message() {
    for (good, bad, message) in [
        ("b0100", "b01?0", "wave.vcd: line 19: `b01?0` is not a vector"),
        ("b0100", "b", "`b` is not a vector"),
        ("b0100 s0", "b0100 s9", "`s9` is not a declared signal"),
        ("#45", "#4x5", "`#4x5` is not a time"),
        ("#45", "#9999999999999999999", "is not a time"),
        ("#45", "#5", "time runs backwards"),
        ("#45", "hello", "is not a declared signal"),
        ("#45", "?", "`?` is not a value change"),
        ("1ns", "0 ns", "the timescale is not like"),
        ("wire 4", "wire four", "a `$var` needs"),
        ("$enddefinitions $end", "", "`#0` is no declaration"),
        ("$timescale", "PK\x03\x04", "neither a VCD nor an FST file"),
    ] {
        assert_has(&Recording::new(two_reads().replacen(good, bad, 1)).refusal(""), message);
    }
    assert_has(&Recording::new("").refusal(""), "the file is empty");
    assert_has(&Recording { name: "none.vcd", ..lpc(READ) }.refusal(""), "none.vcd: No such file");
}

#[test]
fn a_file_that_is_cut_short_gives_what_it_has_and_says_so() {
    let text = two_reads();
    let in_a_vector = Recording::new(&text[..text.rfind("b1010").unwrap() + 3]).decode("");
    assert_eq!(in_a_vector.status, Some(2));
    assert_has(&in_a_vector.out, "FFFFFFF0h EA");
    assert_has(&in_a_vector.out, "(truncated)");
    assert_has(&in_a_vector.err, "the file is cut short");
    assert_has(&Recording::new(text.trim_end()).decode("").out, "the file may be cut short");
    assert_has(&Recording::new(&text[..50]).refusal(""), "the file is cut short");

    for flags in [&[][..], &["--compress"]] {
        let fst = Recording::new(&text).into_fst(flags);
        let bytes = std::fs::read(fst.file(fst.name)).unwrap();
        for length in [1, bytes.len() / 2, bytes.len() - 1] {
            assert_has(&Recording::new(&bytes[..length]).refusal(""), "cut short");
        }
    }
}

#[test]
fn no_damaged_byte_causes_a_crash() {
    let fst = lpc(READ).into_fst(&[]);
    let fst = std::fs::read(fst.file(fst.name)).unwrap();
    let vcd = Wave::default().lpc("[0] 4 F").text().into_bytes();
    for whole in [fst, vcd] {
        for at in 0..whole.len() {
            let mut bytes = whole.clone();
            bytes[at] ^= [0xFF, 0x10, 0x41][at % 3];
            let run = Recording::new(bytes).decode("");
            assert!(matches!(run.status, Some(0 | 2)), "byte {at}: {}", run.err);
            assert!(!run.err.contains("panicked"), "byte {at}: {}", run.err);
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let recording = lpc(&"[0] 8 ".repeat(5000));
    let mut command = recording.command("--format jsonl");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_eq!(output.stderr, b"norsim: LPC/FWH in tb: lframe_n, lad, clk\n");
}
