//! Checks that the committed `include/modio_dl.h` matches the header that `build.rs` generates.

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/modio_dl.h"));
    assert!(generated == include_str!("../include/modio_dl.h"), "run `cargo xtask header`");
}
