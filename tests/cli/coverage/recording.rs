//! Bins count what happened at the pins, and nothing else.

use norsim::host::{Board, Bus, LpcHost, Protocol, X16Host};
use norsim::{Chip, Part};
use tempfile::TempDir;

use super::coverage;

const US: u64 = 1_000_000;

/// The bins of a chip after `work`, as "HITS NAME" or "hole NAME".
fn bins(part: &str, work: impl FnOnce(Board)) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let options = format!("coverage={}/%m.json", folder.path().display());
    work(Board::new(Chip::named("chip", part, &options).unwrap()));
    let (_, report, _) = coverage(&folder, "chip.json --all");
    report.lines().skip(1).map(|line| line.trim().replace("  ", " ")).collect()
}

fn hits(part: &str, work: impl FnOnce(Board)) -> Vec<String> {
    bins(part, work).into_iter().filter(|bin| !bin.starts_with("hole")).collect()
}

#[test]
fn an_unused_chip_has_only_holes() {
    for part in Part::all() {
        let bins = bins(part.name(), drop);
        assert!(!bins.is_empty() && bins.iter().all(|bin| bin.starts_with("hole")), "{bins:?}");
    }
}

#[test]
fn a_part_has_the_bins_of_its_own_datasheet() {
    let parts = ["M50FLW040A", "M50LPW116", "A49LF004", "M58LW064C", "M36W416TG"];
    let bins = parts.map(|part| bins(part, drop));
    for (bin, expected) in [
        ("cycle.mem_read", "xx..."),
        ("cycle.fwh_read.1", "x.x.."),
        ("cycle.fwh_read.128", "x...."),
        ("cycle.fwh_read.8", "....."),
        ("cycle.aamux_write", "xxx.."),
        ("cycle.page_read", "...x."),
        ("cycle.sram_write", "....x"),
        ("command.program.erase_suspended", "xx.xx"),
        ("command.clear_status.erase_suspended", "...xx"),
        ("command.block_erase.busy", "....."),
        ("operation.sector_erase.done", "x...."),
        ("operation.chip_erase.low_vpp", "xx..."),
        ("operation.otp_program.locked", "...xx"),
        ("operation.unprotect.failed", "...x."),
        ("lock.read.set", "xxx.."),
        ("lock.down.overridden", "....x"),
        ("burst.x_latency.4", "...x."),
        ("burst.x_latency.3", "....."),
    ] {
        let has = |bins: &Vec<_>| if bins.contains(&format!("hole {bin}")) { 'x' } else { '.' };
        assert_eq!(bins.iter().map(has).collect::<String>(), expected, "{bin}");
    }
}

#[test]
fn a_refusal_and_a_program_on_a_hub() {
    let hits = hits("M50FLW040A", |board| {
        let mut host = LpcHost::new(board);
        host.set_protocol(Protocol::Lpc);
        let (cell, lock) = (0xFFF8_0000, 0xFFB8_0002);
        for (address, data) in [(cell, 0x40), (cell, 0), (cell, 0x50), (lock, 0x02), (lock, 0x01)] {
            host.write(address, data);
        }
        // Block Erase is not accepted while busy, and so counts as a cycle only.
        [0x40, 0x00, 0x20, 0x70].into_iter().for_each(|data| host.write(cell, data));
        host.board().wait(20 * US);
        host.set_protocol(Protocol::Fwh { idsel: 0 });
        host.read_bytes(cell, &mut [0; 16]).unwrap();
        host.read(lock);
    });
    let expected = [
        "1 command.clear_status.idle",
        "2 command.program.idle",
        "1 command.read_status.busy",
        "1 cycle.fwh_read.1",
        "1 cycle.fwh_read.16",
        "9 cycle.mem_write",
        "1 lock.down.held",
        "1 lock.down.set",
        "1 lock.write.cleared",
        "1 operation.program.done",
        "1 operation.program.locked",
        "1 register.lock",
    ];
    assert_eq!(hits, expected);
}

#[test]
fn a_burst_mode_counts_when_it_is_used_and_not_when_it_is_set() {
    let hits = hits("M58LW064C", |board| {
        let mut host = X16Host::new(board);
        host.board().wait(US);
        host.read_page(0, 4);
        host.configure_bursts(0x30C7, 40_000);
        host.configure_bursts(0x1A42, 40_000);
        host.read_burst(0, 8);
    });
    let expected = [
        "1 burst.divider.1",
        "1 burst.edge.rising",
        "1 burst.interleaved.8",
        "1 burst.ready.with_data",
        "1 burst.x_latency.5",
        "1 burst.y_latency.2",
        "2 command.lock_setup.idle",
        "3 cycle.page_read",
        "12 cycle.read",
        "4 cycle.write",
    ];
    assert_eq!(hits, expected);
}

#[test]
fn a_file_that_cannot_be_had_is_refused_at_the_start() {
    let folder = TempDir::new().unwrap();
    let chip =
        |file| Chip::new("A49LF004", &format!("coverage={}/{file}", folder.path().display()));
    assert!(chip("nowhere/a.json").unwrap_err().to_string().contains("nowhere/a.json"));
    let _first = chip("a.json").unwrap();
    assert!(chip("a.json").unwrap_err().to_string().contains("already the `coverage` of A49LF004"));
}
