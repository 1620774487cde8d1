//! Torn cells, injected faults and wear. The failure rows of the status tables are in `intel`.

use super::rig::*;
use norsim::Fault;
use norsim::host::DriverError;

const BLOCK: u32 = 0x2_0000;
const ONE_OF_EACH: &[Socket] = &[FLW_LPC, FLWB_MUX, LPW_LPC, A49_FWH];

fn ones(bytes: &[u8]) -> u32 {
    bytes.iter().map(|byte| byte.count_ones()).sum()
}

/// Cuts an erase short, and returns what became of the first 1000 bytes of its block.
fn torn_erase(rig: &mut Rig, after: u64, cut: fn(&mut Rig)) -> Vec<u8> {
    rig.poke(BLOCK - 1, &[0x00; 1001]);
    rig.poke(BLOCK + 0x1_0000, &[0x00]);
    rig.unlock(BLOCK);
    rig.erase(BLOCK);
    rig.wait(after);
    cut(rig);
    rig.reported(&["operation.interrupted"]);
    assert_eq!([rig.read(BLOCK - 1), rig.read(BLOCK + 0x1_0000)], [0x00, 0x00]);
    rig.cells(BLOCK, 1000)
}

/// What the driver says of a failed operation; a part without a status register says nothing.
fn failure(rig: &Rig, address: u32, status: u8) -> Result<(), DriverError> {
    if rig.socket.is_jedec() { Ok(()) } else { Err(DriverError::Status { address, status }) }
}

#[test]
fn an_erase_is_torn_as_far_as_it_had_come() {
    for cut in [Rig::reset, Rig::power_cycle] {
        for percent in [10, 50, 90] {
            each(ONE_OF_EACH, "", |rig| {
                let erased = ones(&torn_erase(rig, u64::from(percent) * 10 * MS, cut));
                assert!(erased.abs_diff(percent * 80) < 200, "{erased} of 8000 at {percent}%");
            });
        }
    }
}

#[test]
fn time_in_a_suspend_does_not_count() {
    each(&[FLW_LPC, LPW_MUX], "", |rig| {
        let erased = ones(&torn_erase(rig, 250 * MS, |rig| {
            rig.write(0, 0xB0);
            rig.wait(10 * S);
            rig.reset();
        }));
        assert!(erased.abs_diff(2000) < 200, "{erased}");
        assert_eq!(rig.status(), 0x80);
    });
}

#[test]
fn a_reset_names_both_a_suspended_erase_and_the_program_inside_it() {
    each(&[FLW_LPC, LPW_MUX], "", |rig| {
        rig.unlock(THERE);
        rig.suspend_an_erase(HERE);
        rig.program(THERE, 0x00);
        rig.reset();
        let [line] = &rig.lines()[..] else { panic!("one reset is one message") };
        assert!(line.contains("the erase of block") && line.contains("the program at 034321h"));
    });
}

#[test]
fn a_torn_program_clears_only_bits_that_it_was_asked_to() {
    each(ONE_OF_EACH, "waive=command.zero_to_one", |rig| {
        rig.poke(BLOCK, &[0x7F; 41]);
        for offset in BLOCK..BLOCK + 40 {
            rig.unlock(offset);
            let started = rig.program(offset, 0xC3);
            rig.wait_until(started + 5 * US);
            rig.reset();
            rig.reported(&["operation.interrupted"]);
        }
        let cells = rig.cells(BLOCK, 41);
        assert!(cells.iter().all(|cell| cell & 0xC3 == 0x43) && cells[40] == 0x7F, "{cells:X?}");
        let cleared = 41 * 7 - ones(&cells);
        assert!((60..100).contains(&cleared), "{cleared} of 160");
    });
}

#[test]
fn a_cut_tears_a_suspended_erase_and_the_program_inside_it() {
    each(&[FLW_LPC, LPW_MUX], "", |rig| {
        rig.suspend_an_erase(HERE);
        rig.unlock(THERE);
        rig.program(THERE, 0x00);
        rig.power_cycle();
        rig.reported(&["operation.interrupted"]);
        for (offset, rules) in
            [(HERE, &["array.torn"][..]), (THERE, &["array.torn"]), (THERE + 1, &[])]
        {
            rig.read(offset);
            rig.reported(rules);
        }
    });
}

#[test]
fn reading_torn_cells_is_reported_until_they_are_erased() {
    each(ONE_OF_EACH, "", |rig| {
        let cells = torn_erase(rig, 500 * MS, Rig::reset);
        rig.power_cycle();
        assert_eq!(rig.read(BLOCK), cells[0]);
        rig.reported(&["array.torn"]);
        rig.unlock(BLOCK);
        rig.driver().erase(BLOCK).unwrap();
        assert_eq!(rig.read(BLOCK), 0xFF);
    });
}

