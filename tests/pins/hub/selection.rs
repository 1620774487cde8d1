//! Which addresses and ID straps select a chip, and several chips on one bus.

use super::rig::*;
use norsim::host::{Bus, Protocol};

/// M50FLW040 Table 5: A21-A19 by ID2-ID0.
const FLW_BASES: [u32; 8] = [
    0xFFF8_0000,
    0xFFF0_0000,
    0xFFE8_0000,
    0xFFE0_0000,
    0xFFD8_0000,
    0xFFD0_0000,
    0xFFC8_0000,
    0xFFC0_0000,
];

/// M50LPW116 Table 3: A25-A23 and A21 by ID3-ID0.
#[rustfmt::skip]
const LPW_BASES: [u32; 16] = [
    0xFFE0_0000, 0xFFC0_0000, 0xFF60_0000, 0xFF40_0000,
    0xFEE0_0000, 0xFEC0_0000, 0xFE60_0000, 0xFE40_0000,
    0xFDE0_0000, 0xFDC0_0000, 0xFD60_0000, 0xFD40_0000,
    0xFCE0_0000, 0xFCC0_0000, 0xFC60_0000, 0xFC40_0000,
];

#[test]
fn lpc_straps_pick_an_address_range() {
    for (socket, bases) in [(FLW_LPC, &FLW_BASES[..]), (LPW_LPC, &LPW_BASES[..])] {
        // ID3 is not decoded on M50FLW040.
        for id in 0..16 {
            let mut rig = Rig::strapped(socket, "", id);
            rig.poke(2, &[0x5A]);
            for (row, base) in bases.iter().enumerate() {
                let selected = row == usize::from(id) % bases.len();
                assert_eq!(rig.probe(base + 2), selected.then_some(0x5A), "ID {id}, {base:X}h");
                assert_eq!(rig.probe(base - 0x40_0000 + 2), selected.then_some(0x01));
            }
        }
    }
}

#[test]
fn the_top_lpc_address_bits_must_be_ones() {
    for (socket, bits) in [(FLW_LPC, 23..32), (LPW_LPC, 26..32)] {
        let mut rig = Rig::new(socket, "");
        for bit in bits {
            assert_eq!(rig.probe(!(1 << bit)), None, "A{bit}");
        }
    }
}

#[test]
fn idsel_must_equal_the_straps() {
    for socket in [FLW_FWH, A49_FWH] {
        for id in 0..16 {
            let mut rig = Rig::strapped(socket, "", id);
            for idsel in 0..16 {
                rig.lpc().set_protocol(Protocol::Fwh { idsel });
                assert_eq!(rig.probe(0xFFFF_FFF0).is_some(), idsel == id);
            }
        }
    }
}

#[test]
fn fwh_array_cycles_ignore_the_upper_bits_but_a22() {
    each(&[FLW_FWH, A49_FWH], "", |rig| {
        rig.poke(HERE, &[0x5A]);
        assert_eq!(rig.probe(0x040_0000 | HERE), Some(0x5A));
    });
}

#[test]
fn fwh_register_cycles_decode_more() {
    for bit in [19, 20, 21, 23, 24, 25, 26, 27] {
        let address = 0xFBC_0000 & !(1 << bit);
        let mut rig = Rig::new(FLW_FWH, "");
        assert_eq!(rig.probe(address), None);
        rig.reported(&["register.unmapped"]);
        assert_eq!(Rig::new(A49_FWH, "").probe(address), Some(if bit == 19 { 0x00 } else { 0x37 }));
    }
}

#[test]
fn chips_share_a_bus_and_keep_their_own_state() {
    let mut rig = Rig::new(FLW_LPC, "");
    for (id, part) in [(1, "M50FLW040B"), (2, "A49LF004"), (4, "M50LPW116")] {
        let (mut chip, _) = Log::chip(part, "");
        chip.write(1, &[id]).unwrap();
        rig.board().add(chip, id);
    }
    rig.lpc().write(0xFFF0_0000, 0x90);
    assert_eq!(rig.probe(0xFFF8_0001), Some(0xFF));
    assert_eq!(rig.probe(0xFFF0_0001), Some(0x28));
    assert_eq!(rig.probe(0xFEE0_0001), Some(4));
    for (idsel, byte) in [(0, Some(0xFF)), (1, Some(0x28)), (2, Some(2)), (4, None)] {
        rig.lpc().set_protocol(Protocol::Fwh { idsel });
        assert_eq!(rig.probe(0xFFF8_0001), byte);
    }
    assert!(rig.board().chips().all(|chip| chip.errors() + chip.warnings() == 0));
}

#[test]
fn two_chips_with_one_id_contend() {
    let mut rig = Rig::new(FLW_LPC, "");
    rig.board().add(Log::chip("M50FLW040B", "").0, 0);
    rig.poke(0, &[0x00]);
    rig.read(0);
    rig.reported(&["bus.contention"]);
}
