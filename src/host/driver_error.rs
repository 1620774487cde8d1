//! What the flash drivers have to say of a failure.

/// Why a flash driver gave up. Addresses count as the driver's do: bytes or words of the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DriverError {
    /// The CFI query got no answer.
    #[error("nothing answered the CFI query; check the supply and reset")]
    NoAnswer,
    /// The CFI query names another command set than the two of Intel's.
    #[error("command set {0:04X}h is neither 0001h nor 0003h")]
    CommandSet(u16),
    /// The range reaches beyond the chip, which ends at this address and has not been touched.
    #[error("the range reaches beyond the chip's end at {0:X}h")]
    OutOfRange(u32),
    /// A chip without a status register did not start the operation at this address.
    #[error("the chip ignored the command at {0:06X}h; unlock the block, and check WP# and TBL#")]
    Ignored(u32),
    /// The operation at this address outlasted its maximum time.
    #[error("the operation at {0:06X}h never ended; reset the chip")]
    Timeout(u32),
    /// An operation ended with an error. The status has been cleared since.
    #[error("the operation at {address:06X}h ended with status {status:02X}h")]
    Status {
        /// Where it was aimed.
        address: u32,
        /// The status register.
        status: u8,
    },
    /// The chip holds other data.
    #[error("{address:06X}h holds {found:X}h, not {expected:X}h")]
    Mismatch {
        /// The first place that differs.
        address: u32,
        /// What was read.
        found: u16,
        /// What was to be there.
        expected: u16,
    },
}
