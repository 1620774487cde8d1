//! `--vcd` and `--rebuild`.

use std::fs;

use super::wave::{READ, lpc};
use super::{Recording, assert_has};

/// The changes of one signal, each as `nanoseconds:value`.
pub fn changes(vcd: &str, name: &str) -> String {
    let mut lines = vcd.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    let code = lines.find(|words| words.get(4) == Some(&name)).unwrap()[3];
    let (mut ns, mut changes) = (0, Vec::new());
    for words in lines {
        match words[0].strip_prefix('#') {
            Some(ps) => ns = ps.parse::<u64>().unwrap() / 1000,
            None if words[1..] == [code] => changes.push(format!("{ns}:{}", &words[0][1..])),
            None => {}
        }
    }
    changes.join(" ")
}

#[test]
fn the_findings_line_up_with_the_clocks_that_they_describe() {
    let recording = lpc(&format!("FF {READ} FF"));
    recording.decode("--vcd found.vcd");
    let vcd = fs::read_to_string(recording.file("found.vcd")).unwrap();
    assert_eq!(
        changes(&vcd, "field"),
        "0:- 30:IDLE 60:START 90:CYCTYPE 120:ADDR 360:TAR 420:SYNC 510:DATA 570:TAR 630:IDLE"
    );
    assert_eq!(changes(&vcd, "cycle"), "0:- 60:mem_read 630:-");
    assert_eq!(changes(&vcd, "addr"), format!("0:z 60:{:b} 630:z", 0xFFFF_FFF0u32));
    assert_eq!(changes(&vcd, "data"), "0:- 60:EA 630:-");
    // GTKWave's reader takes it.
    Recording::new(vcd).into_fst(&[]);
}

#[test]
fn the_image_has_what_the_array_gave() {
    let recording = lpc("[D] 0 FFFFFF1 1 FZ 0 1122 FZ  [0] 4 FFFFFFF4 FZ 0 44 FZ \
         [0] 4 FFBC0000 FZ 0 02 FZ     [0] 0 0080 FZ 0 99 FZ \
         [0] 6 FFF80000 07 FZ 0 FZ     [0] 4 FFFFFFF2 FZ 0 08 FZ \
         [0] 6 FFF80000 FF FZ 0 FZ     [0] 4 FFFFFFF3 FZ 0 33 FZ \
         [0] 4 FFFFFFF0 FZ 0 00 FZ     [0] 4 FFFFFFF5 FZ A 55 FZ");
    let run = recording.decode("--rebuild bios.bin");
    assert_has(&run.err, "bios.bin holds bytes FFFFFFF0h-FFFFFFF4h; 1 were not read");
    assert_eq!(fs::read(recording.file("bios.bin")).unwrap(), [0x11, 0x22, 0xFF, 0x33, 0x44]);
}

#[test]
fn an_output_that_cannot_be_made_is_refused() {
    let recording = lpc("[0] 2 0080 5A FZ 0 FZ");
    assert_has(&recording.refusal("--vcd ./wave.vcd"), "is the recording");
    assert_has(&recording.refusal("--vcd none/found.vcd"), "cannot write none/found.vcd");
    assert_has(&recording.refusal("--rebuild bios.bin"), "no array was read");
    assert_eq!(recording.cycles(""), ["io_write 80 A5 ok"]);
}
