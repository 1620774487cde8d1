//! The SRAM of M36W416.

use norsim::host::Bus;

use super::bench::*;

const BOTH: [bool; 2] = [true; 2];

#[test]
fn table_2_gives_the_byte_lanes() {
    let rows = [
        ([true, true], 0xFFFF),
        ([true, false], 0x00FF),
        ([false, true], 0xFF00),
        ([false, false], 0),
    ];
    for (lanes @ [low, high], bits) in rows {
        let mut bench = Bench::new(TG, "");
        bench.write_sram(9, 0x1234, BOTH);
        bench.write_sram(9, 0xABCD, lanes);
        let word = 0xABCD & bits | 0x1234 & !bits;
        assert_eq!(bench.read_sram(9), word);
        bench.play(&format!("E1=0 GS=0 LB={} UB={} +70", u8::from(!low), u8::from(!high)));
        let dq = bench.dq();
        assert_eq!((dq.value, dq.enable, dq.invalid), (word & bits, bits, 0));
        bench.assert_quiet();
    }
}

#[test]
fn any_enable_begins_a_write_and_any_ends_it_with_the_data_of_that_moment() {
    let enables =
        [("WS=0", "WS=1"), ("E1=0", "E1=1"), ("E2=1", "E2=0"), ("LB=0 UB=0", "LB=1 UB=1")];
    for (begin, not_yet) in enables {
        for (_, end) in enables {
            let mut bench = Bench::new(TG, "");
            bench.play(&format!("A=7 E1=0 E2=1 LB=0 UB=0 WS=0 {not_yet} D=1111 +100"));
            bench.play(&format!("{begin} +30 D=2222 +30 {end} D=3333 +100 WS=1 D=z +10"));
            assert_eq!(bench.read_sram(7), 0x2222, "{begin} to {end}");
            bench.assert_quiet();
        }
    }
}

#[test]
fn either_chip_enable_deselects_it() {
    for enables in ["E1=1 E2=1", "E1=0 E2=0", "E1=1 E2=0"] {
        let mut bench = Bench::new(TG, "");
        bench.write_sram(0, 0x1234, BOTH);
        bench.play(&format!("{enables} LB=0 UB=0 WS=0 D=0 +100 WS=1 D=z GS=0 +100"));
        assert_eq!(bench.dq().enable, 0);
        assert_eq!(bench.read_sram(0), 0x1234);
    }
}

#[test]
fn it_has_a0_to_a17_and_nothing_to_do_with_the_flash() {
    let mut bench = Bench::new(TG, "");
    bench.write_sram(0, 0x90, BOTH);
    (0..18).for_each(|bit| bench.write_sram(1 << bit, bit, BOTH));
    assert_eq!(bench.read(1), 0xFFFF);
    bench.unlock(0);
    bench.command(0, &[0x20, 0xD0]);
    assert_eq!(bench.read_sram(0xC0000), 0x90, "while the flash is busy");
    bench.outcome();
    bench.play("RP=0 VDD=0");
    (0..18).for_each(|bit| assert_eq!(bench.read_sram(1 << bit), bit));
    bench.assert_quiet();
}

#[test]
fn it_powers_up_random_by_the_seed() {
    let words = |options| {
        let mut bench = Bench::new(TG, options);
        [0, 1, 2, 3].map(|address| bench.read_sram(address))
    };
    assert_eq!(words("seed=1"), words("seed=1"));
    assert_ne!(words("seed=1"), words("seed=2"));
    assert_ne!(words("")[..2], words("")[2..]);
}

#[test]
fn it_remembers_down_to_1500_mv() {
    for (millivolts, remembers) in [(1500, true), (1499, false)] {
        let mut bench = Bench::new(TG, "");
        bench.write_sram(5, 0x1234, BOTH);
        bench.play(&format!("VDDS={millivolts} +1000 VDDS=3000 +70"));
        assert_eq!(bench.read_sram(5) == 0x1234, remembers);
        bench.assert_quiet();
    }
}

#[test]
fn it_works_from_2700_to_3300_mv() {
    for (millivolts, works) in [(2699, false), (2700, true), (3300, true), (3301, false)] {
        let mut bench = Bench::tied(TG, "", &format!("VDDS={millivolts}"));
        bench.play("A=5 E1=0 E2=1 LB=0 UB=0 WS=0 D=1234 +100");
        bench.assert_reports(if works { &[] } else { &["ERROR supply.range"] });
        bench.play("WS=1 E1=1 D=z +10 VDDS=3000 +70");
        assert_eq!(bench.read_sram(5) == 0x1234, works);
        bench.assert_quiet();
    }
}

#[test]
fn a_supply_that_leaves_its_range_ends_a_cycle_at_once() {
    for cycle in ["GS=0", "WS=0 D=5678"] {
        let mut bench = Bench::new(TG, "");
        bench.write_sram(0, 0x1234, BOTH);
        bench.play(&format!("E1=0 E2=1 LB=0 UB=0 {cycle} +100 VDDS=2000"));
        assert_eq!(bench.dq().enable, 0);
        bench.play("+100 E1=1 GS=1 WS=1 D=z +100 VDDS=3000 +70");
        assert_eq!(bench.read_sram(0), 0x1234);
        bench.assert_reports(&["ERROR timing.tCDR"]);
    }
}

#[test]
fn an_address_that_changes_in_a_write_spoils_the_old_word_too() {
    let mut bench = Bench::new(TG, "");
    bench.play("A=1 E1=0 E2=1 LB=0 UB=0 WS=0 D=1234 +100 A=2 +100 WS=1 D=z +10");
    assert_eq!([bench.read_sram(1), bench.read_sram(2)], [0x1234; 2]);
    bench.assert_reports(&["ERROR timing.tAVWL"]);
}

#[test]
fn selecting_it_with_the_flash_is_an_error_and_garbles_dq() {
    let mut bench = Bench::new(TG, "");
    assert_eq!(bench.play("E=0 G=0 E1=0 E2=1 GS=0 +100 ?"), [Some(0xFFFF)]);
    bench.assert_quiet();
    bench.play("LB=0 +100");
    assert_eq!(bench.dq().invalid, 0x00FF);
    bench.assert_reports(&["ERROR bus.selected_together"]);
}
