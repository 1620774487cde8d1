//! Reset, VCC and VPP.

use super::rig::*;
use norsim::{Pin, Supply};

fn enter_signature(rig: &mut Rig) {
    if rig.socket.is_jedec() {
        rig.sequence(0x5555, 0x90)
    } else {
        rig.write(0, 0x90)
    };
}

#[test]
fn a_chip_in_reset_is_silent_and_deaf() {
    each(ALL, "", |rig| {
        rig.poke(0, &[0x5A]);
        enter_signature(rig);
        rig.set(Pin::RP_N, false);
        assert_eq!(rig.read(0), 0xFF);
        enter_signature(rig);
        rig.reset();
        assert_eq!(rig.read(0), 0x5A);
    });
}

#[test]
fn reset_forgets_half_a_command() {
    each(ALL, "", |rig| {
        if rig.socket.is_jedec() {
            rig.sequence(0x5555, 0xA0)
        } else {
            rig.write(0, 0x40)
        };
        rig.reset();
        rig.unlock(0);
        rig.write(0, rig.socket.read_array());
        assert!(!rig.chip().is_busy());
        assert_eq!(rig.read(0), 0xFF);
    });
}

#[test]
fn the_chip_stays_in_reset_until_both_pins_are_high() {
    each(CLOCKED, "", |rig| {
        rig.set(Pin::INIT_N, false);
        rig.reset();
        assert_eq!(rig.probe(0xFFFF_FFF0), None);
        rig.set(Pin::INIT_N, true);
        rig.wait(30 * US);
        assert_eq!(rig.probe(0xFFFF_FFF0), Some(0xFF));
    });
}

#[test]
fn below_lock_out_the_chip_is_off() {
    for (sockets, lockout) in [(ST, 2300), (A49, 1500)] {
        each(sockets, "", |rig| {
            rig.poke(0, &[0x5A]);
            enter_signature(rig);
            rig.supply(Supply::Vcc, lockout);
            assert_eq!(rig.read(0), if rig.socket.is_jedec() { 0x37 } else { 0x20 });
            rig.supply(Supply::Vcc, lockout - 1);
            assert_eq!(rig.read(0), 0xFF);
            rig.reported(&["supply.off"]);
            rig.power_cycle();
            assert_eq!(rig.read(0), 0x5A);
        });
    }
}

#[test]
fn a_write_needs_vcc_in_its_operating_range() {
    for (millivolts, in_range) in [(2999, false), (3000, true), (3600, true), (3601, false)] {
        each(ALL, "", |rig| {
            rig.supply(Supply::Vcc, millivolts);
            enter_signature(rig);
            assert_eq!(rig.read(0) != 0xFF, in_range);
            rig.reported(if in_range { &[] } else { &["supply.range"] });
        });
        let mut rig = Rig::new(FLW_LPC, "");
        rig.supply(Supply::Vcc, millivolts);
        rig.unlock(0);
        assert_eq!(rig.probe(0xFFB8_0002), Some(if in_range { 0x00 } else { 0x01 }));
        rig.reported(if in_range { &[] } else { &["supply.range"] });
    }
}

#[test]
fn vpp_levels() {
    let rows: [(&[u16], &[&str]); 3] = [
        (&[0, 1499], &["command.vpp"]),
        (&[1500, 2999, 3601, 11_399, 12_601], &["supply.vpp"]),
        (&[3000, 3600, 11_400, 12_600], &[]),
    ];
    for (levels, rules) in rows {
        for &millivolts in levels {
            each(&[FLW_LPC, FLW_MUX, LPW_LPC, LPW_MUX], "", |rig| {
                rig.supply(Supply::Vpp, millivolts);
                rig.unlock(HERE);
                rig.program(HERE, 0x00);
                rig.wait(10 * US);
                let expected = if rules.is_empty() { (0x00, 0x00) } else { (0x08, 0xFF) };
                assert_eq!((rig.read(0) & 0x08, rig.cell(HERE)), expected, "{millivolts} mV");
                rig.reported(rules);
            });
        }
    }
}

#[test]
fn vpp_must_stay_in_its_range_while_an_operation_runs() {
    for (millivolts, steady) in [(3000, true), (0, false), (5000, false), (12_000, false)] {
        each(ST_CLOCKED, "", |rig| {
            rig.unlock(HERE);
            rig.program(HERE, 0x00);
            rig.supply(Supply::Vpp, millivolts);
            rig.wait(10 * US);
            assert_eq!((rig.read(0), rig.cell(HERE) == 0x00), (0x80, steady));
            rig.reported(if steady { &[] } else { &["pin.vpp"] });
        });
    }
}

#[test]
fn vpp_may_drop_during_a_suspend_if_it_is_back_for_the_resume() {
    for (millivolts, rules) in [(3300, &[][..]), (0, &["pin.vpp"])] {
        each(ST, "", |rig| {
            rig.suspend_an_erase(HERE);
            rig.supply(Supply::Vpp, 0);
            rig.wait(US);
            rig.supply(Supply::Vpp, millivolts);
            rig.write(0, 0xD0);
            rig.reported(rules);
        });
    }
}
