//! Driving a chip at its pins.

use std::mem::MaybeUninit;

use super::Handle;
use super::argument::{look_up, output, required};
use super::result::{Code, Failure, call};
use crate::part::Pinout;
use crate::{Drive, Outputs, Part, Pin, Supply};

/// An input pin, or a bus of them.
#[repr(u32)]
#[derive(Clone, Copy)]
#[allow(non_camel_case_types, reason = "cbindgen would make NORSIM_PIN_EN of `EN`")]
pub enum PinName {
    /// The level on the DQ wires. The hub parts have DQ7-DQ0 only.
    Dq = 0,
    /// The address pins, lowest first: A0 up, or A1 up on M58LW064C.
    A = 1,
    /// Flash chip enable, E#.
    E_N = 2,
    /// Flash output enable, G# or OE#.
    G_N = 3,
    /// Flash write enable, W# or WE#.
    W_N = 4,
    /// Latch enable, L#.
    L_N = 5,
    /// Row/column select of the A/A Mux bus, RC#.
    RcN = 6,
    /// The clock: CLK, or K on M58LW064C.
    Clk = 7,
    /// Reset, RP# or RST#.
    RpN = 8,
    /// Write protect, WP#.
    WpN = 9,
    /// Program/erase enable of M58LW064C.
    Vpen = 10,
    /// The level on the LAD (FWH3-FWH0) wires.
    Lad = 11,
    /// LFRAME#, or FWH4.
    LframeN = 12,
    /// CPU reset, INIT#.
    InitN = 13,
    /// Top block lock, TBL#.
    TblN = 14,
    /// Interface configuration: low for LPC and FWH, high for A/A Mux.
    Ic = 15,
    /// The ID straps.
    Id = 16,
    /// The general-purpose inputs.
    Gpi = 17,
    /// SRAM chip enable 1, active low.
    E1sN = 18,
    /// SRAM chip enable 2, active high.
    E2s = 19,
    /// SRAM output enable.
    GsN = 20,
    /// SRAM write enable.
    WsN = 21,
    /// SRAM upper byte enable.
    UbsN = 22,
    /// SRAM lower byte enable.
    LbsN = 23,
}

/// A supply rail.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum SupplyName {
    /// The flash core: VCC, VDD or VDDF.
    Vcc = 0,
    /// The program supply: VPP or VPPF.
    Vpp = 1,
    /// The SRAM: VDDS.
    Sram = 2,
}

/// A pin or a bus that a chip drives.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum OutputName {
    /// The data pins.
    Dq = 0,
    /// LAD, or FWH3-FWH0.
    Lad = 1,
    /// RB# or STS. It is open drain: 1, and not enabled, when released.
    Ready = 2,
    /// R, the valid-data pin of a burst. It is open drain too.
    DataReady = 3,
}

/// The chips that have a pin. Pins of different groups may share their place in `Pins`.
#[derive(Clone, Copy)]
enum Group {
    All,
    Hub,
    X16,
    Sram,
}

const PINS: &[(PinName, (Pin, Group))] = &[
    (PinName::Clk, (Pin::CLK, Group::All)),
    (PinName::Lad, (Pin::LAD, Group::Hub)),
    (PinName::LframeN, (Pin::LFRAME_N, Group::Hub)),
    (PinName::Dq, (Pin::DQ, Group::All)),
    (PinName::A, (Pin::A, Group::All)),
    (PinName::E_N, (Pin::E_N, Group::X16)),
    (PinName::G_N, (Pin::G_N, Group::All)),
    (PinName::W_N, (Pin::W_N, Group::All)),
    (PinName::L_N, (Pin::L_N, Group::X16)),
    (PinName::RcN, (Pin::RC_N, Group::Hub)),
    (PinName::RpN, (Pin::RP_N, Group::All)),
    (PinName::WpN, (Pin::WP_N, Group::All)),
    (PinName::Vpen, (Pin::VPEN, Group::X16)),
    (PinName::InitN, (Pin::INIT_N, Group::Hub)),
    (PinName::TblN, (Pin::TBL_N, Group::Hub)),
    (PinName::Ic, (Pin::IC, Group::Hub)),
    (PinName::Id, (Pin::ID, Group::Hub)),
    (PinName::Gpi, (Pin::GPI, Group::Hub)),
    (PinName::E1sN, (Pin::E1S_N, Group::Sram)),
    (PinName::E2s, (Pin::E2S, Group::Sram)),
    (PinName::GsN, (Pin::GS_N, Group::Sram)),
    (PinName::WsN, (Pin::WS_N, Group::Sram)),
    (PinName::UbsN, (Pin::UBS_N, Group::Sram)),
    (PinName::LbsN, (Pin::LBS_N, Group::Sram)),
];

const SUPPLIES: &[(SupplyName, Supply)] = &[
    (SupplyName::Vcc, Supply::Vcc),
    (SupplyName::Vpp, Supply::Vpp),
    (SupplyName::Sram, Supply::Sram),
];

type Pick = fn(Outputs) -> Drive;

