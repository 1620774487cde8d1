//! The functions of the bridge that are the same on every pinout.

use crate::ffi::c::{Failure, Handle};

pub(super) fn create(part: &str, options: &str, name: &str) -> Result<Box<Handle>, Failure> {
    Handle::new(part, options, Some(name).filter(|name| !name.is_empty())).map(Box::new)
}

pub(super) fn find(path: &str) -> Result<Box<Handle>, Failure> {
    Handle::find(path).map(Box::new)
}

pub(super) fn part(chip: &Handle) -> &'static str {
    chip.part.name()
}

pub(super) fn size(chip: &Handle) -> u32 {
    chip.part.size()
}

pub(super) fn read(chip: &Handle, offset: u32, length: usize) -> Result<Vec<u8>, Failure> {
    chip.with(|chip| {
        let mut bytes = vec![0; chip.range(offset, length)?.len()];
        chip.read(offset, &mut bytes).map(|()| bytes)
    })
}

pub(super) fn finish(chip: &Handle) -> Result<(), Failure> {
    chip.finish()
}

pub(super) fn next_wake(chip: &Handle) -> Result<u64, Failure> {
    chip.next_wake()
}

pub(super) fn advance(chip: &Handle, time_ps: u64) -> Result<(), Failure> {
    chip.advance(time_ps)
}

pub(super) fn inject(chip: &Handle, fault: &str) -> Result<(), Failure> {
    chip.inject(fault)
}

/// Functions that are one expression on a `Chip`.
macro_rules! on_the_chip {
    ($($name:ident($chip:ident $(, $arg:ident: $type:ty)*) -> $result:ty = $body:expr;)*) => {$(
        pub(super) fn $name(handle: &Handle $(, $arg: $type)*) -> Result<$result, Failure> {
            handle.with(|$chip| $body)
        }
    )*};
}

on_the_chip! {
    name(chip) -> String = Ok(chip.name().to_owned());
    write(chip, offset: u32, bytes: &[u8]) -> () = chip.write(offset, bytes);
    fill(chip, offset: u32, length: u32, byte: u8) -> () = chip.fill(offset, length, byte);
    load(chip, path: &str) -> () = chip.load(path, None);
    load_at(chip, path: &str, offset: u32) -> () = chip.load(path, Some(offset));
    save(chip, path: &str) -> () = chip.save(path);
    erase_count(chip, offset: u32) -> u32 = chip.erase_count(offset);
    is_busy(chip) -> bool = Ok(chip.is_busy());
    errors(chip) -> u64 = Ok(chip.errors());
    warnings(chip) -> u64 = Ok(chip.warnings());
    count(chip, rule: &str) -> u64 = chip.count(rule);
    expect_rule(chip, rule: &str) -> () = chip.expect_rule(rule);
    check_expected(chip) -> bool = Ok(chip.check_expected());
    wants_stop(chip) -> bool = Ok(chip.wants_stop());
    has_failed(chip) -> bool = Ok(chip.has_failed());
}
