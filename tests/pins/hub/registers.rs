//! The register maps, the lock bits, and the protection pins.

use super::rig::*;
use norsim::Pin;
use norsim::host::Bus;

const GPI: u32 = 0xFFBC_0100;

/// The lock register of [`HERE`].
fn lock(socket: Socket) -> u32 {
    if socket == LPW_LPC { 0xFFA2_0002 } else { 0xFFBA_0002 }
}

/// Each lock register, with the first and last byte that it guards.
fn lock_map(socket: Socket) -> Vec<(u32, u32, u32)> {
    let uniform = |first_register: u32, blocks| {
        (0..blocks).map(move |n: u32| (first_register + (n << 16), n << 16, (n << 16) + 0xFFFF))
    };
    if socket != LPW_LPC {
        // M50FLW040 Tables 34 and 35, A49LF004 Table 4.
        return uniform(0xFFB8_0002, 8).collect();
    }
    // M50LPW116 Tables 4 and 12.
    let top = [
        (0xFFBF_0002, 0x1F_0000, 0x1F_7FFF),
        (0xFFBF_8002, 0x1F_8000, 0x1F_9FFF),
        (0xFFBF_A002, 0x1F_A000, 0x1F_BFFF),
        (0xFFBF_C002, 0x1F_C000, 0x1F_FFFF),
    ];
    uniform(0xFFA0_0002, 31).chain(top).collect()
}

/// Tries a program and an erase, and returns whether the chip carried them out.
fn can_change(rig: &mut Rig, offset: u32) -> bool {
    let programmed = rig.driver().program(offset, &[0x00]).is_ok();
    assert_eq!(rig.cell(offset), if programmed { 0x00 } else { 0xFF });
    rig.poke(offset, &[0x5A]);
    assert_eq!(rig.driver().erase(offset).is_ok(), programmed);
    assert_eq!(rig.cell(offset), if programmed { 0xFF } else { 0x5A });
    rig.reported(if programmed { &[] } else { &["command.locked"] });
    rig.poke(offset, &[0xFF]);
    programmed
}

#[test]
fn identifier_registers() {
    let map = [
        (FLW_LPC, [Some(0x20), None, None]),
        (FLWB_FWH, [Some(0x20), None, None]),
        (LPW_LPC, [Some(0x20), Some(0x30), None]),
        (A49_FWH, [Some(0x37), Some(0x95), Some(0x7F)]),
    ];
    for (socket, values) in map {
        let mut rig = Rig::new(socket, "");
        for (address, value) in [0xFFBC_0000, 0xFFBC_0001, 0xFFBC_0003].into_iter().zip(values) {
            assert_eq!(rig.lpc().write_bytes(address, &[0x90]).is_ok(), value.is_some());
            assert_eq!(rig.probe(address), value);
            rig.reported(if value.is_some() { &[] } else { &["register.unmapped"] });
        }
        assert_eq!(rig.read(0), 0xFF, "a register write is no command");
    }
}

#[test]
fn unused_a49lf004_registers_read_zero() {
    let mut rig = Rig::new(A49_FWH, "");
    assert_eq!(rig.lpc().write_bytes(0xFFBC_0004, &[0x55]), Ok(()));
    assert_eq!(rig.probe(0xFFBC_0004), Some(0x00));
}

#[test]
fn the_gpi_register_follows_its_pins() {
    each(CLOCKED, "", |rig| {
        for levels in [0x00u8, 0x01, 0x02, 0x04, 0x08, 0x10, 0x1F] {
            rig.set(Pin::GPI, levels);
            rig.lpc().write(GPI, 0xFF);
            assert_eq!(rig.probe(GPI), Some(levels));
        }
    });
}

#[test]
fn each_lock_register_guards_its_own_block() {
    each(CLOCKED, "", |rig| {
        let map = lock_map(rig.socket);
        for &(register, first, last) in &map {
            assert_eq!(rig.probe(register), Some(0x01), "{register:X}h");
            rig.lpc().write(register, 0x00);
            assert_eq!(rig.driver().program(first, &[0x00]), Ok(()));
            assert_eq!(rig.driver().program(last, &[0x00]), Ok(()));
            for outside in [first.wrapping_sub(1), last + 1] {
                let outside = outside % rig.socket.part().size();
                assert!(rig.driver().program(outside, &[0x00]).is_err(), "{outside:X}h");
                rig.reported(&["command.locked"]);
            }
            rig.lpc().write(register, 0x01);
        }
    });
}

#[test]
fn the_shared_lock_answers_at_each_of_its_blocks() {
    let mut rig = Rig::new(LPW_LPC, "");
    rig.lpc().write(0xFFA0_7002, 0x04);
    for block in 0..16 {
        assert_eq!(rig.probe(0xFFA0_0002 + 0x1000 * block), Some(0x04));
    }
    assert_eq!(rig.probe(0xFFA1_0002), Some(0x01));
}

