//! The field tables, clock for clock. Of each pair of rows the first is the host's side of LAD and
//! the second the chip's.

use super::bare::{Bare, FWH_READ, LPC_READ, LPC_WRITE};
use super::rig::*;
use norsim::Pin;
use norsim::host::CycleError;

const FLW: &[&str] = &["M50FLW040A", "M50FLW040B"];
const LPC: &[&str] = &["M50FLW040A", "M50FLW040B", "M50LPW116"];
const FWH: &[&str] = &["M50FLW040A", "M50FLW040B", "A49LF004"];
const PARTS: &[&str] = &["M50FLW040A", "M50FLW040B", "M50LPW116", "A49LF004"];

#[track_caller]
fn check(parts: &[&str], [host, chip]: [&str; 2]) {
    for part in parts {
        assert_eq!(Bare::new(part, "").run(host), chip.trim(), "{part}");
    }
}

#[test]
#[rustfmt::skip]
fn single_byte_cycles() {
    // M50FLW040 Tables 8 and 9, M50LPW116 Tables 5 and 6.
    check(LPC, ["_0 4 F F F F 1 2 3 4 F - - - - - - - - -",
                " - - - - - - - - - - - - 5 5 0 5 A F - -"]);
    check(LPC, ["_0 6 F F F F 1 2 3 4 0 7 F - - - - -",
                " - - - - - - - - - - - - - - 0 F - -"]);
    // M50FLW040 Tables 6 and 7.
    check(FLW, ["_D 0 F F F 1 2 3 4 0 F - - - - - - - - -",
                " - - - - - - - - - - - - 5 5 0 5 A F - -"]);
    check(FLW, ["_E 0 F F F 1 2 3 4 0 0 7 F - - - - -",
                " - - - - - - - - - - - - - - 0 F - -"]);
    // A49LF004 Tables 2 and 3.
    check(&["A49LF004"], ["_D 0 F F F 1 2 3 4 0 F - - - - - - -",
                          " - - - - - - - - - - - - 0 5 A F - -"]);
    check(&["A49LF004"], ["_E 0 F F F 1 2 3 4 0 0 F F - - - - -",
                          " - - - - - - - - - - - - - - 0 F - -"]);
}

#[test]
#[rustfmt::skip]
fn multi_byte_cycles() {
    check(FLW, ["_D 0 F F F 1 2 3 5 1 F - - - - - - - - - - -",
                " - - - - - - - - - - - - 5 5 0 5 A F F F - -"]);
    let mut bare = Bare::new("M50FLW040A", "");
    bare.pins.set_supply(norsim::Supply::Vpp, 12_000);
    bare.run("_E 0 F B F 0 0 0 2 0 0 0 F - - - -");
    bare.run("_E 0 F F F 0 0 0 0 0 0 4 F - - - -");
    assert_eq!(bare.run("_E 0 F F F 0 0 0 3 2 1 0 3 2 5 4 7 6 F - - - - -"),
                         "- - - - - - - - - - - - - - - - - - - - 0 F - -");
    bare.chip.advance(MS);
    let mut cells = [0; 5];
    bare.chip.read(0x7_0000, &mut cells).unwrap();
    assert_eq!(cells, [0x01, 0x23, 0x45, 0x67, 0xFF]);
}

#[test]
fn a_long_read_starts_at_the_aligned_address() {
    each(&[FLW_FWH, FLWB_FWH], "", |rig| {
        let bytes: Vec<u8> = (0..128).collect();
        rig.poke(0x7_FF80, &bytes);
        for (length, first) in [(1, 0x5B), (2, 0x5A), (4, 0x58), (16, 0x50), (128, 0x00)] {
            let (mut data, started) = (vec![0; length], rig.now());
            rig.lpc().read_bytes(0xFFFF_FFDB, &mut data).unwrap();
            assert_eq!(data, bytes[first..first + length]);
            assert_eq!(rig.now() - started, (17 + 2 * length as u64) * 30 * NS);
        }
    });
}

