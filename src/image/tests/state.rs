//! The state file keeps its layout for good, and refuses all that is not exactly its own.

use super::*;
use crate::image::state::{State, load, save};

/// Never regenerate this: it stands for the files that users have kept.
pub(super) const VERSION_1: &[u8] = include_bytes!("version1.state");

const PART: Target = Target { part: "M58LW064C", size: 8 << 20, ..X16 };

fn version_1() -> State {
    let programmed = segments(&[(0x1E, b"boot"), (0x2_0000, &[0x5A, 0x0F]), (0x7F_FFFF, &[0])]);
    State {
        array: flatten(&programmed, &PART),
        protected: (0..64).map(|block| block == 0 || block == 63).collect(),
        protection_register: vec![0xFFFC, 1, 2, 3, 4, 0xCAFE, 0xFFFF, 0xFFFF, 0xFFFF],
        erase_counts: [vec![1, 100_000], vec![0; 62]].concat(),
        torn: vec![0x1E..0x20, 0x2_0000..0x4_0000],
    }
}

/// Loads `file`, and checks that this leaves it as it was.
fn load_bytes(file: &[u8], target: &Target) -> Result<Option<State>, String> {
    let scratch = Scratch::new();
    let path = scratch.file("a.state", file);
    let result = load(&path, target).map_err(|error| scratch.message(error));
    assert_eq!(fs::read(path).unwrap(), file);
    result
}

/// The sample after an edit, with a checksum to match.
fn edited(edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut file = VERSION_1[..VERSION_1.len() - 4].to_vec();
    edit(&mut file);
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

#[test]
fn version_1_is_read_and_written_byte_for_byte() {
    assert!(load_bytes(VERSION_1, &PART) == Ok(Some(version_1())));
    let scratch = Scratch::new();
    save(&scratch.path("a.state"), &PART, &version_1()).unwrap();
    assert_eq!(fs::read(scratch.path("a.state")).unwrap(), VERSION_1);
}

#[test]
fn a_blank_chip_and_a_bios_come_back() {
    let scratch = Scratch::new();
    for programmed in [vec![], segments(&[(0x4_0000, &bios())])] {
        let state = State { array: flatten(&programmed, &LPC), ..State::default() };
        save(&scratch.path("a.state"), &LPC, &state).unwrap();
        assert!(load(&scratch.path("a.state"), &LPC).unwrap() == Some(state));
    }
}

#[test]
fn a_missing_file_is_no_state_and_no_error() {
    assert_eq!(load(&Scratch::new().path("a.state"), &PART).unwrap(), None);
}

#[test]
fn any_damage_is_called_corruption() {
    const CORRUPT: &str = "a.state: the state file is corrupt";
    let scratch = Scratch::new();
    let small = Target { size: 64, ..PART };
    let torn = vec![0..2, 4..6];
    let state = State { array: (0..64).collect(), torn, ..version_1() };
    save(&scratch.path("a.state"), &small, &state).unwrap();
    let whole = fs::read(scratch.path("a.state")).unwrap();
    for at in 0..whole.len() {
        assert_refused(load_bytes(&whole[..at], &small), CORRUPT);
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        let message = if at < 8 { "not a norsim state file" } else { CORRUPT };
        assert_refused(load_bytes(&flipped, &small), message);
    }
    assert_refused(load_bytes(&[&whole[..], b"\n"].concat(), &small), CORRUPT);
}

#[test]
fn a_whole_file_that_is_not_ours_is_refused() {
    // The last range is 16 bytes long, and its end is stored just before them.
    let last_end = VERSION_1.len() - 4 - 16 - 4;
    for (file, target, message) in [
        (VERSION_1.to_vec(), X16, "this is the state of M58LW064C, not of M36W416TG"),
        (VERSION_1.to_vec(), Target { size: 64, ..PART }, "not the size of the chip"),
        (edited(|file| file[8] = 2), PART, "has version 2, and this norsim reads version 1"),
        (edited(|file| file[last_end] = 1), PART, "a range lies outside the chip"),
        (edited(|file| file.push(0)), PART, "its length does not match its content"),
        (INTEL_HEX.into(), PART, "a.state: not a norsim state file; give firmware as image="),
    ] {
        assert_refused(load_bytes(&file, &target), message);
    }
    assert_refused(load(Path::new("/dev/zero"), &PART), "not a norsim state file");
}