#[test]
fn the_seed_decides_torn_and_failed_cells() {
    let torn = |seed| torn_erase(&mut Rig::new(FLW_LPC, seed), 500 * MS, Rig::reset);
    let failed = |seed| {
        let mut rig = Rig::new(FLW_MUX, &format!("fault=erase,{seed}"));
        rig.poke(BLOCK, &[0x00; 100]);
        assert_eq!(
            rig.driver().erase(BLOCK),
            Err(DriverError::Status { address: BLOCK, status: 0xA0 })
        );
        rig.cells(BLOCK, 100)
    };
    for cells in [&torn as &dyn Fn(&'static str) -> Vec<u8>, &failed] {
        assert_eq!(cells("seed=5"), cells("seed=5"));
        assert_ne!(cells("seed=5"), cells("seed=6"));
    }
}

/// Programs and erases a byte, and checks which of the two fail.
#[track_caller]
fn assert_fails(rig: &mut Rig, offset: u32, program: bool, erase: bool) {
    rig.unlock(offset);
    rig.poke(offset, &[0xFF]);
    let expected = if program { failure(rig, offset, 0x90) } else { Ok(()) };
    assert_eq!(rig.driver().program(offset, &[0x00]), expected);
    assert_eq!(rig.read(offset) != 0x00, program);
    rig.poke(offset, &[0x00]);
    let expected = if erase { failure(rig, offset, 0xA0) } else { Ok(()) };
    assert_eq!(rig.driver().erase(offset), expected);
    assert_eq!(rig.read(offset) != 0xFF, erase);
}

#[test]
fn the_next_operation_fails_once() {
    for (fault, program, erase) in [("program", true, false), ("erase", false, true)] {
        each(ONE_OF_EACH, &format!("fault={fault}"), |rig| {
            assert_fails(rig, HERE, program, erase);
            assert_fails(rig, HERE, false, false);
        });
    }
}

#[test]
fn a_bad_block_fails_until_the_fault_is_withdrawn() {
    each(ONE_OF_EACH, "", |rig| {
        let (here, there) = if rig.socket == LPW_LPC { (17, 18) } else { (2, 3) };
        rig.chip().inject(Fault::ProgramIn { block: here }).unwrap();
        rig.chip().inject(Fault::EraseIn { block: there }).unwrap();
        for _ in 0..2 {
            assert_fails(rig, HERE, true, false);
            assert_fails(rig, THERE, false, true);
            rig.reset();
        }
        rig.chip().inject(Fault::None).unwrap();
        assert_fails(rig, HERE, false, false);
        assert_fails(rig, THERE, false, false);
    });
}

#[test]
fn a_bad_block_fails_its_sectors_and_a_chip_erase() {
    let mut rig = Rig::new(FLW_MUX, "fault=erase:6");
    rig.supply(norsim::Supply::Vpp, 12_000);
    for (setup, offset, confirm, status) in
        [(0x32, 0x6_F000, 0xD0, 0xA0), (0x32, 0x7_0000, 0xD0, 0x80), (0x80, 0, 0x10, 0xA0)]
    {
        rig.write(0, 0x50);
        rig.write(0, setup);
        rig.write(offset, confirm);
        rig.wait(5 * S);
        assert_eq!(rig.read(0), status);
    }
}

#[test]
fn a_stuck_bit_fails_what_would_move_it() {
    for (fault, blank, program, erase) in
        [("stuck1", 0xFF, true, false), ("stuck0", 0xEF, false, true)]
    {
        each(ONE_OF_EACH, &format!("fault={fault}:{HERE}:0x10"), |rig| {
            assert_eq!(rig.read(HERE), blank);
            assert_fails(rig, HERE, program, erase);
            assert_fails(rig, THERE, false, false);
        });
    }
}

#[test]
fn a_hung_operation_ends_only_with_a_reset() {
    each(ALL, "fault=hang", |rig| {
        rig.unlock(HERE);
        assert_eq!(rig.driver().program(HERE, &[0x00]), Err(DriverError::Timeout(HERE)));
        rig.wait(1000 * S);
        assert!(rig.polls_busy());
        rig.reset();
        rig.reported(&["operation.interrupted"]);
        assert_fails(rig, HERE, false, false);
    });
}

#[test]
fn a_block_wears_out_past_its_endurance() {
    each(ONE_OF_EACH, "endurance=3", |rig| {
        (0..3).for_each(|_| assert_fails(rig, HERE, false, false));
        assert_eq!([HERE, THERE].map(|offset| rig.chip().erase_count(offset).unwrap()), [3, 0]);
        rig.reported(&[]);
        assert_fails(rig, HERE, false, true);
        rig.reported(&["array.worn"]);
        assert_fails(rig, THERE, false, false);
    });
}

#[test]
fn sectors_wear_on_their_own() {
    let mut rig = Rig::new(FLW_MUX, "endurance=1");
    for (offset, status) in [(0x0000, 0x80), (0x1000, 0x80), (0x1000, 0xA0)] {
        rig.write(0, 0x32);
        rig.write(offset, 0xD0);
        rig.wait(S);
        assert_eq!(rig.read(0), status);
    }
    rig.reported(&["array.worn"]);
}