#[test]
fn other_sizes_get_no_response() {
    let sizes: [(&str, &str, &[u8]); 4] = [
        ("M50FLW040A", "_D", &[0, 1, 2, 4, 7]),
        ("M50FLW040A", "_E", &[0, 1, 2]),
        ("A49LF004", "_D", &[0]),
        ("A49LF004", "_E", &[0]),
    ];
    for (part, start, supported) in sizes {
        let mut bare = Bare::new(part, "");
        for msize in (0..16).filter(|msize| !supported.contains(msize)) {
            let host = format!("{start} 0 F F F 1 2 3 4 {msize:X} {}", "- ".repeat(40));
            assert_eq!(bare.answer(&host), "", "{part} {start} {msize}");
            bare.reported(&["lpc.msize"]);
        }
    }
}

#[test]
fn bit_0_of_the_cycle_type() {
    let read = LPC_READ.replace("_0 4", "_0 5");
    assert_eq!(Bare::new("M50FLW040A", "").answer(&read), "5505AF");
    for part in LPC {
        assert_eq!(Bare::new(part, "").answer(&LPC_WRITE.replace("_0 6", "_0 7")), "0F");
    }
    let mut bare = Bare::new("M50LPW116", "");
    assert_eq!(bare.answer(&read), "5505AF");
    bare.reported(&["lpc.cycle_type"]);
}

#[test]
fn only_the_last_start_counts() {
    for part in LPC {
        let mut bare = Bare::new(part, "");
        assert_eq!(bare.answer(&format!("_D _F _X _0 {LPC_READ}")), "5505AF");
        assert_eq!(bare.answer(&LPC_READ.replace("_0", "_0 _F")), "");
    }
    for part in FWH {
        assert!(Bare::new(part, "").answer(&format!("_0 _E {FWH_READ}")).ends_with("05AF"));
    }
}

#[test]
fn foreign_cycles_get_silence() {
    let foreign = [
        "_0 0 0 0 8 0 F - 0 5 A F -",             // I/O read
        "_0 2 0 0 8 0 5 A F - 0 F -",             // I/O write
        "_0 8 1 0 5 A F - 0 F -",                 // DMA read
        "_0 A 1 0 F - 0 5 A F -",                 // DMA write
        "_5 0 0 F 0 0 F - 6 6 0 5 A F -",         // TPM read
        "_2 F - 4 F F F F 1 2 3 4 0 F - 0 5 A F", // bus master
        "_0 4 0 0 0 F 1 2 3 4 F - 0 5 A F -",     // memory elsewhere
        "_D 1 F F F 1 2 3 4 3 F - 0 5 A F -",     // another hub, in a size of its own
        "_F _F _F _F - -",                        // abort
    ];
    for part in PARTS {
        let mut bare = Bare::new(part, "");
        for host in foreign {
            assert_eq!(bare.answer(host), "", "{part}: {host}");
        }
        for start in [1, 3, 4, 6, 7, 8, 9, 10, 11, 12] {
            assert_eq!(bare.answer(&LPC_READ.replace("_0", &format!("_{start:X}"))), "");
        }
    }
    assert_eq!(Bare::new("M50LPW116", "").answer(FWH_READ), "");
    assert_eq!(Bare::new("A49LF004", "").answer(LPC_READ), "");
}

#[test]
fn the_bus_stays_idle_after_a_cycle() {
    for (host, answer) in [(LPC_READ, "5505AF"), (LPC_WRITE, "0F"), (FWH_READ, "5505AF")] {
        let mut bare = Bare::new("M50FLW040A", "");
        assert_eq!(bare.answer(&format!("{host} {}", "- ".repeat(40))), answer);
    }
}

#[test]
fn an_abort_frees_the_bus_by_the_next_clock() {
    for (part, host) in [("M50FLW040A", LPC_READ), ("M50FLW040A", FWH_READ), ("A49LF004", FWH_READ)]
    {
        let mut bare = Bare::new(part, "");
        let (whole, words) = (bare.run(host), host.split(' ').collect::<Vec<_>>());
        for clocks in 1..words.len() {
            let driven = bare.run(&format!("{} _F _F _F _F -", words[..clocks].join(" ")));
            assert_eq!(driven, format!("{} - - - -", &whole[..2 * clocks + 1]));
            assert_eq!(bare.run(host), whole);
        }
    }
}