const OUTPUTS: &[(OutputName, Pick)] = &[
    (OutputName::Dq, Outputs::dq),
    (OutputName::Lad, Outputs::lad),
    (OutputName::Ready, |outputs| open_drain(outputs.ready())),
    (OutputName::DataReady, |outputs| open_drain(outputs.data_ready())),
];

fn open_drain(released: bool) -> Drive {
    Drive { value: released.into(), enable: (!released).into(), invalid: 0 }
}

impl Group {
    fn includes(self, part: &Part) -> bool {
        match (self, &part.pinout) {
            (Group::All, _) | (Group::Hub, Pinout::Hub(_)) => true,
            (Group::X16, Pinout::Parallel(_)) => true,
            (Group::Sram, Pinout::Parallel(bus)) => bus.sram.is_some(),
            _ => false,
        }
    }
}

/// Sets a pin or a bus for the coming steps. A new chip is powered, out of reset, unprotected and
/// deselected, with its clock low.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_set_pin(
    chip: Option<&Handle>,
    pin: MaybeUninit<PinName>,
    value: u32,
) -> Code {
    norsim_chip_set_pin_xz(chip, pin, value, 0)
}

/// The same with four states, as VPI has them: where `unknown` has a 1, a 0 in `value` is Z and a 1
/// is X.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_set_pin_xz(
    chip: Option<&Handle>,
    pin: MaybeUninit<PinName>,
    value: u32,
    unknown: u32,
) -> Code {
    call(|| {
        let (handle, pin) = pin_of(chip, pin)?;
        let (bits, width) = (value | unknown, pin.mask().count_ones());
        if bits >> width != 0 {
            return Err(Failure::argument(format!("{bits:X}h does not fit a {width}-bit pin")));
        }
        handle.pins.set(*handle.pins.get().set_xz(pin, value, unknown));
        Ok(())
    })
}

/// Leaves a pin or a bus floating (Z) for the coming steps. While the chip drives LAD or DQ, either
/// float it, or set it to the level on the wire and have contention checked.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_float_pin(chip: Option<&Handle>, pin: MaybeUninit<PinName>) -> Code {
    call(|| {
        let (handle, pin) = pin_of(chip, pin)?;
        handle.pins.set(*handle.pins.get().float(pin));
        Ok(())
    })
}

fn pin_of(chip: Option<&Handle>, pin: MaybeUninit<PinName>) -> Result<(&Handle, Pin), Failure> {
    let handle = required(chip, "chip")?.owned()?;
    // SAFETY: C has passed a number.
    let &(name, (pin, group)) = unsafe { look_up(pin, PINS, "norsim_pin") }?;
    if !group.includes(handle.part) {
        let (part, number) = (handle.part.name(), name as u32);
        return Err(Failure::argument(format!("{part} lacks norsim_pin {number}; see norsim.h")));
    }
    Ok((handle, pin))
}

/// Sets a supply rail for the coming steps.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_set_supply(
    chip: Option<&Handle>,
    supply: MaybeUninit<SupplyName>,
    millivolts: u16,
) -> Code {
    call(|| {
        let handle = required(chip, "chip")?.owned()?;
        // SAFETY: C has passed a number.
        let &(_, supply) = unsafe { look_up(supply, SUPPLIES, "norsim_supply") }?;
        handle.pins.set(*handle.pins.get().set_supply(supply, millivolts));
        Ok(())
    })
}

/// Shows the chip the pins as they have been set, all at once. Step it whenever a pin changes, and
/// at its next wake-up. A time before the last one counts as the last one.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_step(chip: Option<&Handle>, time_ps: u64) -> Code {
    call(|| required(chip, "chip")?.step(time_ps).map(drop))
}

/// What the chip has driven since the last step: the levels, the bits that it drives at all, and
/// those that carry no valid data and are wrong on purpose. `enable` and `invalid` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_get_output(
    chip: Option<&Handle>,
    output: MaybeUninit<OutputName>,
    value: Option<&mut MaybeUninit<u16>>,
    enable: Option<&mut MaybeUninit<u16>>,
    invalid: Option<&mut MaybeUninit<u16>>,
) -> Code {
    call(|| {
        let outputs = required(chip, "chip")?.owned()?.outputs.get();
        // SAFETY: C has passed a number.
        let drive = unsafe { look_up(output, OUTPUTS, "norsim_output") }?.1(outputs);
        required(value, "value")?.write(drive.value);
        for (out, bits) in [(enable, drive.enable), (invalid, drive.invalid)] {
            if let Some(out) = out {
                out.write(bits);
            }
        }
        Ok(())
    })
}

/// When, in picoseconds, an output will next change although no pin does; or `NORSIM_NEVER`.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_get_next_wake(
    chip: Option<&Handle>,
    out: Option<&mut MaybeUninit<u64>>,
) -> Code {
    output(out, || required(chip, "chip")?.next_wake())
}

/// Lets time pass with no change of pins, so that what is asked next is answered as of then.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_advance(chip: Option<&Handle>, time_ps: u64) -> Code {
    call(|| required(chip, "chip")?.advance(time_ps))
}
