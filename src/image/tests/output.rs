//! A file is replaced whole or not at all, and stays what it was in every other way.

use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::process::{Command, Output};

use super::*;
use crate::image::{ByteOrder, check_save, check_writable, save, write_atomically};

fn write_new(path: impl AsRef<Path>) -> Result<(), ImageError> {
    write_atomically(path.as_ref(), |out| out.write_all(b"new"))
}

fn content(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().mode() & 0o777
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let scratch = Scratch::new();
    let path = scratch.file("a.bin", "old");
    let result = write_atomically(&path, |out| {
        out.write_all(&[0; 1 << 17])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert_refused(result, "a.bin: cannot write it: no storage space; free some space");
    assert_eq!((content(path), scratch.names()), ("old".into(), vec!["a.bin".into()]));
}

/// Limits and the umask belong to a process, so this test runs itself again under each.
#[test]
fn the_system_stopping_a_write_leaves_the_old_file_and_the_umask_is_obeyed() {
    const SAVE_TO: &str = "NORSIM_TEST_SAVE_TO";
    if let Some(path) = std::env::var_os(SAVE_TO) {
        return save(path.as_ref(), &[0; 4096], &LPC, ByteOrder::Little).unwrap();
    }
    let save_after = |setup: &str, path: &Path| -> Output {
        Command::new("sh")
            .args(["-c", &format!(r#"{setup}; exec "$0" --exact "$1""#)])
            .arg(std::env::current_exe().unwrap())
            .arg(std::thread::current().name().unwrap())
            .env(SAVE_TO, path)
            .output()
            .unwrap()
    };
    let scratch = Scratch::new();
    let path = scratch.file("a.bin", "old");

    let refused = save_after("trap '' XFSZ; ulimit -f 1", &path);
    assert!(String::from_utf8_lossy(&refused.stdout).contains("FileTooLarge"), "{refused:?}");
    assert_eq!((content(&path), scratch.names()), ("old".into(), vec!["a.bin".into()]));

    let killed = save_after("ulimit -c 0; ulimit -f 1", &path);
    assert_eq!((killed.status.code(), content(&path)), (None, "old".into()));

    save_after("umask 027", &scratch.path("b.bin"));
    assert_eq!(mode(&scratch.path("b.bin")), 0o640);
}

#[test]
fn the_mode_is_kept_and_a_read_only_file_is_refused() {
    let scratch = Scratch::new();
    let path = scratch.file("a.bin", "old");
    set_mode(&path, 0o444);
    assert_refused(check_writable(&path), "the file and its directory must both be writable");
    assert_refused(write_new(&path), "permission denied");
    assert_eq!(content(&path), "old");
    set_mode(&path, 0o606);
    write_new(&path).unwrap();
    assert_eq!((content(&path), mode(&path)), ("new".into(), 0o606));
}

#[test]
fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("runs")).unwrap();
    symlink("runs/latest", scratch.path("link")).unwrap();
    symlink("../real", scratch.path("runs/latest")).unwrap();
    for _ in ["absent", "present"] {
        write_new(scratch.path("link")).unwrap();
        assert!(scratch.path("link").is_symlink() && scratch.path("runs/latest").is_symlink());
        assert_eq!(content(scratch.path("real")), "new");
        scratch.file("real", "old");
    }
}

#[test]
fn devices_pipes_and_open_descriptors_are_written_in_place() {
    check_save(Path::new("/dev/null")).unwrap();
    write_new("/dev/null").unwrap();
    assert!(fs::metadata("/dev/null").unwrap().file_type().is_char_device());
    assert_refused(write_new("/dev/full"), "/dev/full: cannot write it: No space left");

    let (mut reader, writer) = io::pipe().unwrap();
    write_new(format!("/dev/fd/{}", writer.as_raw_fd())).unwrap();
    let mut received = [0; 3];
    reader.read_exact(&mut received).unwrap();
    assert_eq!(&received, b"new");

    // As /dev/stdout is when the output goes to a log.
    let scratch = Scratch::new();
    let mut log = fs::File::create(scratch.path("log")).unwrap();
    log.write_all(b"old ").unwrap();
    write_new(format!("/dev/fd/{}", log.as_raw_fd())).unwrap();
    assert_eq!(content(scratch.path("log")), "old new");
}

#[test]
fn checking_changes_nothing() {
    let scratch = Scratch::new();
    let old = scratch.file("old.hex", "old");
    let modified = || fs::metadata(&old).unwrap().modified().unwrap();
    let before = modified();
    check_save(&old).unwrap();
    check_save(&scratch.path("new.hex")).unwrap();
    assert_eq!((content(&old), modified()), ("old".into(), before));
    assert_eq!(scratch.names(), ["old.hex"]);
}

#[test]
fn checking_refuses_what_saving_would() {
    let scratch = Scratch::new();
    scratch.file("file", "");
    symlink("loop", scratch.path("loop")).unwrap();
    fs::create_dir(scratch.path("directory")).unwrap();
    for (name, message) in [
        ("a.elf", "a.elf: cannot save in this format; end the name in one of .bin .rom"),
        ("none/a.bin", "create its directory first"),
        ("none/..", "is a directory"),
        ("none/.", "is a directory"),
        ("none/", "is a directory"),
        ("directory", "is a directory"),
        ("file/a.bin", "Not a directory"),
        ("loop", "symbolic links"),
        (&"n".repeat(300), "too long"),
    ] {
        assert_refused(check_save(&scratch.path(name)), message);
        assert_refused(save(&scratch.path(name), &[0], &LPC, ByteOrder::Little), message);
    }
}
