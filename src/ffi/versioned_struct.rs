//! A caller's version of a struct, which may be older and so shorter.

/// Its `struct_size`, or 0 for null.
///
/// # Safety
/// `versioned` is null, or points to one of the structs that begin with their size.
pub(super) unsafe fn struct_size<T>(versioned: *const T) -> usize {
    if versioned.is_null() {
        return 0;
    }
    // SAFETY: passed on from our caller.
    unsafe { versioned.cast::<u32>().read_unaligned() as usize }
}

/// Writes those of the named fields of `$source` that fit whole in the `struct_size` of `$target`.
/// That is null, or points to so many writable bytes.
macro_rules! write_fields {
    ($source:expr, $target:expr; $($name:ident)*) => {
        // SAFETY: every version of the struct begins with its size.
        let size = unsafe { $crate::ffi::versioned_struct::struct_size($target) };
        // A field that is missing from the list does not compile.
        let Self { struct_size: _, $($name),* } = $source;
        $(
            let offset = std::mem::offset_of!(Self, $name);
            if offset + size_of_val($name) <= size {
                // SAFETY: the whole field lies within the caller's size.
                unsafe { std::ptr::write_unaligned($target.byte_add(offset).cast(), *$name) };
            }
        )*
    };
}
pub(super) use write_fields;
