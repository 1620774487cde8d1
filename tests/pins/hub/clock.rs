//! The limits around CLK, where more than one row of the tables has a say.

use super::rig::{FLW_LPC, Rig};
use super::wave::{CLOCKED, Clocked, NS, US, Wave};
use norsim::Pin;

#[test]
fn an_edge_is_blamed_for_each_limit_that_it_misses_and_for_no_other() {
    // The period, the high time, and the set-up time of LFRAME#, for a single edge that samples it.
    let rows: [(i64, i64, i64, &[&str]); 4] = [
        (29, 19, 15, &["timing.tCYC", "timing.tLOW"]),
        (29, 15, 9, &["timing.tCYC", "timing.tFLCH"]),
        (30, 20, 9, &["timing.tFLCH", "timing.tLOW"]),
        (29, 19, 9, &["timing.tCYC", "timing.tFLCH", "timing.tLOW"]),
    ];
    for (period, high, setup, rules) in rows {
        let mut rig = Rig::new(FLW_LPC, "");
        let clock = Wave::default().pulse(Pin::CLK, high * NS, 0).pulse(Pin::CLK, US, period * NS);
        clock.pulse(Pin::LFRAME_N, (period - setup) * NS, US).play(&mut rig);
        rig.reported(rules);
    }
    let mut rig = Rig::new(FLW_LPC, "");
    Clocked { frame: (NS, 15 * NS), ..CLOCKED }.wave(FLW_LPC).play(&mut rig);
    rig.reported(&["timing.tFLCH"]);
}

#[test]
fn the_first_edge_after_power_up_has_the_same_limits() {
    for (low, rules) in [(11 * NS, &[][..]), (11 * NS - 1, &["timing.tLOW"])] {
        let mut rig = Rig::new(FLW_LPC, "");
        let running = Wave::default().pulse(Pin::CLK, -low, -100 * US).power_up(-50 * US);
        running.pulse(Pin::CLK, US, 0).play(&mut rig);
        rig.reported(rules);
    }
}

#[test]
fn clk_may_be_unknown_in_reset() {
    let mut rig = Rig::new(FLW_LPC, "");
    rig.set(Pin::RP_N, false);
    rig.board().change(|pins| pins.set_unknown(Pin::CLK));
    rig.reset();
    assert_eq!(rig.probe(0xFFFF_FFF0), Some(0xFF));
    rig.reported(&[]);
}
