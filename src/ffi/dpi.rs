//! The DPI functions that `hdl/norsim_dpi.svh` imports. They are private to the shims.
//!
//! # Safety
//! Every `socket` came from `norsim_dpi_open`, and is used by one thread at a time.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::NonNull;

use super::socket::{Shim, Socket, guarded};
use super::{process, string, words};
use crate::Pins;

#[unsafe(no_mangle)]
unsafe extern "C" fn norsim_dpi_open(
    scope: *const c_char,
    module: *const c_char,
    part: *const c_char,
    image: *const c_char,
    options: *const c_char,
    plusargs: *const c_char,
    has_delays: u8,
    is_timed: u8,
) -> *mut Socket {
    guarded(|| {
        // SAFETY: DPI strings end in a NUL.
        let text = |text| unsafe { string(text) }.unwrap_or_default();
        let shim = Shim {
            scope: text(scope),
            module: text(module),
            part: text(part),
            image: text(image),
            options: text(options),
            plusargs: text(plusargs).lines().map(str::to_owned).collect(),
            has_delays: has_delays != 0,
            is_timed: is_timed != 0,
        };
        Socket::open(shim).as_ptr()
    })
}

/// Runs `work` on a socket whose model has been given all that the shim left unsaid.
#[inline]
fn with<T>(socket: NonNull<Socket>, work: impl FnOnce(&mut Socket) -> T) -> T {
    // SAFETY: see the top of this file. Sockets share a watch only in a model of one thread.
    guarded(|| work(unsafe { Socket::caught_up(socket) }))
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_close(socket: NonNull<Socket>, time: u64) {
    with(socket, |socket| {
        socket.chip.advance(time);
        process::close(socket);
    });
}

/// A callback for Verilator's `$fatal` and `$stop`, which abort the process without a `final`.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_closer() -> extern "C" fn(*mut c_void) {
    extern "C" fn close_all(_: *mut c_void) {
        guarded(process::close_all);
    }
    close_all
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_step(
    socket: &mut Socket,
    time: u64,
    levels: u64,
    unknown: u64,
    supplies: u64,
    is_relative: u8,
) -> u64 {
    let pins = Pins { levels, unknown, supplies };
    guarded(|| {
        if is_relative == 0 { socket.step(time, pins) } else { socket.step_relative(time, pins) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_wake(socket: NonNull<Socket>, time: u64) -> u64 {
    with(socket, |socket| socket.wake(time))
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_alarm(socket: &mut Socket) -> u64 {
    socket.alarm()
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_shows_signals(socket: &mut Socket, is_traced: u8) -> u8 {
    socket.signals.map_or(is_traced, u8::from)
}

/// Packs the signals, and returns how many words they take. `_after` only orders the call.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_probe(socket: NonNull<Socket>, _after: u64) -> u32 {
    with(socket, |socket| socket.chip.model.probe().pack(&mut socket.signal_words));
    words::PACKED_WORDS as u32
}

#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_signal_word(socket: &Socket, index: u32) -> u32 {
    socket.signal_words.get(index as usize).copied().unwrap_or(0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn norsim_dpi_call(
    socket: NonNull<Socket>,
    time: u64,
    verb: *const c_char,
    text: *const c_char,
    a: c_int,
    b: c_int,
    c: c_int,
) -> c_int {
    with(socket, |socket| {
        // SAFETY: DPI strings end in a NUL.
        let [verb, text] = [verb, text].map(|text| unsafe { string(text) }.unwrap_or_default());
        socket.call(time, &verb, &text, [a, b, c].map(c_int::cast_unsigned)).cast_signed()
    })
}
