use std::fs::{File, TryLockError};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use zeroize::Zeroizing;

/// The clocks behind `Instant` stop during suspend; these do not.
#[cfg(any(target_os = "linux", target_os = "android"))]
const CLOCK: libc::clockid_t = libc::CLOCK_BOOTTIME;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;

pub fn time_including_suspend() -> Duration {
    // SAFETY: a timespec is plain integers, and the call writes to it alone. It cannot fail for
    // a clock that the system has.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(CLOCK, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Keeps the module that holds this code mapped until the process ends.
pub fn pin_library() {
    let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
    // SAFETY: Dl_info is plain pointers. After a successful dladdr, dli_fname is a C string of
    // the loader's that lives as long as this module. RTLD_NOLOAD loads and runs nothing.
    unsafe {
        let mut module: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(pin_library as *const libc::c_void, &mut module) != 0
            && libc::dlopen(module.dli_fname, flags).is_null()
        {
            // We are part of the executable, which needs no pin. Leave no error for the host.
            libc::dlerror();
        }
    }
}

/// Runs `work` with every asynchronous signal blocked on this thread.
pub fn with_signals_blocked<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the set is the one that pthread_sigmask filled in.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }

    use libc::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
    // SAFETY: a sigset_t is plain integers, and the calls touch only these two.
    let _restore = unsafe {
        let (mut blocked, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut blocked);
        // A thread's own fault must still reach the host's crash reporter.
        for fault in [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        Restore(before)
    };
    work()
}

/// glibc takes the thread-local data of the whole program out of each thread's stack. Modules
/// that were loaded late count too, though they take none: untouched stack costs no memory.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn stack_taken_by_thread_locals() -> usize {
    unsafe extern "C" fn add(
        module: *mut libc::dl_phdr_info,
        _: usize,
        total: *mut libc::c_void,
    ) -> libc::c_int {
        // SAFETY: the loader describes a module with `dlpi_phnum` headers, and `total` is the
        // usize below.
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
        // SAFETY: `add` runs only during this call.
        unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut total).cast()) };
        total
    })
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn stack_taken_by_thread_locals() -> usize {
    0
}

/// Only Windows' settings are read.
pub fn manual_proxy() -> Option<(String, String)> {
    None
}

/// Where mod.io's SDK keeps `mod.io/`. It ignores the XDG variables. On Android only Java knows.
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

pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

pub fn is_file_busy(_: &io::Error) -> bool {
    false
}

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::DirBuilder::new().recursive(true).mode(0o700).create(path)
}

pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(0o600).open(path)
}

/// Makes a rename to `path`, or its removal, outlast a power cut.
pub fn flush_directory_entry(path: &Path) {
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
}

/// What `File::try_lock` does, except that on Android that is unsupported.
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

/// The file's mode is its only guard. A keyring could raise a prompt behind a full-screen game.
pub fn protect(bytes: &[u8]) -> io::Result<Zeroizing<Vec<u8>>> {
    Ok(bytes.to_vec().into())
}

pub use protect as unprotect;
