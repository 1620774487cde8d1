//! The LPC and FWH bus.

pub(crate) mod layout;
