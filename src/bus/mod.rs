//! From pins to bus cycles.

pub(crate) mod lpc;
