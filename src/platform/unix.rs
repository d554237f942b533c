//! The platform functions for Linux, Android, macOS and iOS. `windows.rs` has their counterparts.

use std::fs::{File, TryLockError};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use zeroize::Zeroizing;

/// A clock that keeps counting while the system is suspended, unlike the clock behind `Instant`.
#[cfg(any(target_os = "linux", target_os = "android"))]
const CLOCK: libc::clockid_t = libc::CLOCK_BOOTTIME;
/// On Apple's systems, this is the clock that keeps counting while the system is suspended.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;

/// Reads a monotonic clock that keeps counting while the system is suspended.
pub fn time_including_suspend() -> Duration {
    // SAFETY: all zeros is a valid timespec, and the call writes only to that struct. The call
    // cannot fail for a clock that the system has.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(CLOCK, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Keeps this library loaded until the process ends, even if the game unloads it. The thread of a
/// DNS lookup cannot be interrupted, and would crash if its code were unmapped.
pub fn pin_library() {
    let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
    // SAFETY: all zeros is a valid Dl_info. After a successful dladdr, dli_fname is a C string that
    // the loader keeps for as long as this library is loaded. RTLD_NOLOAD loads and runs nothing.
    unsafe {
        let mut module: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(pin_library as *const libc::c_void, &mut module) != 0
            && libc::dlopen(module.dli_fname, flags).is_null()
        {
            // `dlopen` fails if the library is linked into the executable, which is never unloaded
            // anyway. Clear the error, so that the game's next call of `dlerror` does not report
            // it.
            libc::dlerror();
        }
    }
}

/// Runs `work` with every asynchronous signal blocked on this thread.
pub fn with_signals_blocked<T>(work: impl FnOnce() -> T) -> T {
    /// Restores the thread's previous signal mask on drop.
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the set is the one that pthread_sigmask filled in.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }

    use libc::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
    // SAFETY: all zeros is a valid sigset_t, and the calls access only these two sets.
    let _restore = unsafe {
        let (mut blocked, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut blocked);
        // A crash on one of our threads must still reach the game's crash reporter.
        for fault in [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        Restore(before)
    };
    work()
}

/// Returns how many bytes to add to a new thread's stack size, because glibc stores the whole
/// program's thread-local data inside each thread's stack.
///
/// The total also counts the libraries that were loaded with `dlopen`, although their thread-local
/// data is not on the stack. Overestimating is harmless, because unused stack takes no physical
/// memory.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn stack_taken_by_thread_locals() -> usize {
    /// Adds the size of one loaded module's thread-local data to `total`.
    unsafe extern "C" fn add(
        module: *mut libc::dl_phdr_info,
        _: usize,
        total: *mut libc::c_void,
    ) -> libc::c_int {
        // SAFETY: the loader passes a valid module with `dlpi_phnum` program headers, and `total`
        // points to the usize that was given to dl_iterate_phdr.
        unsafe {
            for index in 0..usize::from((*module).dlpi_phnum) {
                let segment = &*(*module).dlpi_phdr.add(index);
                if segment.p_type == libc::PT_TLS {
                    *total.cast::<usize>() += (segment.p_memsz + segment.p_align) as usize;
                }
            }
        }
        0
    }

    static TOTAL: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *TOTAL.get_or_init(|| {
        let mut total = 0_usize;
        // SAFETY: `add` runs only during this call, while `total` is alive.
        unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut total).cast()) };
        total
    })
}

/// Returns 0, because only glibc uses part of a thread's stack for thread-local data.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn stack_taken_by_thread_locals() -> usize {
    0
}

/// Returns `None`, because the library reads the system's proxy settings only on Windows.
pub fn manual_proxy() -> Option<(String, String)> {
    None
}

/// Returns the folder in which mod.io's C++ SDK creates its `mod.io/` folder. Like the SDK, this
/// function ignores Linux's `XDG_` environment variables. Returns `None` on Android, where only
/// Java code can find the folder.
pub fn sdk_root() -> Option<PathBuf> {
    let below_home = match std::env::consts::OS {
        "linux" => "",
        "macos" => "Library/Application Support",
        "ios" => "Documents",
        _ => return None,
    };
    let home = std::path::absolute(std::env::var_os("HOME")?).ok()?;
    Some(home.join(below_home))
}

/// Returns whether `error` means that the process or the system has no file descriptor left.
pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

/// Returns false, because on Unix an open file can still be replaced or deleted by another process.
pub fn is_file_busy(_: &io::Error) -> bool {
    false
}

/// Creates a folder and any missing parents. Only the current user can open the new folders.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Creates a file that only the current user can read. Fails if the file exists.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(0o600).open(path)
}

/// Flushes the folder that contains `path`, so that a power cut cannot undo renaming a file to
/// `path` or deleting `path`. Errors are ignored.
pub fn flush_directory_entry(path: &Path) {
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
}

/// Takes an exclusive lock on `file` without blocking. `File::try_lock` does the same, but is not
/// supported on Android.
pub fn try_lock(file: &File) -> Result<(), TryLockError> {
    // SAFETY: `file` keeps its descriptor open for the call, which touches no memory.
    if unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) } == 0 {
        return Ok(());
    }
    Err(match io::Error::last_os_error() {
        error if error.kind() == io::ErrorKind::WouldBlock => TryLockError::WouldBlock,
        error => TryLockError::Error(error),
    })
}

/// Returns `bytes` unchanged. On Unix the token is not encrypted, and only the file's permissions
/// protect it. The system's keyring is not used, because it could open a prompt that is hidden
/// behind a full-screen game.
pub fn protect(bytes: &[u8]) -> io::Result<Zeroizing<Vec<u8>>> {
    Ok(bytes.to_vec().into())
}

pub use protect as unprotect;
