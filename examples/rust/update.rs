//! Rewrites the start of a block over LPC, as a BIOS updater would.

use norsim::Chip;
use norsim::host::{Board, Bus, HubDriver, LpcHost};

/// Fails unless the chip takes the update without an ERROR.
pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let chip = Chip::new("M50FLW040A", "image=/usr/share/seabios/bios-256k.bin")?;
    let part = chip.part();
    let mut host = LpcHost::new(Board::new(chip));

    let mut flash = HubDriver::new(&mut host, part, 0xFFF8_0000);
    flash.unlock(0x5_0000)?;
    flash.erase(0x5_0000)?;
    flash.program(0x5_0000, b"norsim")?;
    flash.verify(0x5_0000, b"norsim")?;

    let chip = host.board().chip();
    assert_eq!(chip.erase_count(0x5_0000)?, 1);
    chip.finish()?;
    assert!(!chip.has_failed());
    Ok(())
}
