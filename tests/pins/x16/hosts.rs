//! The library's own bus master and CFI driver.

use norsim::Fault;
use norsim::host::{Bus, CfiDriver, DriverError, X16Host};

use super::bench::*;

#[test]
fn every_kind_of_read_gives_the_array() {
    for part in PARTS {
        let mut bench = Bench::new(part, "").filled();
        assert_eq!(bench.read(5), pattern(5));
        assert_eq!(bench.read_page(2, 11), (2..13).map(pattern).collect::<Vec<_>>());
        bench.assert_quiet();
    }
    let mut bench = Bench::new(M58, "").filled();
    assert_eq!(bench.read_latched(9), pattern(9));
    bench.assert_quiet();
}

#[test]
fn every_kind_of_write_programs() {
    type Write = fn(&mut X16Host, u32, u16);
    let kinds: [(Write, &[&str]); 3] =
        [(X16Host::write, &PARTS), (X16Host::write_by_e, &PARTS), (X16Host::write_latched, &[M58])];
    for (write, parts) in kinds {
        for part in parts {
            let mut bench = Bench::new(part, "");
            bench.unlock(0);
            write(&mut bench, 0, 0x40);
            write(&mut bench, 7, 0x1234);
            assert_eq!(bench.read(0) & 0x80, 0);
            assert_eq!(bench.outcome(), 0x80);
            assert_eq!(bench.peek(6, 3), [0xFFFF, 0x1234, 0xFFFF]);
            bench.assert_quiet();
        }
    }
}

#[test]
fn cfi_alone_finds_the_blocks() {
    for (part, runs) in [
        (M58, &[(64, 0x10000)][..]),
        (TG, &[(31, 0x8000), (8, 0x1000)]),
        (BG, &[(8, 0x1000), (31, 0x8000)]),
    ] {
        let mut bench = Bench::new(part, "");
        let flash = CfiDriver::discover(&mut *bench).unwrap();
        let sizes: Vec<_> = flash.blocks().iter().map(|block| block.len()).collect();
        let expected: Vec<_> = runs.iter().flat_map(|&(count, words)| vec![words; count]).collect();
        assert_eq!(sizes, expected, "{part}");
        bench.assert_quiet();
    }
}

#[test]
fn cfi_alone_updates_every_part_in_every_corner() {
    let data: Vec<_> = (0..50).map(pattern).collect();
    // Each update straddles two blocks, of both sizes where there are two.
    for (part, address) in [(M58, 0x2FFE9), (TG, 0xF7FE9), (BG, 0x7FE9)] {
        for options in ["corner=typ", "corner=max", "corner=random", "speedup=1000"] {
            let mut bench = Bench::new(part, options);
            bench.poke(address - 1, &[0; 52]);
            assert_eq!(bench.run(address, &[0x60, 0x01]), 0x80);
            let mut flash = CfiDriver::discover(&mut *bench).unwrap();
            flash.unlock(address..address + 50).unwrap();
            flash.erase(address..address + 50).unwrap();
            flash.program(address, &data).unwrap();
            flash.verify(address, &data).unwrap();
            assert_eq!(bench.peek(address - 1, 52), [&[0xFFFF], &data[..], &[0xFFFF]].concat());
            bench.assert_quiet();
        }
    }
}

#[test]
fn the_cfi_driver_works_over_bursts() {
    let mut bench = Bench::new(M58, "");
    bench.configure_bursts(0x28C7, 20 * NS);
    let mut flash = CfiDriver::discover(&mut *bench).unwrap();
    flash.program(3, &[1, 2, 3]).unwrap();
    flash.verify(2, &[0xFFFF, 1, 2, 3]).unwrap();
    bench.assert_quiet();
}

#[test]
fn the_cfi_driver_names_what_went_wrong() {
    let mut bench = Bench::new(TG, "");
    let mut flash = CfiDriver::discover(&mut *bench).unwrap();
    assert_eq!(flash.program(4, &[0]), Err(DriverError::Status { address: 4, status: 0x82 }));
    let mismatch = DriverError::Mismatch { address: 4, found: 0xFFFF, expected: 0 };
    assert_eq!(flash.verify(4, &[0]), Err(mismatch));
    assert_eq!(flash.program(0xFFFFF, &[0, 0]), Err(DriverError::OutOfRange(0x100000)));
    assert_eq!(flash.erase(0..0x100001), Err(DriverError::OutOfRange(0x100000)));

    bench.chip().inject(Fault::Hang).unwrap();
    let mut flash = CfiDriver::discover(&mut *bench).unwrap();
    flash.unlock(0..1).unwrap();
    assert_eq!(flash.erase(0..1), Err(DriverError::Timeout(0)));

    bench.play("RP=0");
    assert_eq!(CfiDriver::discover(&mut *bench).err(), Some(DriverError::NoAnswer));
}
