//! The fields of the burst configuration register.

/// A value of the register, M15 to M0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BurstConfiguration(pub u16);

impl BurstConfiguration {
    /// M14 and M5-M3.
    pub(super) const RESERVED_BITS: u16 = 0b0100_0000_0011_1000;

    fn bit(self, number: u32) -> bool {
        self.0 >> number & 1 != 0
    }

    /// M13-M11, before the divider.
    pub(crate) fn x_latency(self) -> u32 {
        u32::from(self.0 >> 11 & 0b111) + 2
    }

    /// M10: clocks of K in one internal clock.
    pub(crate) fn divider(self) -> u32 {
        1 + u32::from(self.bit(10))
    }

    /// M9, before the divider.
    pub(crate) fn y_latency(self) -> u32 {
        1 + u32::from(self.bit(9))
    }

    /// M8: R announces a wait one clock ahead.
    pub(crate) fn early_ready(self) -> bool {
        self.bit(8)
    }

    /// M7: sequential rather than interleaved.
    pub(crate) fn sequential(self) -> bool {
        self.bit(7)
    }

    /// M6: the rising edge of K is the active one.
    pub(crate) fn rising_edge(self) -> bool {
        self.bit(6)
    }

    /// M2-M0: the words in a burst, or none if it is continuous.
    pub(crate) fn length(self) -> Option<u32> {
        match self.0 & 0b111 {
            0b001 => Some(4),
            0b010 => Some(8),
            _ => None,
        }
    }

    /// Why no burst can work with this value, if that is so.
    pub(crate) fn flaw(self) -> Option<&'static str> {
        if !(4..=8).contains(&self.x_latency()) {
            Some("the X latency (M13-M11) must be 010b to 110b")
        } else if self.x_latency() == 4 && self.y_latency() == 2 {
            Some("an X latency of 4 needs a Y latency of 1")
        } else if !matches!(self.0 & 0b111, 0b001 | 0b010 | 0b111) {
            Some("the burst length (M2-M0) must be 001b, 010b or 111b")
        } else {
            None
        }
    }
}
