//! The commands and the status of M58LW064C.

use norsim::Fault;
use norsim::host::Bus;

use super::bench::*;

const BLOCK_2: u32 = 0x1_0000;
const BLOCK_3: u32 = 0x2_0000;

const BUFFER: Words = &[0xE8, 0, 0x1234, 0xD0];
const PROTECT: Words = &[0x60, 0x01];
const UNPROTECT: Words = &[0x60, 0xD0];
const OTP: Words = &[0xC0, 0x1234];

fn blank() -> Bench {
    Bench::new(M58, "")
}

fn sts(bench: &mut Bench) -> bool {
    bench.board().outputs().ready()
}

#[derive(Clone, Copy, Debug)]
enum Cause {
    Nothing,
    VpenLow,
    Protected,
    BadCells,
}

#[test]
fn table_11_gives_the_status_of_every_ending() {
    use Cause::*;
    const BAD_BUFFER: Words = &[0xE8, 0, 0x1234, 0xFF];
    // The last column is for the same in an erase suspend.
    let rows: [(&[u16], Cause, u16, Option<u16>); 27] = [
        (&[0xE8], Nothing, 0x80, Some(0xC0)),
        (&[0x40, 0x1234, 0xB0], Nothing, 0x84, Some(0xC4)),
        (&[0xE8, 0, 0x1234, 0xD0, 0xB0], Nothing, 0x84, Some(0xC4)),
        (PROGRAM, Nothing, 0x80, Some(0xC0)),
        (BUFFER, Nothing, 0x80, Some(0xC0)),
        (PROTECT, Nothing, 0x80, None),
        (BAD_BUFFER, Nothing, 0xB0, Some(0xF0)),
        (&[0x60, 0x02], Nothing, 0xB0, None),
        (PROGRAM, VpenLow, 0x98, Some(0xD8)),
        (BUFFER, VpenLow, 0x98, Some(0xD8)),
        (PROTECT, VpenLow, 0x98, None),
        (PROGRAM, Protected, 0x92, Some(0xD2)),
        (BUFFER, Protected, 0x92, Some(0xD2)),
        (PROGRAM, BadCells, 0x90, Some(0xD0)),
        (BUFFER, BadCells, 0x90, Some(0xD0)),
        (PROTECT, BadCells, 0x90, None),
        (&[0x20, 0xD0, 0xB0], Nothing, 0xC0, None),
        (ERASE, Nothing, 0x80, None),
        (UNPROTECT, Nothing, 0x80, None),
        (&[0x20, 0xFF], Nothing, 0xB0, None),
        (ERASE, VpenLow, 0xA8, None),
        (UNPROTECT, VpenLow, 0xA8, None),
        (ERASE, Protected, 0xA2, None),
        (ERASE, BadCells, 0xA0, None),
        (UNPROTECT, BadCells, 0xA0, None),
        (&[0xB8, 0x03], Nothing, 0x80, None),
        (&[0xB8, 0x04], Nothing, 0xB0, None),
    ];
    for (words, cause, idle, suspended) in rows {
        for (in_suspend, status) in [(false, Some(idle)), (true, suspended)] {
            let Some(status) = status else { continue };
            let mut bench = blank();
            if let Protected = cause {
                bench.run(BLOCK_2, PROTECT);
            }
            if in_suspend {
                bench.suspended(BLOCK_3, ERASE);
            }
            if let VpenLow = cause {
                bench.play("VPEN=0");
            } else if let BadCells = cause {
                bench.chip().inject(Fault::NextProgram).unwrap();
                bench.chip().inject(Fault::NextErase).unwrap();
            }
            assert_eq!(bench.run(BLOCK_2, words), status, "{words:X?} {cause:?}");
            assert!(sts(&mut bench));
            if status & 0x0A != 0 || status & 0x30 == 0x30 {
                assert_eq!(bench.peek(BLOCK_2, 1), [0xFFFF], "{words:X?} {cause:?}");
            }
            assert_eq!(bench.chip().errors(), 0);
        }
    }
}

#[test]
fn while_busy_only_dq7_is_driven() {
    let mut bench = blank();
    bench.command(0, ERASE);
    bench.play("E=0 L=0 G=0 +500");
    let dq = bench.dq();
    assert_eq!((dq.enable, dq.value, dq.invalid), (0x80, 0, 0));
    assert!(!sts(&mut bench));
}

