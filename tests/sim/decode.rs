//! Decoding a simulation's waveform gives the cycles that its chips traced, and replaying it gives
//! the same commands and violations, and no mismatch.

use std::fs;
use std::process::Command;

use crate::simulate::{Run, norsim, simulate};

const EVERY_BUS: &str = "tests/sim/hdl/every_bus_tb.sv";

const CHIPS: [(&str, &str); 3] =
    [("u_hub", "M50FLW040A"), ("u_m58", "M58LW064C"), ("u_m36", "M36W416TG")];

fn record(simulator: &str, bench: &str, plusarg: &str) -> Run {
    let options = "+norsim=trace=%m.jsonl,on_error=continue";
    simulate(simulator, bench, &[plusarg, "+waves=run.wave", options]).passes()
}

fn traced(run: &Run, instance: &str) -> String {
    fs::read_to_string(run.file(&format!("{instance}.jsonl"))).unwrap()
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
    let traced = traced(run, instance);
    assert_same("\"cycle\"", &decode(run, scope), &traced);
    assert_same("\"command\"", &decode(run, &format!("{scope} --part {part}")), &traced);
}

#[test]
fn the_demo_needs_no_flags() {
    for simulator in ["verilator", "verilator-current", "icarus", "icarus+fst"] {
        check(&record(simulator, "demo", "+bytes=128"), "demo_tb.u_flash", "", "M50FLW040A");
    }
}

#[test]
fn every_bus_is_decoded_as_it_was_traced() {
    for simulator in ["verilator+fst", "icarus"] {
        let run = record(simulator, EVERY_BUS, "+careful");
        for (chip, part) in CHIPS {
            check(&run, &format!("every_bus_tb.{chip}"), &format!("--scope {chip}"), part);
        }
    }
}

#[test]
fn a_replay_breaks_the_rules_that_the_simulation_broke() {
    for simulator in ["verilator+fst", "icarus"] {
        let run = record(simulator, EVERY_BUS, "+hasty");
        for (chip, part) in CHIPS {
            let flags = format!("--scope {chip} --part {part} --options on_error=continue");
            let traced = traced(&run, &format!("every_bus_tb.{chip}"));
            assert_same("\"violation\"", &decode(&run, &flags), &traced);
        }
    }
}
