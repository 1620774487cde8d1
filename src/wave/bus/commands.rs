//! Follows the commands on a bus just far enough to know what reads show, with no part in mind.
use crate::part::BurstConfiguration;

#[derive(Default)]
pub(in crate::wave) struct Commands {
    next: Next,
    /// Reads show status or identifiers.
    left_array: bool,
    burst: Option<BurstConfiguration>,
}

/// What the next write is.
#[derive(Clone, Copy, Default)]
enum Next {
    #[default]
    Command,
    /// So many writes of data, which may look like anything.
    Data(u16),
    BufferCount,
    Setting,
}

impl Commands {
    pub(in crate::wave) fn write(&mut self, address: u32, word: u16) {
        self.next = match (self.next, word as u8) {
            (Next::Data(left @ 2..), _) => Next::Data(left - 1),
            (Next::BufferCount, count) => Next::Data(u16::from(count) + 1),
            (Next::Setting, 0x03) => {
                (self.burst, self.left_array) = (BurstConfiguration::of(address as u16), false);
                Next::Command
            }
            (Next::Data(_) | Next::Setting, _) | (Next::Command, 0x50) => Next::Command,
            (Next::Command, code) => {
                // Read Array, in Intel's set and in JEDEC's.
                self.left_array = !matches!(code, 0xFF | 0xF0);
                match code {
                    0x10 | 0x40 | 0xA0 | 0xB8 | 0xC0 => Next::Data(1),
                    0x60 => Next::Setting,
                    0xE8 => Next::BufferCount,
                    _ => Next::Command,
                }
            }
        };
    }

    pub(in crate::wave) fn show_array(&self) -> bool {
        !self.left_array
    }

    /// The configuration, if a read now is a burst.
    pub(super) fn burst(&self) -> Option<BurstConfiguration> {
        self.burst.filter(|_| self.show_array())
    }
}