#[test]
fn both_program_codes_clear_bits_and_set_none() {
    let mut bench = blank();
    assert_eq!(bench.run(5, &[0x40, 0xFF0F]), 0x80);
    bench.assert_quiet();
    assert_eq!(bench.run(5, &[0x10, 0x0FFF]), 0x80);
    bench.assert_reports(&["WARNING command.zero_to_one"]);
    assert_eq!(bench.read_array(5), 0x0F0F);
}

#[test]
fn erase_takes_one_block_by_any_of_its_addresses() {
    let mut bench = blank();
    bench.poke(BLOCK_2 - 1, &vec![0; 0x1_0002]);
    bench.write(0, 0x20);
    assert_eq!(bench.run(BLOCK_2 + 0x8765, &[0xD0]), 0x80);
    assert_eq!(
        bench.peek(BLOCK_2 - 1, 0x1_0002),
        [vec![0], vec![0xFFFF; 0x1_0000], vec![0]].concat()
    );
}

#[test]
fn commands_ignore_the_high_byte_and_unknown_ones_keep_the_mode() {
    let mut bench = blank();
    bench.write(0x12345, 0xAB90);
    for code in [0x50, 0xB0, 0xD0] {
        bench.write(0, code);
        assert_eq!(bench.read(1), 0x8820);
    }
    bench.assert_quiet();
    bench.write(0, 0xF0);
    assert_eq!(bench.read(1), 0x8820);
    bench.assert_reports(&["WARNING command.unknown"]);
}

#[test]
fn error_bits_stay_until_clear_status_or_reset() {
    let mut bench = blank();
    bench.run(0, &[0x20, 0xFF]);
    assert_eq!(bench.run(0, PROGRAM), 0xB0);
    bench.assert_reports(&["WARNING command.sequence", "WARNING command.uncleared"]);
    assert_eq!(bench.run(0, &[0x50]), 0x80);
    bench.run(0, &[0x20, 0xFF]);
    bench.reset();
    assert_eq!(bench.run(0, &[0x70]), 0x80);
}

#[test]
fn each_state_takes_its_own_commands() {
    const ALL: [u16; 14] =
        [0xFF, 0x90, 0x70, 0x98, 0x50, 0x20, 0x40, 0x10, 0xE8, 0xB0, 0xD0, 0x60, 0xC0, 0xB8];
    const IN_SUSPEND: [u16; 7] = [0xFF, 0x90, 0x70, 0x98, 0x50, 0xB0, 0xD0];
    let in_erase_suspend = [&IN_SUSPEND[..], &[0x40, 0x10, 0xE8]].concat();
    let states: [(&[u16], bool, &[u16]); 8] = [
        (ERASE, false, &[0x70, 0xB0]),
        (PROGRAM, false, &[0x70, 0xB0]),
        (BUFFER, false, &[0x70, 0xB0]),
        (PROTECT, false, &[0x70]),
        (UNPROTECT, false, &[0x70]),
        (OTP, false, &[0x70]),
        (PROGRAM, true, &IN_SUSPEND),
        (ERASE, true, &in_erase_suspend),
    ];
    for (operation, suspended, accepted) in states {
        for code in ALL {
            let mut bench = blank();
            if suspended {
                bench.suspended(0x85, operation);
            } else {
                bench.command(0x85, operation);
            }
            bench.write(0, code);
            let ignored = bench.reports() == ["WARNING command.ignored"];
            assert_eq!(ignored, !accepted.contains(&code), "{code:X} in {operation:X?}");
        }
    }
}

#[test]
fn a_program_can_be_suspended_inside_an_erase_suspend() {
    let mut bench = blank().filled();
    bench.poke(BLOCK_3, &[0]);
    bench.suspended(BLOCK_3, ERASE);
    bench.suspended(BLOCK_2, BUFFER);
    assert_eq!(bench.read(0), 0xC4);
    assert_eq!(bench.read_array(7), pattern(7));
    assert_eq!(bench.run(0, &[0xD0]), 0xC0);
    bench.assert_quiet();

    // The Read Array above came before the program ended, and so does not count.
    assert_eq!(bench.run(0, &[0xD0]), 0xC0);
    bench.assert_reports(&["ERROR command.resume"]);
    assert_eq!(bench.run(0, &[0xFF, 0xD0]), 0x80);
    assert_eq!([bench.read_array(BLOCK_2), bench.read(BLOCK_3)], [0x1234, 0xFFFF]);
    bench.assert_quiet();
}

