//! Each bug of the gallery is caught with the message that docs/gallery.md gives for it.
//! That the boards are clean without a bug is in `benches`.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::simulate::{Run, SIMULATORS, norsim, root, simulate};

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// Each row's first and fourth cell: the bug, and its message.
fn documented(page: &str) -> Vec<(&str, &str)> {
    let rows = page.lines().filter(|line| line.starts_with("| `"));
    let cells = rows.map(|row| row.split('|').map(|cell| cell.trim().trim_matches('`')));
    cells.map(Vec::from_iter).map(|cells| (cells[1], cells[4])).collect()
}

#[test]
fn each_bug_is_caught_on_every_simulator() {
    for (bug, message) in documented(&read("docs/gallery.md")) {
        assert!(["ERROR ", "WARNING ", "MISMATCH "].iter().any(|kind| message.starts_with(kind)));
        for simulator in SIMULATORS {
            let run = simulate(simulator, "gallery", &[&format!("+bug={bug}")]);
            assert!(run.output.contains(message), "{bug} on {simulator}:\n{}", run.output);
            run.gives_up();
        }
    }
}

#[test]
fn the_page_lists_every_bug_of_the_boards() {
    let boards = read("sim/gallery/lpc_board.sv") + &read("sim/gallery/x16_board.sv");
    let switches = boards.split("has_bug(\"").skip(1).filter_map(|rest| rest.split('"').next());
    let page = read("docs/gallery.md");
    let listed: BTreeSet<_> = documented(&page).into_iter().map(|(bug, _)| bug).collect();
    assert_eq!(listed, switches.collect());
    assert!(listed.len() >= 15);
}

#[test]
fn the_parameter_chooses_a_bug_too() {
    let script = r#"cd "$ROOT" && iverilog $("$NORSIM" flags iverilog) -o "$OLDPWD/run" \
        -y sim/lib -y sim/rtl -y sim/gallery -Isim/lib -Isim/gallery \
        -s gallery_tb -Pgallery_tb.BUG='"short_write_pulse"' sim/gallery_tb.sv &&
        vvp -n $("$NORSIM" flags vvp) "$OLDPWD/run""#;
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).env("ROOT", root()).env("NORSIM", norsim());
    Run::of(&mut shell, TempDir::new().unwrap()).gives_up().prints("ERROR timing.tWLWH");
}

#[test]
fn a_misspelt_bug_is_no_clean_run() {
    for simulator in SIMULATORS {
        simulate(simulator, "gallery", &["+bug=swapped_nibble"]).gives_up().prints("no such bug");
    }
}