/// A49LF004 Table 6, which spells out M50FLW040 Table 16 and M50LPW116 Table 13.
#[test]
fn lock_bits() {
    // The value, then whether the block can be read, written, and its register changed.
    let rows = [
        (0x00, true, true, true),
        (0x01, true, false, true),
        (0x02, true, true, false),
        (0x03, true, false, false),
        (0x04, false, true, true),
        (0x05, false, false, true),
        (0x06, false, true, false),
        (0x07, false, false, false),
    ];
    for (value, readable, writable, changeable) in rows {
        each(&[FLW_LPC, FLWB_FWH, LPW_LPC, A49_FWH], "waive=lock.read_locked", |rig| {
            let register = lock(rig.socket);
            rig.lpc().write(register, u16::from(value) | 0xF8);
            assert_eq!(rig.probe(register), Some(value), "reserved bits read 0");
            assert_eq!(rig.read(HERE), if readable { 0xFF } else { 0x00 });
            assert_eq!(rig.read(THERE), 0xFF);
            assert_eq!(can_change(rig, HERE), writable);

            rig.lpc().write(register, u16::from(value ^ 0x07));
            assert_eq!(rig.probe(register), Some(if changeable { value ^ 0x07 } else { value }));
            rig.reported(if changeable { &[] } else { &["lock.locked_down"] });
        });
    }
}

#[test]
fn a_read_lock_is_reported_and_hides_only_the_array() {
    each(ST_CLOCKED, "", |rig| {
        let register = lock(rig.socket);
        rig.lpc().write(register, 0x04);
        assert_eq!(rig.read(HERE), 0x00);
        rig.reported(&["lock.read_locked"]);
        rig.write(HERE, 0x70);
        assert_eq!(rig.read(HERE), 0x80);
    });
}

#[test]
fn either_reset_and_a_power_cycle_restore_the_locks() {
    let init = |rig: &mut Rig| {
        for level in [false, true] {
            rig.set(Pin::INIT_N, level);
            rig.wait(30 * US);
        }
    };
    for restart in [Rig::reset, init, Rig::power_cycle] {
        each(CLOCKED, "", |rig| {
            let register = lock(rig.socket);
            rig.lpc().write(register, 0x06);
            restart(rig);
            assert_eq!(rig.probe(register), Some(0x01));
            assert_eq!(rig.read(HERE), 0xFF);
        });
    }
}

#[test]
fn tbl_guards_the_top_block_and_wp_the_rest() {
    for (tbl_n, wp_n) in [(false, false), (false, true), (true, false), (true, true)] {
        each(&[FLW_LPC, FLWB_FWH, LPW_LPC, A49_FWH], "", |rig| {
            rig.set(Pin::TBL_N, tbl_n);
            rig.set(Pin::WP_N, wp_n);
            let (_, top, _) = lock_map(rig.socket).pop().unwrap();
            for (offset, pin_is_high) in [(top, tbl_n), (top - 1, wp_n), (0, wp_n)] {
                assert!(!can_change(rig, offset), "the register still locks it");
                rig.unlock(offset);
                assert_eq!(can_change(rig, offset), pin_is_high);
            }
        });
    }
}

#[test]
fn a_protection_pin_must_not_move_during_an_operation() {
    for pin in [Pin::WP_N, Pin::TBL_N] {
        each(CLOCKED, "", |rig| {
            rig.unlock(HERE);
            rig.program(HERE, 0x00);
            rig.set(pin, false);
            rig.reported(&["pin.protect"]);
            rig.wait(20 * US);
            assert_ne!(rig.cell(HERE), 0x00);
            rig.set(pin, true);
        });
        each(ST_CLOCKED, "", |rig| {
            rig.suspend_an_erase(HERE);
            rig.set(pin, false);
            rig.reported(&["pin.protect"]);
        });
    }
}

#[test]
fn only_a49lf004_ignores_its_registers_while_busy() {
    each(CLOCKED, "", |rig| {
        let (register, deaf) = (lock(rig.socket), rig.socket.is_jedec());
        rig.unlock(HERE);
        rig.program(HERE, 0x00);
        assert_eq!(rig.lpc().write_bytes(register, &[0x01]).is_err(), deaf);
        assert_eq!(rig.probe(GPI).is_none(), deaf);
        rig.reported(if deaf { &["register.busy"] } else { &[] });
        rig.wait(10 * US);
        assert_eq!(rig.probe(register), Some(if deaf { 0x00 } else { 0x01 }));
        assert_eq!(rig.cell(HERE), 0x00);
    });
}

#[test]
fn a_register_takes_one_byte_at_a_time() {
    let mut rig = Rig::new(FLW_FWH, "");
    rig.lpc().write_bytes(0xFFBA_0002, &[0x00, 0x00]).unwrap();
    rig.reported(&["command.width"]);
    assert_eq!(rig.probe(0xFFBA_0002), Some(0x01));
}