#[test]
fn a_new_start_is_an_abort_too() {
    let host = format!("_0 6 F F F F 1 2 3 4 0 {LPC_READ}");
    assert_eq!(Bare::new("M50LPW116", "").answer(&host), "5505AF");
}

#[test]
fn a_write_counts_once_its_data_is_in() {
    for clocks in 1..17 {
        each(&[FLW_LPC, FLW_FWH, LPW_LPC], "", |rig| {
            rig.lpc().abort_after(clocks);
            assert_eq!(rig.lpc().write_bytes(0xFFFF_0000, &[0x90]), Err(CycleError::Aborted));
            assert_eq!(rig.read(0), if clocks < 12 { 0xFF } else { 0x20 }, "{clocks} clocks");
        });
    }
}

#[test]
fn an_abort_does_not_end_a_command_sequence() {
    each(CLOCKED, "", |rig| {
        rig.unlock(HERE);
        if rig.socket.is_jedec() {
            rig.sequence(0x5555, 0xA0)
        } else {
            rig.write(0, 0x40)
        };
        rig.lpc().abort_after(11);
        rig.write(HERE, 0x00);
        rig.write(HERE, 0x5A);
        rig.wait(10 * US);
        assert_eq!(rig.cell(HERE), 0x5A);
    });
}

#[test]
fn malformed_cycles_are_named() {
    let cases = [
        ("_0 C F F F F 1 2 3 4 F - - - - - - - -", "", "lpc.cycle_type"),
        ("_0 4 F F F F 1 2 3 4 0 - - - - - - - -", "5505AF", "lpc.turnaround"),
        ("_0 6 F F F F 1 2 3 4 F F 7 - - - -", "0F", "lpc.turnaround"),
        ("_0 4 F F F F 1 2 3 4 F F F - - - - - -", "5505AF", "bus.contention"),
        ("_0 4 F F F F 1 2 3 4 F - - - - X - - -", "5505AF", "bus.contention"),
        ("_0 4 F F F F 1 2 3 4 F - - - - - - 0 -", "5505AF", "bus.contention"),
    ];
    for (host, answer, rule) in cases {
        let mut bare = Bare::new("M50LPW116", "");
        assert_eq!(bare.answer(host), answer, "{host}");
        bare.reported(&[rule]);
    }
}

#[test]
fn contention_is_told_with_its_field_and_both_levels() {
    for (rest, words) in [
        ("F - - - - - -", "LAD was 1111b while the chip drove 0101b in the SYNC field"),
        ("- - - - X - -", "LAD was X while the chip drove 1010b in the DATA field"),
    ] {
        let mut bare = Bare::new("M50LPW116", "");
        bare.run(&format!("_0 4 F F F F 1 2 3 4 F - {rest}"));
        let [line] = &bare.lines()[..] else { panic!("one clock is one message") };
        assert!(line.contains(words), "{line}");
    }
}

#[test]
fn a_harness_need_not_loop_lad_back() {
    assert_eq!(Bare::new("M50FLW040A", "").answer(&LPC_READ.replace('-', "Z")), "5505AF");
}

#[test]
fn reset_lets_go_of_lad_at_once() {
    for (pin, options) in [(Pin::RP_N, ""), (Pin::INIT_N, ""), (Pin::RP_N, "lad_delay=on")] {
        each(CLOCKED, options, |rig| {
            let (start, second) = if rig.socket.1 == Via::Lpc { (0, 4) } else { (0xD, 0) };
            rig.lpc().clock(false, Some(start));
            for nibble in [second, 15, 15, 15, 15, 0, 0, 0, 0, 15, 15] {
                rig.lpc().clock(true, Some(nibble).filter(|nibble| *nibble != 15));
            }
            assert_eq!(rig.board().outputs().lad().enable, 0xF);
            rig.set(pin, false);
            assert_eq!(rig.board().outputs().lad().enable, 0);
        });
    }
}
