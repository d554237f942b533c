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

pub fn time_including_suspend() -> Duration {
    // SAFETY: the call takes nothing and cannot fail.
    Duration::from_millis(unsafe { GetTickCount64() })
}

/// Keeps the module that holds this code mapped until the process ends.
pub fn pin_library() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    let mut module = std::ptr::null_mut();
    // SAFETY: with FROM_ADDRESS the name is an address inside the module, and is not read.
    unsafe { GetModuleHandleExW(flags, pin_library as *const u16, &mut module) };
}

/// Windows has no signals to block.
pub fn with_signals_blocked<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn stack_taken_by_thread_locals() -> usize {
    0
}

/// The user's manual proxy and its bypass list, if it is turned on.
pub fn manual_proxy() -> Option<(String, String)> {
    let path = r"Software\Microsoft\Windows\CurrentVersion\Internet Settings";
    let settings = windows_registry::CURRENT_USER.open(path).ok()?;
    if settings.get_u32("ProxyEnable").ok()? == 0 {
        return None;
    }
    let bypass = settings.get_string("ProxyOverride").unwrap_or_default();
    Some((settings.get_string("ProxyServer").ok()?, bypass))
}

/// Where mod.io's SDK keeps `mod.io/`. It does not read `%LOCALAPPDATA%`, which can differ.
pub fn sdk_root() -> Option<PathBuf> {
    let mut path = std::ptr::null_mut();
    // SAFETY: a null token means this user. After a success `path` is a string that ends in NUL,
    // and either way it is ours to free.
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

pub fn is_wine() -> bool {
    // Some builds of Wine can hide the first name from a game.
    [s!("wine_get_version"), s!("wine_server_call")].into_iter().any(|name| {
        // SAFETY: the names are C strings, and ntdll is never unloaded. Nothing found is called.
        unsafe { GetProcAddress(GetModuleHandleA(s!("ntdll.dll")), name).is_some() }
    })
}

pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    const WSAEMFILE: i32 = 10024;
    error.raw_os_error() == Some(WSAEMFILE)
}

pub fn is_file_busy(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::PermissionDenied
        || error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32)
}

/// It takes the permissions of its parent.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path)
}

/// It takes the permissions of its folder.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::create_new(path)
}

/// Makes a rename to `path` outlast a power cut: Windows caches a file's metadata until the file is
/// flushed, which takes write access. For a removal it documents no way, so the folder is only tried.
pub fn flush_directory_entry(path: &Path) {
    const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000; // Without it no folder opens.
    for path in path.ancestors().take(2) {
        let opened =
            File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path);
        let _ = opened.and_then(|it| it.sync_all());
    }
}

pub fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}
