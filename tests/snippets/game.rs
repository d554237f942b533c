//! A minimal game that the suite `snippets` wraps around each Rust snippet of the manual. Its stubs
//! act as a player who presses Agree and Continue.

use modio_dl::{Config, Item, State, Status};

fn draw(item: &Item, _: &Status) -> bool {
    ["agree", "continue"].contains(&item.key())
}

fn copy_token(status: &Status) {
    assert!(matches!(&status.state, State::SignedIn(it, _) if it.secret().expose().len() == 94));
    println!("a whole token");
}

fn forget_token() {
    panic!("a sign-out");
}

fn main() {
    let config = Config::new(3);
    @0@
    for _ in 0..6000 {
        std::thread::sleep(std::time::Duration::from_millis(10));
        @1@
    }
    panic!("the screen never closed");
}
