use std::time::Duration;

/// The clocks behind `Instant` stop during suspend; these do not.
#[cfg(any(target_os = "linux", target_os = "android"))]
const CLOCK: libc::clockid_t = libc::CLOCK_BOOTTIME;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;

pub fn time_counting_sleep() -> Duration {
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

pub fn is_out_of_descriptors(error: &std::io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}
