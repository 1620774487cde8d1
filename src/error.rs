//! What can go wrong in setting a chip up or reaching behind its pins.

use crate::image::ImageError;

/// A request that could not be met. Its text names the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No part has the name.
    #[error("{0}")]
    Part(String),
    /// An option has an unknown key or a bad value.
    #[error("{0}")]
    Option(String),
    /// A file cannot be read, understood or written.
    #[error("{0}")]
    File(String),
    /// An offset, rule name or fault is not valid for the chip.
    #[error("{0}")]
    Argument(String),
}

impl From<ImageError> for Error {
    fn from(error: ImageError) -> Error {
        Error::File(error.to_string())
    }
}
