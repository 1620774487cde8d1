//! The other half of `hdl/norsim_clocked_core.sv`, which every LPC clock on Verilator runs.
//!
//! Chips on the same nets share a [`Watch`]. Between two rising edges it only notes the pins, and
//! the edge then takes the first of these ways that is open:
//! - it is exactly like the last and asks for no decision, so the shim plays it from the score;
//! - it is exactly like the last, or within the chips' margins, and takes their express way;
//! - what was noted is replayed as the steps that any other shim would have made, so the checks and
//!   their messages are the same.
//!
//! `hdl/norsim_clocked.hpp` declares the functions of this file.

mod express;
mod join;
mod seats;
mod steps;
mod watch;

pub(super) use watch::Watch;

use super::socket::guarded;

/// LAD or LFRAME# has changed.
#[unsafe(no_mangle)]
extern "C" fn norsim_clocked_bus(watch: &mut Watch, bus: u32) {
    let now = watch.now();
    if !watch.note_bus(now, bus) {
        guarded(|| watch.step_bus(now, bus));
    }
}

/// CLK may have fallen, and RST# may have changed.
#[unsafe(no_mangle)]
extern "C" fn norsim_clocked_levels(watch: &mut Watch, clock: bool, released: bool) {
    let now = watch.now();
    if !(released && watch.note_clock(now, clock)) {
        guarded(|| watch.step_levels(now, clock, released));
    }
}

/// CLK has risen exactly as it did last time, or nobody checks that, and the score asks for a
/// decision. This and the next two return the outputs of one chip.
#[unsafe(no_mangle)]
extern "C" fn norsim_clocked_decide(watch: &mut Watch, id: u8) -> u64 {
    // SAFETY: it points at a constant, or into the context of the model being evaluated.
    let (rose_at, now) = (watch.rose_at, unsafe { *watch.ticks });
    if now <= rose_at || now >= watch.deadline {
        return norsim_clocked_edge(watch, id);
    }
    watch.express_edge(now, rose_at, id)
}

/// CLK has risen outside reset.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn norsim_clocked_edge(watch: &mut Watch, id: u8) -> u64 {
    watch.assume_fall(true);
    let now = watch.now();
    match watch.vouch(now) {
        Some(changed_at) => watch.express_edge(now, changed_at, id),
        None => guarded(|| watch.step_edge(now, true, true, id)),
    }
}

/// RST# has fallen, or CLK has risen while it is low.
#[unsafe(no_mangle)]
extern "C" fn norsim_clocked_reset(watch: &mut Watch, id: u8, clock: bool) -> u64 {
    watch.assume_fall(false);
    guarded(|| watch.step_edge(watch.now(), clock, false, id))
}

impl Watch {
    /// Under `NORSIM_TIMING_OFF` the shim tells only of rising edges.
    #[inline]
    fn assume_fall(&mut self, released: bool) {
        if !self.is_timed {
            norsim_clocked_levels(self, false, released);
        }
    }
}
