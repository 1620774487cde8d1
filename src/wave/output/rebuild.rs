//! Rebuilds the image that a host read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::Part;
use crate::bus::lpc::ARRAY_SELECT;
use crate::image::{self, ByteOrder, Target};
use crate::report::{CycleEnd, CycleKind};
use crate::wave::Error;
use crate::wave::bus::Commands;
use crate::wave::finding::{Finding, Seen};

const PAGE_BYTES: u32 = 256;
/// More than any flash on these buses holds.
const MOST_BYTES: u32 = 256 << 20;
/// On LPC and FWH, the 16 MiB below 4 GiB hold registers wherever A22 is low.
const HUB_WINDOW: u32 = 0xFF00_0000;

pub(super) struct Rebuild {
    path: PathBuf,
    /// With a part, the model says which reads are of its array, and where.
    part: Option<&'static Part>,
    commands: Commands,
    /// The first value read at each address: what was there before the recording changed it.
    pages: BTreeMap<u32, [Option<u8>; PAGE_BYTES as usize]>,
    word_bytes: u32,
}

impl Rebuild {
    pub(super) fn new(path: &Path, part: Option<&'static Part>) -> Result<Rebuild, Error> {
        image::check_save(path)?;
        let (commands, pages) = Default::default();
        Ok(Rebuild { path: path.into(), part, commands, pages, word_bytes: 1 })
    }

    pub(super) fn add(&mut self, finding: &Finding) {
        match (finding, self.part) {
            (Finding::Cycle(seen), None) => self.add_cycle(seen),
            (&Finding::Cells(address, word), Some(part)) => {
                self.store(address, &[word], part.word_bytes)
            }
            _ => {}
        }
    }

    fn add_cycle(&mut self, seen: &Seen) {
        let cycle = &seen.cycle;
        let address = match cycle.kind {
            // A transfer starts at a multiple of its size, and A31-A28 are not sent.
            CycleKind::FwhRead | CycleKind::FwhWrite => {
                0xF000_0000 | cycle.addr & !(seen.bytes - 1)
            }
            CycleKind::MemRead | CycleKind::MemWrite | CycleKind::Read | CycleKind::Write => {
                cycle.addr
            }
            _ => return,
        };
        if cycle.end != CycleEnd::Ok || address & (HUB_WINDOW | ARRAY_SELECT) == HUB_WINDOW {
            return;
        }
        if cycle.kind.is_write() {
            self.commands.write(address, cycle.data[0]);
        } else if self.commands.show_array() && seen.unknown == 0 {
            self.store(address, &cycle.data, seen.word_bytes);
        }
    }

    fn store(&mut self, address: u32, words: &[u16], word_bytes: u32) {
        self.word_bytes = word_bytes;
        let bytes =
            words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(word_bytes as usize));
        for (at, byte) in (address * word_bytes..=u32::MAX).zip(bytes) {
            let page = self.pages.entry(at / PAGE_BYTES).or_insert([None; _]);
            page[(at % PAGE_BYTES) as usize].get_or_insert(byte);
        }
    }

    fn bytes(&self) -> impl DoubleEndedIterator<Item = (u32, u8)> {
        self.pages.iter().flat_map(|(number, page)| {
            (0..PAGE_BYTES).filter_map(move |i| Some((number * PAGE_BYTES + i, page[i as usize]?)))
        })
    }

    /// Writes the file, and says what it holds.
    pub(super) fn save(self) -> Result<String, Error> {
        let path = self.path.display();
        let refuse = |why: String| Error::Request(format!("{path} was not written: {why}"));
        let ends = self.bytes().next().zip(self.bytes().next_back());
        let ((first, _), (last, _)) = ends.ok_or_else(|| refuse("no array was read".into()))?;
        let (first, last) = self.part.map_or((first, last), |part| (0, part.size() - 1));
        if last - first >= MOST_BYTES {
            return Err(refuse(format!("reads span {first:08X}h-{last:08X}h; pick with --part")));
        }
        let (size, word_bytes) = (last - first + 1, self.word_bytes);
        let mut contents = vec![0xFF; size as usize];
        self.bytes().for_each(|(at, byte)| contents[(at - first) as usize] = byte);
        let target = Target { part: "the recording", size, word_bytes, top_of_memory: false };
        image::save(&self.path, &contents, &target, ByteOrder::default())?;
        let unread = size as usize - self.bytes().count();
        Ok(format!(
            "{path} holds bytes {first:08X}h-{last:08X}h; {unread} were not read and are FFh"
        ))
    }
}
