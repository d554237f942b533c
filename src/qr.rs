//! Renders a URL as a QR code. `protocol::gateway` makes a QR code for each login code that
//! arrives.

use std::fmt;

use qrcodegen::{QrCode, QrCodeEcc};

/// The width of the light border that the QR standard requires. The unit is the module, which is
/// one of the squares that make up a QR code.
const QUIET_ZONE: i32 = 4;

/// A QR code as a square 8-bit greyscale image, including its light border. Each square of the QR
/// code is one pixel: 0 is dark and 255 is light. The top row comes first.
#[derive(Clone, PartialEq)]
pub struct QrImage {
    size: u32,
    pixels: Vec<u8>,
}

impl QrImage {
    /// Encodes `text` as a QR code. Returns `None` if `text` is too long to fit.
    pub(crate) fn encode(text: &str) -> Option<Self> {
        // Use the lowest level of error correction, because a QR code on a screen cannot be
        // damaged. That level gives fewer, larger squares, which a phone can scan from further
        // away.
        let qr = QrCode::encode_text(text, QrCodeEcc::Low).ok()?;
        let span = -QUIET_ZONE..qr.size() + QUIET_ZONE;
        let pixels = span
            .clone()
            .flat_map(|y| span.clone().map(move |x| (x, y)))
            .map(|(x, y)| if qr.get_module(x, y) { 0 } else { 255 })
            .collect();
        Some(Self { size: span.len() as u32, pixels })
    }

    /// Returns the image's width in pixels, which is also its height.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// Returns the pixels row by row: `size` times `size` bytes.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }
}

impl fmt::Debug for QrImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "QrImage({0}x{0})", self.size)
    }
}
