//! What a chip has to say.

mod cycle;

pub(crate) use cycle::{Cycle, CycleEnd, CycleKind};
