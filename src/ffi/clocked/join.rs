//! Which chips of a Verilated model share a watch.

use std::ptr::NonNull;

use super::seats::Seat;
use super::watch::{Clocks, Watch};
use crate::Pin;
use crate::ffi::socket::{Socket, guarded};
use crate::time::Ps;

/// Where the model keeps CLK, RST#, LFRAME# and LAD; 0 for each that is not known.
type Nets = [u64; 4];

/// Those of one model. They are kept for the rest of the process, as its sockets are.
#[derive(Default)]
struct Watches(Vec<(Nets, NonNull<Watch>)>);

/// Seats a chip at the watch of its nets, gives it the pins that `norsim_lpc` ties off, and returns
/// that watch. The first chip of a model finds no `watches`.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_join(
    socket: NonNull<Socket>,
    id: u8,
    time: extern "C" fn() -> Ps,
    ticks: *const Ps,
    nets: &Nets,
    watches: &mut Option<&'static mut Watches>,
    has_orphans: &mut u8,
) -> NonNull<Watch> {
    guarded(|| {
        let Watches(all) = watches.get_or_insert_with(|| Box::leak(Box::default()));
        // SAFETY: `Drop for Socket` and `Socket::caught_up` keep the promise, and the shim names no
        // nets in a model that has several threads.
        let seat = unsafe { Seat::new(socket) };
        // SAFETY: a watch is never freed, and nothing else runs while a model is set up.
        let open = |mut watch: NonNull<Watch>| unsafe { watch.as_mut() };

        let can_share = !nets.contains(&0) && can_share(seat.socket());
        let found = all.iter().find(|(others, watch)| {
            can_share && others == nets && open(*watch).has_room(id.into())
        });
        let watch = found.map(|(_, watch)| *watch).unwrap_or_else(|| {
            let watch = Box::new(Watch::new(Clocks { time, ticks }, seat.socket().is_timed));
            all.push((*nets, Box::leak(watch).into()));
            all[all.len() - 1].1
        });
        open(watch).seats.set(id.into(), Some(seat));
        *has_orphans = all.iter().any(|(_, watch)| !open(*watch).has_boot_chip()).into();

        let socket = seat.socket();
        log::trace!("{} is chip {} on its nets", socket.path, open(watch).seats.taken.count_ones());
        socket.seat = Some((watch, id.into()));
        socket.step(0, *socket.chip.idle_pins().set(Pin::ID, id));
        watch
    })
}

/// A chip that sets alarms must get the answer to each of its own steps.
fn can_share(socket: &Socket) -> bool {
    !socket.chip.model.delays_lad()
}

impl Watch {
    fn has_room(&self, id: usize) -> bool {
        self.seats.get(id).is_none() && self.seats.sockets().all(|(_, socket)| can_share(socket))
    }

    /// The chip's socket is about to be freed.
    pub(in crate::ffi) fn unseat(&mut self, id: usize) {
        self.take_score_back();
        self.seats.set(id, None);
    }
}
