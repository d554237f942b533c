//! Encrypts the token file with Windows' Data Protection API (DPAPI), which ties the data to the
//! current Windows user. The token store calls `protect` and `unprotect`.

use std::io;
use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::LocalFree;
use windows_sys::Win32::Security::Cryptography::{
    CRYPT_INTEGER_BLOB as Blob, CRYPTPROTECT_UI_FORBIDDEN as NO_PROMPT, CryptProtectData,
    CryptUnprotectData,
};
use zeroize::{Zeroize, Zeroizing};

/// Encrypts `bytes` for the current user. Windows never shows a prompt for this call.
pub fn protect(bytes: &[u8]) -> io::Result<Zeroizing<Vec<u8>>> {
    // SAFETY: `input` describes `bytes`, which are only read. The null arguments are optional.
    transform(bytes, |input, output| unsafe {
        CryptProtectData(input, null(), null(), null(), null(), NO_PROMPT, output)
    })
}

/// Decrypts what [`protect`] returned. Fails for damaged data or another user's data.
pub fn unprotect(bytes: &[u8]) -> io::Result<Zeroizing<Vec<u8>>> {
    // SAFETY: `input` describes `bytes`, which are only read. The null arguments are optional.
    transform(bytes, |input, output| unsafe {
        CryptUnprotectData(input, null_mut(), null(), null(), null(), NO_PROMPT, output)
    })
}

/// Runs a DPAPI function on `bytes`. Returns a copy of the function's output, after wiping and
/// freeing the buffer that Windows allocated for the output.
fn transform(
    bytes: &[u8],
    call: impl FnOnce(&Blob, &mut Blob) -> i32,
) -> io::Result<Zeroizing<Vec<u8>>> {
    let input = Blob { cbData: bytes.len() as u32, pbData: bytes.as_ptr().cast_mut() };
    let mut output = Blob::default();
    if call(&input, &mut output) == 0 || output.pbData.is_null() {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: after a successful call, `output` describes a block of `cbData` bytes that we own and
    // must release with LocalFree.
    unsafe {
        let block = std::slice::from_raw_parts_mut(output.pbData, output.cbData as usize);
        let copy = Zeroizing::new(block.to_vec());
        block.zeroize();
        LocalFree(output.pbData.cast());
        Ok(copy)
    }
}
