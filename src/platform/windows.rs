//! The platform functions for Windows, including Wine. `unix.rs` has their counterparts.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io;
use std::os::windows::ffi::OsStringExt;
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION;
use windows_sys::Win32::System::Com::CoTaskMemFree;
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleA,
    GetModuleHandleExW, GetProcAddress,
};
use windows_sys::Win32::System::SystemInformation::GetTickCount64;
use windows_sys::Win32::UI::Shell::{FOLDERID_LocalAppData, SHGetKnownFolderPath};
use windows_sys::core::s;

/// Reads a monotonic clock that keeps counting while the system is suspended.
pub fn time_including_suspend() -> Duration {
    // SAFETY: the call takes nothing and cannot fail.
    Duration::from_millis(unsafe { GetTickCount64() })
}

/// Keeps this library loaded until the process ends, even if the game unloads it.
pub fn pin_library() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    let mut module = std::ptr::null_mut();
    // SAFETY: with FROM_ADDRESS, the name argument is an address in the library, which is not read.
    unsafe { GetModuleHandleExW(flags, pin_library as *const u16, &mut module) };
}

/// Runs `work`. Windows has no signals to block.
pub fn with_signals_blocked<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Returns 0, because Windows does not store thread-local data in a thread's stack.
pub fn stack_taken_by_thread_locals() -> usize {
    0
}

/// Returns the server list and the bypass list of the manual proxy in the user's Windows settings,
/// or `None` if that proxy is turned off.
pub fn manual_proxy() -> Option<(String, String)> {
    let path = r"Software\Microsoft\Windows\CurrentVersion\Internet Settings";
    let settings = windows_registry::CURRENT_USER.open(path).ok()?;
    if settings.get_u32("ProxyEnable").ok()? == 0 {
        return None;
    }
    let bypass = settings.get_string("ProxyOverride").unwrap_or_default();
    Some((settings.get_string("ProxyServer").ok()?, bypass))
}

/// Returns the folder in which mod.io's C++ SDK creates its `mod.io/` folder. Like the SDK, this
/// function asks the Windows shell for the folder. It ignores `%LOCALAPPDATA%`, which can name a
/// different folder.
pub fn sdk_root() -> Option<PathBuf> {
    let mut path = std::ptr::null_mut();
    // SAFETY: a null access token means the current user. After a successful call, `path` is a
    // NUL-terminated string. We must free `path` whether or not the call succeeded.
    unsafe {
        let result =
            SHGetKnownFolderPath(&FOLDERID_LocalAppData, 0, std::ptr::null_mut(), &mut path);
        let root = (result == 0).then(|| {
            let length = (0..).take_while(|&at| *path.add(at) != 0).count();
            OsString::from_wide(std::slice::from_raw_parts(path, length)).into()
        });
        CoTaskMemFree(path.cast());
        root
    }
}

/// Returns whether the process runs under Wine or Proton.
pub fn is_wine() -> bool {
    // Look for two of Wine's exports, because some builds of Wine can hide `wine_get_version` from
    // games.
    [s!("wine_get_version"), s!("wine_server_call")].into_iter().any(|name| {
        // SAFETY: the names are C strings, ntdll is never unloaded, and the result is not called.
        unsafe { GetProcAddress(GetModuleHandleA(s!("ntdll.dll")), name).is_some() }
    })
}

/// Returns whether `error` means that the process cannot open any more sockets.
pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    const WSAEMFILE: i32 = 10024;
    error.raw_os_error() == Some(WSAEMFILE)
}

/// Returns whether `error` may mean that another process has the file open, in which case a retry
/// can succeed.
pub fn is_file_busy(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::PermissionDenied
        || error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32)
}

/// Creates a folder and any missing parents. The folder inherits its parent's permissions.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path)
}

/// Creates a file, which inherits its folder's permissions. Fails if the file exists.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::create_new(path)
}

/// Flushes `path` and its folder, so that a power cut cannot undo renaming a file to `path`. Errors
/// are ignored.
///
/// Windows caches a file's metadata until the file is flushed, and flushing requires write access.
/// Windows documents no way to flush a deletion, so flushing the folder is only a best effort.
pub fn flush_directory_entry(path: &Path) {
    const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000; // Required to open a folder.
    for path in path.ancestors().take(2) {
        let opened =
            File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path);
        let _ = opened.and_then(|it| it.sync_all());
    }
}

/// Takes an exclusive lock on `file` without blocking.
pub fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}
