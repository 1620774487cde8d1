//! Checks on what C passes in.

use std::ffi::{CStr, OsStr, c_char};
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::result::{Code, Failure};

/// A `const char *`. Only a C caller can make one, and promises that it is null or ends in a NUL.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    fn bytes(&self) -> Option<&[u8]> {
        // SAFETY: the caller's promise.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) }.to_bytes())
    }

    pub(super) fn optional(&self, name: &str) -> Result<Option<&str>, Failure> {
        let text = self.bytes().map(str::from_utf8).transpose();
        text.map_err(|_| Failure::argument(format!("`{name}` is not UTF-8")))
    }

    pub(super) fn required(&self, name: &str) -> Result<&str, Failure> {
        required(self.optional(name)?, name)
    }

    pub(super) fn path(&self) -> Result<&Path, Failure> {
        required(self.bytes(), "path").map(|bytes| OsStr::from_bytes(bytes).as_ref())
    }
}

#[inline]
pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| Code::ErrorNull.because(format!("`{name}` is NULL")))
}

/// Writes the result of `work` to `out`. Without a place for it, the work is not begun.
#[inline]
pub(super) fn output<T>(
    out: Option<&mut MaybeUninit<T>>,
    work: impl FnOnce() -> Result<T, Failure>,
) -> Code {
    super::result::call(|| {
        let out = required(out, "out")?;
        out.write(work()?);
        Ok(())
    })
}

/// What `table` has for the value of a C enum, which can be any number.
///
/// # Safety
/// `E` is `repr(u32)`, and `value` holds a number.
#[inline]
pub(super) unsafe fn look_up<E: Copy, T>(
    value: MaybeUninit<E>,
    table: &'static [(E, T)],
    kind: &str,
) -> Result<&'static (E, T), Failure> {
    // SAFETY: the caller's promise.
    let number = |value: *const E| unsafe { value.cast::<u32>().read() };
    let wanted = number(value.as_ptr());
    let row = table.iter().find(|(key, _)| number(key) == wanted);
    row.ok_or_else(|| Failure::argument(format!("{wanted} is not a {kind}; see norsim.h")))
}
