//! Every cell of Tables 33 and 34, the write state machine of M36W416.
//!
//! A state is known by what it reads as, by what the write of 01h makes of it, and by what a
//! suspend then does.

use norsim::host::Bus;

use super::bench::*;
use State::*;

#[derive(Clone, Copy, Debug)]
enum State {
    Array,
    Status,
    Signature,
    Query,
    LockSetup,
    LockError,
    LockDone,
    OtpSetup,
    OtpBusy,
    OtpDone,
    ProgramSetup,
    ProgramBusy,
    ProgramSuspended(Shows),
    ProgramDone,
    EraseSetup,
    EraseError,
    EraseBusy,
    EraseSuspended(Shows),
    EraseDone,
}

#[derive(Clone, Copy, Debug)]
enum Shows {
    Status,
    Array,
    Signature,
    Query,
}

/// Where the writes go that lead to a state, and those that leave it: two blocks, and in both an
/// address that also names a word of the protection register.
const FIRST: u32 = 0x0_8085;
const SECOND: u32 = 0x1_0085;
const ARRAY_WORD: u16 = 0x5A5A;

const INPUTS: [u16; 13] =
    [0xFF, 0x10, 0x40, 0x20, 0xD0, 0xB0, 0x70, 0x50, 0x90, 0x98, 0x60, 0xC0, 0x2F];

/// The row of a state, in the order of [`INPUTS`]. The column of 01h is that of 2Fh.
#[rustfmt::skip]
fn row(state: State) -> [State; 13] {
    let [ps, pa, pe, pq] = SHOWS.map(ProgramSuspended);
    let [es, ea, ee, eq] = SHOWS.map(EraseSuspended);
    let all_but = |most, columns: &[u16], next| {
        INPUTS.map(|code| if columns.contains(&code) { next } else { most })
    };
    match state {
        Array | Status | Signature | Query | LockError | LockDone | OtpDone | ProgramDone
        | EraseError | EraseDone => [
            Array, ProgramSetup, ProgramSetup, EraseSetup, Array, Array, Status, Array,
            Signature, Query, LockSetup, OtpSetup, Array,
        ],
        LockSetup => all_but(LockError, &[0xD0, 0x2F], LockDone),
        OtpSetup | OtpBusy => [OtpBusy; 13],
        ProgramSetup => [ProgramBusy; 13],
        ProgramBusy => all_but(ProgramBusy, &[0xB0], ps),
        ProgramSuspended(_) => [pa, pa, pa, pa, ProgramBusy, pa, ps, pa, pe, pq, pa, pa, pa],
        EraseSetup => all_but(EraseError, &[0xD0], EraseBusy),
        EraseBusy => all_but(EraseBusy, &[0xB0], es),
        EraseSuspended(_) => [
            ea, ProgramSetup, ProgramSetup, ea, EraseBusy, ea, es, ea, ee, eq, LockSetup, ea, ea,
        ],
    }
}

const SHOWS: [Shows; 4] = [Shows::Status, Shows::Array, Shows::Signature, Shows::Query];

fn enter(state: State) -> Bench {
    // A slow program lasts through two suspends.
    let mut bench = Bench::new(BG, "corner=max");
    bench.poke(0, &[ARRAY_WORD; 0x11]);
    bench.unlock(FIRST);
    bench.unlock(SECOND);
    let words: &[u16] = match state {
        Array => &[],
        Status => &[0x70],
        Signature => &[0x90],
        Query => &[0x98],
        LockSetup => &[0x60],
        LockError => &[0x60, 0xFF],
        LockDone => &[0x60, 0x01],
        OtpSetup => &[0xC0],
        OtpBusy | OtpDone => &[0xC0, 0x00FF],
        ProgramSetup => &[0x40],
        ProgramBusy | ProgramDone | ProgramSuspended(_) => &[0x40, 0x1234],
        EraseSetup => &[0x20],
        EraseError => &[0x20, 0xFF],
        EraseBusy | EraseDone | EraseSuspended(_) => &[0x20, 0xD0],
    };
    match state {
        ProgramSuspended(shows) | EraseSuspended(shows) => {
            bench.suspended(FIRST, words);
            bench.write(0, [0x70, 0xFF, 0x90, 0x98][shows as usize]);
        }
        OtpDone | ProgramDone | EraseDone => _ = bench.run(FIRST, words),
        _ => bench.command(FIRST, words),
    }
    bench
}

/// `carried` are the status bits that the last state leaves behind.
fn assert_in(mut bench: Bench, state: State, carried: u16, case: &str) {
    if let ProgramSuspended(_) | EraseSuspended(_) = state {
        bench.wait(30 * US);
    }
    let own_bits = match state {
        OtpBusy | ProgramBusy | EraseBusy => 0x00,
        LockError | EraseError => 0xB0,
        ProgramSuspended(_) => 0x84,
        EraseSuspended(_) => 0xC0,
        _ => 0x80,
    };
    let status = own_bits | carried;
    let shown = match state {
        Array | ProgramSuspended(Shows::Array) | EraseSuspended(Shows::Array) => [ARRAY_WORD; 2],
        Signature | ProgramSuspended(Shows::Signature) | EraseSuspended(Shows::Signature) => {
            [0x88CF, 0]
        }
        Query | ProgramSuspended(Shows::Query) | EraseSuspended(Shows::Query) => [0x88CF, 0x51],
        _ => [status; 2],
    };
    assert_eq!([bench.read(1), bench.read(0x10)], shown, "{case}");

    bench.write(SECOND, 0x01);
    let after = match state {
        EraseSetup => 0xB0 | carried,
        LockSetup => 0x80 | carried,
        OtpSetup | ProgramSetup | OtpBusy | ProgramBusy | EraseBusy => carried,
        _ => ARRAY_WORD,
    };
    assert_eq!(bench.read(1), after, "{case}, then 01h");

    // A program pauses within 5 us, an erase later, and a protection register program never.
    bench.write(0, 0xB0);
    bench.wait(5 * US);
    bench.write(0, 0x70);
    let suspended = match state {
        ProgramSetup | ProgramBusy => 0x84 | carried,
        OtpSetup | OtpBusy | EraseBusy => carried,
        EraseSetup => 0xB0 | carried,
        _ => status,
    };
    assert_eq!(bench.read(1), suspended, "{case}, then B0h");
    bench.wait(MS);
    assert_eq!(
        bench.read(1) & 0x40 != 0,
        matches!(state, EraseBusy) || status & 0x40 != 0,
        "{case}"
    );
}

#[test]
fn every_cell_leads_to_its_state() {
    let plain = [
        Array,
        Status,
        Signature,
        Query,
        LockSetup,
        LockError,
        LockDone,
        OtpSetup,
        OtpBusy,
        OtpDone,
        ProgramSetup,
        ProgramBusy,
        ProgramDone,
        EraseSetup,
        EraseError,
        EraseBusy,
        EraseDone,
    ];
    let suspended = [SHOWS.map(ProgramSuspended), SHOWS.map(EraseSuspended)].concat();
    for state in plain.into_iter().chain(suspended) {
        let row = row(state);
        for (code, next) in INPUTS.into_iter().zip(row).chain([(0x01, row[12])]) {
            let mut bench = enter(state);
            bench.write(SECOND, code);
            let carried = match (state, next) {
                (LockError | EraseError, _) if code != 0x50 => 0x30,
                (EraseSuspended(_), ProgramSetup | LockSetup) => 0x40,
                _ => 0,
            };
            assert_in(bench, next, carried, &format!("{code:02X}h in {state:?}"));
        }
    }
}
