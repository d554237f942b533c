//! Helpers for the C structs that begin with `struct_size`: the config, the status and the page. A
//! caller that was compiled against an older header passes a shorter struct, and the library must
//! not touch memory beyond the end of that struct.

/// Returns the `struct_size` field of a caller's struct, or 0 if the pointer is null.
///
/// # Safety
/// `versioned` is null, or points to a struct whose first field is `struct_size`.
pub(super) unsafe fn struct_size<T>(versioned: *const T) -> usize {
    if versioned.is_null() {
        return 0;
    }
    // SAFETY: this function's caller gives the same guarantee.
    unsafe { versioned.cast::<u32>().read_unaligned() as usize }
}

/// Copies the named fields from `$source` to the caller's struct `$target`, and skips each field
/// that does not fit entirely within the caller's `struct_size`.
///
/// `$target` must be null, or point to `struct_size` writable bytes.
macro_rules! write_fields {
    ($source:expr, $target:expr; $($name:ident)*) => {
        // SAFETY: every version of the struct begins with its size.
        let size = unsafe { $crate::ffi::versioned_struct::struct_size($target) };
        // This pattern fails to compile if the list of names lacks a field.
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
