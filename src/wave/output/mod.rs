//! Where findings go.

mod listing;
mod overlay;
mod rebuild;

use std::io::Write;

use indicatif::ProgressBar;

use super::finding::Finding;
use super::{Error, Request};
use crate::Part;
use listing::Listing;
use overlay::Overlay;
use rebuild::Rebuild;

pub(super) struct Output<'a> {
    pub listing: Listing<'a>,
    overlay: Option<Overlay>,
    rebuild: Option<Rebuild>,
}

impl<'a> Output<'a> {
    pub(super) fn new(
        request: &Request,
        part: Option<&'static Part>,
        out: &'a mut dyn Write,
        progress: ProgressBar,
    ) -> Result<Output<'a>, Error> {
        let recording = request.file.canonicalize().ok();
        for path in request.vcd.iter().chain(&request.rebuild) {
            if recording.is_some() && path.canonicalize().ok() == recording {
                let path = path.display();
                return Err(Error::Request(format!("{path} is the recording; name another file")));
            }
        }
        Ok(Output {
            listing: Listing::new(request.format, out, progress),
            rebuild: request.rebuild.as_deref().map(|path| Rebuild::new(path, part)).transpose()?,
            overlay: request.vcd.as_deref().map(Overlay::create).transpose()?,
        })
    }

    pub(super) fn report(&mut self, finding: Finding) -> Result<(), Error> {
        if let Some(overlay) = &mut self.overlay {
            overlay.add(&finding)?;
        }
        if let Some(rebuild) = &mut self.rebuild {
            rebuild.add(&finding);
        }
        self.listing.add(finding).map_err(Error::Output)
    }

    pub(super) fn finish(mut self) -> Result<Listing<'a>, Error> {
        self.listing.finish().map_err(Error::Output)?;
        self.overlay.map(Overlay::finish).transpose()?;
        if let Some(rebuild) = self.rebuild {
            self.listing.remark(&rebuild.save()?);
        }
        Ok(self.listing)
    }
}
