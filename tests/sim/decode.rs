//! Decoding a simulation's waveform gives the cycles that its chips traced, and replaying it gives
//! the same commands and no mismatch.

use std::fs;
use std::process::Command;

use crate::simulate::{Run, norsim, simulate};

const EVERY_BUS: &str = "tests/sim/hdl/every_bus_tb.sv";

fn record(simulator: &str, bench: &str) -> Run {
    simulate(simulator, bench, &["+bytes=128", "+waves=run.wave", "+norsim=trace=%m.jsonl"])
        .passes()
}

fn decode(run: &Run, flags: &str) -> String {
    let mut command = Command::new(norsim());
    command.args(["decode", "run.wave", "--format", "jsonl"]).args(flags.split_whitespace());
    let output = command.current_dir(&run.folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{flags}\n{out}{err}");
    out
}

#[track_caller]
fn assert_same(key: &str, decoded: &str, traced: &str) {
    let [decoded, traced] = [decoded, traced]
        .map(|text| text.lines().filter(|line| line.contains(key)).collect::<Vec<_>>());
    assert!(!traced.is_empty(), "no {key} was traced");
    assert_eq!(decoded.iter().zip(&traced).find(|(a, b)| a != b), None);
    assert_eq!(decoded.len(), traced.len());
}

#[track_caller]
fn check(run: &Run, instance: &str, scope: &str, part: &str) {
    let traced = fs::read_to_string(run.file(&format!("{instance}.jsonl"))).unwrap();
    assert_same("\"cycle\"", &decode(run, scope), &traced);
    assert_same("\"command\"", &decode(run, &format!("{scope} --part {part}")), &traced);
}

#[test]
fn the_demo_needs_no_flags() {
    for simulator in ["verilator", "verilator-current", "icarus", "icarus+fst"] {
        check(&record(simulator, "demo"), "demo_tb.u_flash", "", "M50FLW040A");
    }
}

#[test]
fn every_bus_is_decoded_as_it_was_traced() {
    for simulator in ["verilator+fst", "icarus"] {
        let run = record(simulator, EVERY_BUS);
        for (chip, part) in
            [("u_hub", "M50FLW040A"), ("u_m58", "M58LW064C"), ("u_m36", "M36W416TG")]
        {
            check(&run, &format!("every_bus_tb.{chip}"), &format!("--scope {chip}"), part);
        }
    }
}
