//! Writing a struct into a caller's version of it, which may be older and so shorter.

/// Writes those of the named fields of `$source` that fit whole in the `struct_size` of `$target`.
/// That is null, or points to so many writable bytes.
macro_rules! write_fields {
    ($source:expr, $target:expr; $($name:ident)*) => {
        if !$target.is_null() {
            // SAFETY: every version of the struct begins with its size.
            let size = unsafe { $target.cast::<u32>().read_unaligned() } as usize;
            // A field that is missing from the list does not compile.
            let Self { struct_size: _, $($name),* } = $source;
            $(
                let offset = std::mem::offset_of!(Self, $name);
                if offset + size_of_val($name) <= size {
                    // SAFETY: the whole field lies within the caller's size.
                    unsafe { std::ptr::write_unaligned($target.byte_add(offset).cast(), *$name) };
                }
            )*
        }
    };
}
pub(super) use write_fields;
