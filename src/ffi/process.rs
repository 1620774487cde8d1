//! The simulator's process: the instances in it, its standard output, and its exit status.
//!
//! Neither `$fatal`, which dumps core on Verilator, nor `$error`, which Icarus forgets, ends a run
//! well. So the status is set as the process exits, after the waveform has been closed.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use super::plusargs::{self, Plusarg};
use super::socket::Socket;
use crate::report::rule;

static FAILED: AtomicBool = AtomicBool::new(false);
static SOCKETS: Mutex<Sockets> = Mutex::new(Sockets { all: Vec::new(), unmatched: Vec::new() });

struct Sockets {
    all: Vec<NonNull<Socket>>,
    /// Named plusargs that have fitted no instance so far.
    unmatched: Vec<Plusarg>,
}

// SAFETY: the pointers are followed only at the start and the end of a simulation, when its own
// threads are not stepping them.
unsafe impl Send for Sockets {}

fn sockets() -> MutexGuard<'static, Sockets> {
    SOCKETS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a socket for the rest of the process, so that `final` blocks and harnesses can still ask it
/// things after it has finished. Only a new model with the same path takes its place.
pub(super) fn register(socket: Socket, plusargs: &[Plusarg]) -> NonNull<Socket> {
    static HOOK: Once = Once::new();
    HOOK.call_once(hook_exit);
    let mut sockets = sockets();
    if sockets.all.is_empty() {
        sockets.unmatched = plusargs.to_vec();
    }
    sockets.unmatched.retain(|plusarg| !plusarg.applies_to(&socket.path));
    sockets.all.retain(|old| {
        // SAFETY: `path` never changes, and `closed` is atomic.
        let (path, closed) = unsafe { (&(*old.as_ptr()).path, &(*old.as_ptr()).closed) };
        let replaced = *path == socket.path && closed.load(Ordering::Acquire);
        if replaced {
            // SAFETY: it came from `Box::leak`, and its model has run its `final` blocks.
            drop(unsafe { Box::from_raw(old.as_ptr()) });
        }
        !replaced
    });
    let socket = NonNull::from(Box::leak(Box::new(socket)));
    sockets.all.push(socket);
    socket
}

/// The one instance whose path is, or ends in, `name`.
pub(super) fn find(name: &str) -> Result<NonNull<Socket>, String> {
    let sockets = sockets();
    // SAFETY: registered sockets are alive, and `path` never changes.
    let path = |socket: &NonNull<Socket>| unsafe { (*socket.as_ptr()).path.as_str() };
    let fitting: Vec<_> = sockets.all.iter().filter(|s| plusargs::ends_in(path(s), name)).collect();
    if let [socket] = fitting[..] {
        return Ok(*socket);
    }
    let known = sockets.all.iter().map(path).collect::<Vec<_>>().join(", ");
    Err(match (sockets.all.len(), fitting.len()) {
        (0, _) => format!("no instance is named `{name}`; there are none before the first eval()"),
        (_, 0) => format!("no instance is named `{name}`; the instances are {known}"),
        _ => format!("several instances end in `{name}`; give more of the path: {known}"),
    })
}

/// Ends an instance's run.
pub(super) fn close(socket: &mut Socket) {
    if socket.closed.load(Ordering::Acquire) {
        return;
    }
    let unmatched = std::mem::take(&mut sockets().unmatched);
    for name in unmatched.into_iter().filter_map(|plusarg| plusarg.name) {
        let message = format!("+norsim.{name} did nothing; no instance's path ends in `{name}`");
        socket.chip.report(rule::OPTION_UNMATCHED, &message);
    }
    // A file that cannot be written has been reported, and counts as a failure below.
    let _ = socket.chip.finish();
    FAILED.fetch_or(socket.chip.has_failed(), Ordering::Relaxed);
    socket.closed.store(true, Ordering::Release);
}

/// Ends the run of every instance, as the process is about to end.
pub(super) fn close_all() {
    let all = sockets().all.clone();
    for mut socket in all {
        // SAFETY: registered sockets are alive, and the simulation has stopped.
        close(unsafe { socket.as_mut() });
    }
}

/// Stops a run that could not be set up. No file is written, as nothing has happened.
pub(super) fn refuse(message: &str) -> ! {
    for mut socket in std::mem::take(&mut sockets().all) {
        // SAFETY: registered sockets are alive, and the simulation has not begun.
        unsafe { socket.as_mut() }.chip.abandon();
    }
    stop(message)
}

/// Stops the run at once, with every instance's files written.
pub(super) fn stop(message: &str) -> ! {
    print(message);
    std::process::exit(1)
}

/// Prints a line in order with the simulator's own.
pub(super) fn print(line: &str) {
    use std::io::Write as _;
    flush_c_streams();
    let _ = writeln!(std::io::stdout(), "{line}");
}

fn flush_c_streams() {
    // SAFETY: a null stream means all of them.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

fn failed_at_exit() -> bool {
    // A harness may leave without calling `final()`.
    close_all();
    FAILED.load(Ordering::Relaxed)
}

/// glibc lets an exit handler call `exit` again: the other handlers still run, and the last status
/// stands.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn hook_exit() {
    use std::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
    }
    extern "C" fn handler(status: c_int, _: *mut c_void) {
        if failed_at_exit() && status == 0 {
            // SAFETY: see above.
            unsafe { libc::exit(1) };
        }
    }
    // SAFETY: the handler lives as long as the process.
    unsafe { on_exit(handler, std::ptr::null_mut()) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn hook_exit() {
    extern "C" fn handler() {
        if failed_at_exit() {
            flush_c_streams();
            // SAFETY: it only ends the process.
            unsafe { libc::_exit(1) };
        }
    }
    // SAFETY: the handler lives as long as the process.
    unsafe { libc::atexit(handler) };
}