#[test]
fn protection_is_set_by_block_cleared_for_all_and_outlasts_the_power() {
    let mut bench = blank();
    let locks = |bench: &mut Bench| [0, BLOCK_2, 0x3F_0000].map(|at| bench.signature(at + 2));
    assert_eq!(locks(&mut bench), [0, 0, 0]);
    bench.run(BLOCK_2 + 77, PROTECT);
    bench.run(0x3F_FFFF, PROTECT);
    bench.reset();
    bench.power_cycle();
    assert_eq!(locks(&mut bench), [0, 1, 1]);
    bench.write(0, 0x98);
    assert_eq!([bench.read(2), bench.read(BLOCK_2 + 2)], [0, 1], "Table 31");
    bench.run(BLOCK_3, UNPROTECT);
    assert_eq!(locks(&mut bench), [0, 0, 0]);
    bench.assert_quiet();
}

#[test]
fn vpen_is_judged_before_protection() {
    let mut bench = blank();
    bench.run(0, PROTECT);
    bench.play("VPEN=0");
    assert_eq!(bench.run(0, ERASE), 0xA8);
    assert_eq!(bench.run(0x85, &[0x50, 0xC0, 0]), 0x98);
    bench.assert_reports(&["WARNING command.vpp"; 2]);
}

#[test]
fn vpen_must_stay_high_to_the_end() {
    let mut bench = blank();
    bench.command(0, &[0x40, 0]);
    bench.play("+1000 VPEN=0");
    bench.outcome();
    assert_ne!(bench.read_array(0), 0);
    bench.assert_reports(&["ERROR pin.vpp", "WARNING array.torn"]);
}

/// When STS falls and rises, in nanoseconds after the last write of a command ends.
fn sts_edges(bench: &mut Bench, words: &[u16]) -> Vec<u64> {
    let (last, setup) = words.split_last().unwrap();
    bench.command(0x85, setup);
    bench.play(&format!("E=0 L=0 W=0 D={last:X} +100 W=1 E=1 L=1 D=z"));
    let (start, mut level, mut edges) = (bench.board().now(), sts(bench), Vec::new());
    while let Some(wake) = bench.chip().next_wake() {
        let now = bench.board().now();
        bench.wait(wake - now);
        if std::mem::replace(&mut level, sts(bench)) != level {
            edges.push((wake - start) / NS);
        }
    }
    edges
}

#[test]
fn table_7_gives_the_four_modes_of_sts() {
    let (program, erase) = (16_000, 1_200_000_000);
    type Edges<'a> = &'a [u64];
    let modes: [(u16, Edges, Edges, Edges); 4] = [
        (0, &[500, erase], &[500, program], &[500, 18_000]),
        (1, &[erase, erase + 250], &[], &[]),
        (2, &[], &[program, program + 250], &[]),
        (3, &[erase, erase + 250], &[program, program + 250], &[]),
    ];
    for (code, on_erase, on_program, on_protect) in modes {
        let mut bench = blank();
        bench.command(0, &[0xB8, code]);
        assert_eq!(sts_edges(&mut bench, ERASE), on_erase, "mode {code}");
        assert_eq!(sts_edges(&mut bench, PROGRAM), on_program, "mode {code}");
        assert_eq!(sts_edges(&mut bench, PROTECT), on_protect, "mode {code}");
        bench.reset();
        assert_eq!(sts_edges(&mut bench, UNPROTECT), [500, 750_000_000], "after a reset");
        bench.assert_quiet();
    }
}

#[test]
fn sts_is_released_in_a_suspend() {
    let mut bench = blank();
    bench.command(0, ERASE);
    bench.wait(US);
    assert_eq!(sts_edges(&mut bench, &[0xB0]), [1_000]);
    assert_eq!(sts_edges(&mut bench, &[0xD0])[0], 500);
}

#[test]
fn sts_is_low_in_a_reset_only_if_that_stopped_an_operation() {
    let mut bench = blank();
    bench.play("RP=0 +100");
    assert!(sts(&mut bench));
    bench.play("RP=1 +200");
    bench.command(0, ERASE);
    bench.play("+1000 RP=0 +29999");
    assert!(!sts(&mut bench));
    bench.wait(NS);
    assert!(sts(&mut bench), "it may rise before RP# does");
}
