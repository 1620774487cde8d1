//! The random regression covers every part, and its scoreboard finds a faulty chip.

use std::fs;
use std::process::Command;

use norsim::Part;
use tempfile::TempDir;

use crate::simulate::{Run, norsim, simulate};

#[test]
fn it_covers_every_bin_of_every_part() {
    let run = |seed| {
        let plusargs = [&format!("+seed={seed}"), "+norsim=signals=off,coverage=%m.json"];
        simulate("verilator", "regress", &plusargs).passes()
    };
    let runs: Vec<_> = (101..=112).map(run).collect();
    let files = runs.iter().flat_map(|run| fs::read_dir(&run.folder).unwrap());
    let mut merge = Command::new(norsim());
    merge.args(["coverage", "--fail-under", "100"]).args(files.map(|file| file.unwrap().path()));
    let report = Run::of(&mut merge, TempDir::new().unwrap());
    assert!(report.status.success(), "{}", report.output);
    for part in Part::all() {
        let line = format!("{}: 100.0%", part.name());
        assert!(report.output.contains(&line), "sim/regress has no socket for {}", part.name());
    }
}

#[test]
fn the_scoreboard_finds_a_faulty_chip_in_every_socket() {
    let clean = simulate("verilator", "regress", &["+actions=0"]).passes();
    let summaries = clean.output.lines().filter_map(|line| line.split_once(" summary: "));
    let chips: Vec<_> = summaries.filter_map(|(head, _)| head.split(' ').next_back()).collect();
    assert_eq!(chips.len(), Part::all().len());
    for chip in chips {
        // A part without a status register shows the fault only in its cells.
        let fault = format!("+norsim.{chip}=fault=erase+erase+erase+erase");
        simulate("verilator", "regress", &["+actions=40000", &fault]).gives_up().prints("MISMATCH");
    }
}

/// The regression cannot reach these paths, as no flash chip sends such SYNCs.
#[test]
fn the_bridge_times_out_and_passes_errors_on() {
    simulate("icarus", "tests/sim/hdl/bridge_sync_tb.sv", &[]).passes();
}
