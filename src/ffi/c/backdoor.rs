//! Reaching the cells without the pins.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use super::Handle;
use super::argument::{Text, output, required};
use super::result::{Code, call};

/// Copies `length` bytes of the array into `buffer`.
///
/// This and the calls that follow are the backdoor, which takes no time and heeds no lock. Offsets
/// count bytes on every part, and the low byte of a word comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn norsim_chip_read(
    chip: Option<&Handle>,
    offset: u32,
    buffer: Option<NonNull<c_void>>,
    length: usize,
) -> Code {
    call(|| {
        let (handle, buffer) = (required(chip, "chip")?, required(buffer, "buffer")?.cast::<u8>());
        handle.with(|chip| {
            chip.range(offset, length)?;
            // SAFETY: the caller's buffer holds `length` bytes, which may not yet be initialized.
            chip.read(offset, unsafe {
                buffer.write_bytes(0, length);
                std::slice::from_raw_parts_mut(buffer.as_ptr(), length)
            })
        })
    })
}

/// Sets cells to `length` bytes, ones and zeros alike.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn norsim_chip_write(
    chip: Option<&Handle>,
    offset: u32,
    bytes: *const c_void,
    length: usize,
) -> Code {
    call(|| {
        let handle = required(chip, "chip")?;
        let bytes = required(NonNull::new(bytes.cast_mut()), "bytes")?.cast::<u8>();
        handle.with(|chip| {
            chip.range(offset, length)?;
            // SAFETY: the caller's buffer holds `length` bytes.
            chip.write(offset, unsafe { std::slice::from_raw_parts(bytes.as_ptr(), length) })
        })
    })
}

/// Sets `length` bytes to one value.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_fill(
    chip: Option<&Handle>,
    offset: u32,
    length: u32,
    byte: u8,
) -> Code {
    call(|| required(chip, "chip")?.with(|chip| chip.fill(offset, length, byte)))
}

/// Loads an image over the present contents, as the `image` option does.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_load(chip: Option<&Handle>, path: Text) -> Code {
    load(chip, &path, None)
}

/// The same, with the image's lowest byte at `offset`.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_load_at(chip: Option<&Handle>, path: Text, offset: u32) -> Code {
    load(chip, &path, Some(offset))
}

fn load(chip: Option<&Handle>, path: &Text, offset: Option<u32>) -> Code {
    call(|| {
        let (handle, path) = (required(chip, "chip")?, path.path()?);
        handle.with(|chip| chip.load(path, offset))
    })
}

/// Writes the whole array, in the format that the extension names.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_save(chip: Option<&Handle>, path: Text) -> Code {
    call(|| {
        let (handle, path) = (required(chip, "chip")?, path.path()?);
        handle.with(|chip| chip.save(path))
    })
}

/// Injects a failure, written as for the `fault` option: "erase:3".
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_inject(chip: Option<&Handle>, fault: Text) -> Code {
    call(|| required(chip, "chip")?.inject(fault.required("fault")?))
}

/// How often the block that holds this byte has been erased; of its sectors, the most worn.
#[unsafe(no_mangle)]
pub extern "C" fn norsim_chip_count_erases(
    chip: Option<&Handle>,
    offset: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> Code {
    output(out, || required(chip, "chip")?.with(|chip| chip.erase_count(offset)))
}
