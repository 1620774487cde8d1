//! The short cuts of `norsim_lpc` on Verilator, against a `norsim_hub` on the same pins.

use std::fs;

use tempfile::TempDir;

use crate::simulate::{Run, VERILATORS, command, simulate};

const PAIRS: usize = 3;

fn run(simulator: &str, bench: &str, options: &str) -> Run {
    let options = format!("+norsim=on_error=continue,messages=1,{options}");
    simulate(simulator, &path(bench), &[&options])
}

fn path(bench: &str) -> String {
    format!("tests/sim/hdl/{bench}_tb.sv")
}

fn shares_a_watch_among(bench: &str, chips: usize) {
    for simulator in VERILATORS {
        let mut bench = command(simulator, &path(bench));
        bench.arg("+norsim=on_error=stop").env("RUST_LOG", "norsim::ffi=trace");
        Run::of(&mut bench, TempDir::new().unwrap())
            .fails()
            .never_prints("PASS")
            .prints(&format!("is chip {chips} on its nets"))
            .never_prints(&format!("is chip {} on its nets", chips + 1));
    }
}

/// The bench itself compares LAD in every clock.
fn counts_agree(run: Run) -> Run {
    let run = run.passes().never_prints("sim.time_stands_still");
    for id in 0..PAIRS {
        let [lpc, hub] = ["lpc", "hub"].map(|chip| {
            let (_, rest) = run.output.split_once(&format!("[{id}].u_{chip} summary")).unwrap();
            rest.lines().next().unwrap()
        });
        assert_eq!(lpc, hub);
    }
    run
}

fn traces_agree(run: &Run, simulator: &str, bench: &str) {
    for id in 0..PAIRS {
        let [lpc, hub] = ["lpc", "hub"].map(|chip| {
            let trace = run.file(&format!("{bench}_tb.u_board.g_pair[{id}].u_{chip}.jsonl"));
            // What is only noted between two edges is told at the second.
            let mut lines: Vec<_> =
                fs::read_to_string(trace).unwrap().lines().map(str::to_owned).collect();
            lines.sort();
            lines
        });
        assert_eq!(lpc.iter().zip(&hub).find(|(a, b)| a != b), None, "{simulator}");
        assert_eq!(lpc.len(), hub.len());
    }
}

fn drives_and_reports_as_plain_steps_do(bench: &str) {
    for simulator in VERILATORS {
        // A chip that has nobody to tell takes further short cuts.
        counts_agree(run(simulator, bench, ""));
        for options in ["trace=%m.jsonl", "trace=%m.jsonl,signals=on"] {
            let run = counts_agree(run(simulator, bench, options));
            traces_agree(&run, simulator, bench);
            ["tCYC", "tHIGH", "tLOW", "tFLCH", "tCHFH", "tAVCH", "tPHFL", "contention"]
                .into_iter()
                .fold(run, Run::prints);
        }
    }
}

#[test]
fn chips_on_the_same_nets() {
    shares_a_watch_among("express", 3);
    drives_and_reports_as_plain_steps_do("express");
}

#[test]
fn a_chip_without_a_boot_chip_on_its_nets() {
    shares_a_watch_among("express_orphan", 2);
    drives_and_reports_as_plain_steps_do("express_orphan");
}

#[test]
fn a_simulation_in_femtoseconds() {
    drives_and_reports_as_plain_steps_do("express_femto");
}

#[test]
fn a_build_without_timing_checks_keeps_all_others() {
    for simulator in VERILATORS {
        let run = |options| run(simulator, "express_untimed", options);
        counts_agree(run("")).prints("bus.contention").never_prints("timing.");
        counts_agree(run("signals=on"));
        run("timing=on").fails().prints("build without NORSIM_TIMING_OFF");
    }
}
