//! A URL as a picture.

use std::fmt;

use qrcodegen::{QrCode, QrCodeEcc};

/// The light border that the QR standard asks for, in modules.
const QUIET_ZONE: i32 = 4;

/// A square 8-bit image: one pixel a module, 0 dark, 255 light, top row first, quiet zone included.
#[derive(Clone, PartialEq)]
pub struct QrImage {
    size: u32,
    pixels: Vec<u8>,
}

impl QrImage {
    /// `None` if `text` is too long for a QR code.
    pub(crate) fn encode(text: &str) -> Option<Self> {
        // A screen does not get scratched, and fewer, larger modules scan from further away.
        let qr = QrCode::encode_text(text, QrCodeEcc::Low).ok()?;
        let span = -QUIET_ZONE..qr.size() + QUIET_ZONE;
        let pixels = span
            .clone()
            .flat_map(|y| span.clone().map(move |x| (x, y)))
            .map(|(x, y)| if qr.get_module(x, y) { 0 } else { 255 })
            .collect();
        Some(Self { size: span.len() as u32, pixels })
    }

    /// The width and the height, in pixels.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// `size` times `size` bytes.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }
}

impl fmt::Debug for QrImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "QrImage({0}x{0})", self.size)
    }
}
