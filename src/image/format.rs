//! The formats and byte orders, and the words and file extensions that name them.

use std::path::Path;
use std::str::FromStr;

/// How an image file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Raw,
    IntelHex,
    SRecord,
    /// A `$readmemh` file whose numbers show how wide its words are.
    ReadMemH,
    /// A `$readmemh` file whose width the user states.
    SizedReadMemH {
        word_bytes: usize,
    },
    Elf,
}

const FORMATS: [(&str, Format); 9] = [
    ("raw", Format::Raw),
    ("ihex", Format::IntelHex),
    ("srec", Format::SRecord),
    ("readmemh", Format::ReadMemH),
    ("readmemh8", Format::SizedReadMemH { word_bytes: 1 }),
    ("readmemh16", Format::SizedReadMemH { word_bytes: 2 }),
    ("readmemh32", Format::SizedReadMemH { word_bytes: 4 }),
    ("readmemh64", Format::SizedReadMemH { word_bytes: 8 }),
    ("elf", Format::Elf),
];

const EXTENSIONS: [(Format, &str, &[&str]); 4] = [
    (Format::Raw, "raw", &["bin", "rom", "img", "raw", "fd"]),
    (Format::IntelHex, "Intel HEX", &["hex", "ihex", "ihx", "mcs"]),
    (Format::SRecord, "S-records", &["srec", "s19", "s28", "s37", "mot"]),
    (Format::ReadMemH, "$readmemh", &["mem", "memh", "vmem", "vh"]),
];

impl Format {
    /// The format that the extension suggests.
    pub(super) fn named_by(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        EXTENSIONS
            .iter()
            .find(|(.., known)| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
            .map(|&(format, ..)| format)
    }

    /// The format written to `path`. Devices and pipes have no extension, and get raw bytes.
    pub(super) fn saved_as(path: &Path) -> Option<Self> {
        path.extension().map_or(Some(Self::Raw), |_| Self::named_by(path))
    }
}

/// Every extension that can be saved to, for a message.
pub(super) fn list_extensions() -> String {
    EXTENSIONS.map(|(_, name, known)| format!(".{} ({name})", known.join(" ."))).join(", ")
}

impl FromStr for Format {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        look_up(word, &FORMATS)
    }
}

/// Which byte of a word comes first in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    #[default]
    Little,
    Big,
}

impl FromStr for ByteOrder {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        look_up(word, &[("little", Self::Little), ("big", Self::Big)])
    }
}

fn look_up<T: Copy>(word: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = table.iter().map(|&(name, _)| name).collect();
        format!("expected one of {}", names.join(", "))
    })
}
