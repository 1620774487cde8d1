//! Writing a file so that it is either the old one or the new one, whatever happens.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::error::{Cause, ImageError};

/// Replaces the file at `path` with what `write` produces, or leaves it as it was.
///
/// Symbolic links are followed, and the old file's mode and owner are kept. A device or a pipe
/// cannot be replaced, so it is written in place.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ImageError> {
    with_destination(path, |destination| match destination {
        Destination::Pipe | Destination::Device => fill(&open_in_place(path)?, write),
        Destination::File { path, old } => {
            let draft = draft_beside(&path, old.as_ref())?;
            fill(draft.as_file(), write)?;
            // Otherwise a crash of the host could keep the new name and lose the new content.
            draft.as_file().sync_all()?;
            draft.persist(&path)?;
            Ok(())
        }
    })
}

/// Finds now what would make [`write_atomically`] fail later, and changes nothing.
pub(crate) fn check_writable(path: &Path) -> Result<(), ImageError> {
    with_destination(path, |destination| match destination {
        // Opening a pipe would wait for its reader, and closing it would send that reader away.
        Destination::Pipe => Ok(()),
        Destination::Device => open_in_place(path).map(drop),
        Destination::File { path, old } => draft_beside(&path, old.as_ref())?.close(),
    })
}

enum Destination {
    /// A regular file, present or not, with symbolic links followed.
    File {
        path: PathBuf,
        old: Option<Metadata>,
    },
    Pipe,
    /// A device, or an open descriptor such as `/dev/stdout`.
    Device,
}

fn with_destination(
    path: &Path,
    action: impl FnOnce(Destination) -> io::Result<()>,
) -> Result<(), ImageError> {
    destination(path).and_then(action).map_err(|error| Cause::Write(error).in_file(path))
}

fn destination(path: &Path) -> io::Result<Destination> {
    // This also refuses a loop of links, so the walk below ends.
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(old) if old.file_type().is_fifo() => return Ok(Destination::Pipe),
        Ok(old) if !old.is_file() => return Ok(Destination::Device),
        Ok(old) => Some(old),
        Err(_) if names_a_directory(path) => return Err(ErrorKind::IsADirectory.into()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // One link at a time, because the last may point at a file that does not exist yet.
    let mut path = std::path::absolute(path)?;
    while let Ok(link) = fs::read_link(&path) {
        let directory = directory_of(&path).canonicalize()?;
        if directory.starts_with("/proc") {
            return Ok(Destination::Device);
        }
        path = directory.join(link);
    }
    Ok(Destination::File { path, old })
}

fn names_a_directory(path: &Path) -> bool {
    let last = path.as_os_str().as_encoded_bytes().rsplit(|&byte| byte == b'/').next();
    matches!(last, Some(b"" | b"." | b".."))
}

fn directory_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn open_in_place(path: &Path) -> io::Result<File> {
    OpenOptions::new().append(true).open(path)
}

/// An empty file that can be renamed over `path`, and that is deleted if it never is.
fn draft_beside(path: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    if let Some(old) = old {
        // A rename asks only the directory, and would replace a file that its owner protected.
        if old.permissions().readonly() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        open_in_place(path)?;
    }
    // Created like any other file, so the umask decides the mode of a new one.
    let draft = tempfile::Builder::new()
        .prefix(".norsim-")
        .make_in(directory_of(path), |draft| File::create_new(draft))?;
    if let Some(old) = old {
        // Giving a file away takes privilege, and some file systems have no modes. Neither is a
        // reason to lose the content.
        let _ = fchown(draft.as_file(), None, Some(old.gid()));
        let _ = fchown(draft.as_file(), Some(old.uid()), None);
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    Ok(draft)
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}
