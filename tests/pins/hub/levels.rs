//! X and Z, and inputs that move when they must not.

use super::bare::{Bare, FWH_READ, LPC_READ, LPC_WRITE};
use super::rig::*;
use crate::trace::Trace;
use norsim::{Pin, Pins};

type Level = fn(&mut Pins, Pin) -> &mut Pins;
const X: Level = Pins::set_unknown;
const Z: Level = Pins::float;

fn with_word(host: &str, clock: usize, level: &str) -> String {
    let mut words: Vec<_> = host.split(' ').map(str::to_owned).collect();
    words[clock] = format!("{}{level}", if clock == 0 { "_" } else { "" });
    words.join(" ")
}

#[test]
fn an_unknown_nibble_from_the_host_drops_the_cycle() {
    for (host, clocks) in
        [(LPC_READ, 0..10), (LPC_WRITE, 0..12), (FWH_READ, 3..10), (FWH_READ, 0..2)]
    {
        for (clock, level) in clocks.flat_map(|clock| [(clock, "X"), (clock, "Z")]) {
            let mut bare = Bare::new("M50FLW040A", "");
            assert_eq!(bare.answer(&with_word(host, clock, level)), "", "{host}, clock {clock}");
            bare.reported(&["pin.unknown"]);
            assert_eq!(bare.answer(LPC_READ), "5505AF");
        }
    }
}

#[test]
fn an_unknown_turnaround_is_reported_and_served() {
    let mut bare = Bare::new("M50FLW040A", "");
    assert_eq!(bare.answer(&with_word(LPC_READ, 10, "Z")), "5505AF");
    bare.reported(&["pin.unknown"]);
}

#[test]
fn unknown_levels_that_do_not_matter_are_legal() {
    let mut bare = Bare::new("M50FLW040A", "");
    assert_eq!(
        bare.answer("X Z X _0 4 0 0 0 X X X X X F - - -"),
        "",
        "idle, and another's address"
    );
    assert_eq!(bare.answer(&with_word(FWH_READ, 2, "X")), "5505AF", "A27-A24 of the array");
    assert_eq!(bare.answer("_D 0 F F F 1 2 3 X 4 F - - - - - -"), "550FF", "A3-A0 of 16 bytes");
    assert_eq!(bare.answer("_F _D 0 X B C 0 0 0 0 0 F - - -"), "F", "A27-A24 of a register count");
    bare.reported(&["pin.unknown"]);
}

#[test]
fn clk_lframe_and_the_resets_must_be_driven() {
    for level in [X, Z] {
        for pin in [Pin::CLK, Pin::LFRAME_N, Pin::RP_N, Pin::INIT_N] {
            let mut rig = Rig::new(FLW_LPC, "");
            rig.lpc().idle(1);
            rig.board().change(|pins| level(pins, pin));
            rig.wait(15 * NS);
            rig.set(Pin::CLK, true);
            rig.reported(&["pin.unknown"]);
        }
    }
}

#[test]
fn lframe_may_be_x_until_the_hosts_own_reset() {
    let mut rig = Rig::new(FLW_LPC, "");
    rig.board().change(|pins| pins.set_unknown(Pin::LFRAME_N));
    for clk in [true, false] {
        rig.wait(15 * NS);
        rig.set(Pin::CLK, clk);
    }
    assert_eq!(rig.probe(0xFFFF_FFF0), Some(0xFF));
}

#[test]
fn the_straps_have_pull_downs() {
    for pin in [Pin::ID, Pin::IC] {
        let mut bare = Bare::new("M50FLW040A", "");
        bare.pins.float(pin);
        assert_eq!(bare.answer(LPC_READ), "5505AF");
        bare.reported(&[]);
        bare.pins.set_unknown(pin);
        bare.run(LPC_READ);
        bare.reported(&["pin.unknown"]);
    }
}

#[test]
fn an_undriven_protection_pin_protects() {
    for (level, pin, offset) in [(X, Pin::WP_N, 0), (Z, Pin::WP_N, 0), (Z, Pin::TBL_N, 0x7_FFFF)] {
        each(&[FLW_LPC, A49_FWH], "", |rig| {
            rig.board().change(|pins| level(pins, pin));
            rig.unlock(offset);
            rig.reported(&[]);
            assert!(rig.driver().program(offset, &[0x00]).is_err());
            rig.reported(&["command.locked", "pin.unknown"]);
        });
    }
}

#[test]
fn gpi_must_be_driven_and_steady_only_while_it_is_read() {
    let header = |gpi: bool| format!("_0 4 F F B C 0 {} 0 0", u8::from(gpi));
    let (read, write) = ("F - - - - - - - -", "0 0 F - - - -");
    let rows: [(String, &str, &[&str]); 3] = [
        (header(false), read, &[]),
        (header(true), read, &["pin.gpi"]),
        (header(true).replace("_0 4", "_0 6"), write, &[]),
    ];
    for (first, rest, rules) in rows {
        for options in ["", &Trace::new().option()] {
            let mut bare = Bare::new("M50FLW040A", options);
            bare.run(&first);
            bare.pins.set(Pin::GPI, 1u8);
            bare.run(rest);
            bare.reported(rules);
        }
    }
    let mut bare = Bare::new("M50FLW040A", "");
    bare.pins.float(Pin::GPI);
    for (gpi, rules) in [(false, &[][..]), (true, &["pin.unknown"])] {
        bare.run(&format!("{} F - - - - - - - -", header(gpi)));
        bare.reported(rules);
    }
}

#[test]
fn a_a_mux_strobes_must_be_driven() {
    for (level, pin) in [(X, Pin::RC_N), (Z, Pin::G_N), (X, Pin::W_N)] {
        each(MUX, "", |rig| {
            rig.board().change(|pins| level(pins, pin));
            rig.reported(&["pin.unknown"]);
        });
    }
}

#[test]
fn a_a_mux_drops_a_write_of_floating_data() {
    each(MUX, "", |rig| {
        for level in [false, true] {
            rig.set(Pin::W_N, level);
            rig.wait(100 * NS);
        }
        rig.reported(&["pin.unknown"]);
        assert_eq!(rig.read(0), 0xFF);
    });
}

#[test]
fn a_a_mux_gives_invalid_data_for_an_unknown_address() {
    each(MUX, "", |rig| {
        rig.board().change(|pins| pins.set_unknown(Pin::A));
        for (pin, level) in [(Pin::RC_N, false), (Pin::RC_N, true), (Pin::G_N, false)] {
            rig.wait(200 * NS);
            rig.set(pin, level);
        }
        rig.wait(200 * NS);
        assert_eq!(rig.board().outputs().dq().invalid, 0xFF);
        rig.set(Pin::G_N, true);
        rig.reported(&["pin.unknown"]);
    });
}
