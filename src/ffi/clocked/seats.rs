//! The chips of a watch, by ID. A set of them has a bit for each ID.

use std::ptr::NonNull;

use crate::ffi::socket::Socket;

/// A socket that is alive, and that only its watch uses for as long as a call of that lasts.
#[derive(Clone, Copy)]
pub(super) struct Seat(NonNull<Socket>);

#[derive(Default)]
pub(super) struct Seats {
    by_id: [Option<Seat>; 16],
    pub taken: u16,
}

impl Seat {
    /// # Safety
    /// The socket gives up its seat before it is freed, one thread at a time serves its watch, and
    /// nobody holds a socket while calling that.
    pub(super) unsafe fn new(socket: NonNull<Socket>) -> Seat {
        Seat(socket)
    }

    #[inline]
    pub(super) fn socket<'a>(mut self) -> &'a mut Socket {
        // SAFETY: the promise made to `new`.
        unsafe { self.0.as_mut() }
    }
}

impl Seats {
    #[inline]
    pub(super) fn get(&self, id: usize) -> Option<Seat> {
        self.by_id[id % 16]
    }

    pub(super) fn set(&mut self, id: usize, seat: Option<Seat>) {
        self.by_id[id % 16] = seat;
        self.taken = self.taken & !(1 << (id % 16)) | u16::from(seat.is_some()) << (id % 16);
    }

    pub(super) fn sockets<'a>(&self) -> impl Iterator<Item = (usize, &'a mut Socket)> + use<'a> {
        let by_id = self.by_id;
        ids(self.taken).filter_map(move |id| Some((id, by_id[id]?.socket())))
    }
}

/// The members of a set, lowest first.
#[inline]
pub(super) fn ids(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let id = (set != 0).then(|| set.trailing_zeros() as usize % 16);
        set &= set.wrapping_sub(1);
        id
    })
}
