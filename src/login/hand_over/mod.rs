//! The hand-over operation, which `Login::hand_over` runs on a worker. It passes the existing token
//! (the config's `saved_token`, or else the stored token) to mod.io's C++ SDK. To do so, it writes
//! the file `user.json`, which the SDK reads at start-up.

pub mod sdk_user_file;

use std::io;
use std::path::{Path, PathBuf};

use super::rest_client::RestClient;
use super::sign_in;
use super::worker::{Context, Task};
use crate::atomic_file::AtomicFile;
use crate::config::{self, Config};
use crate::error::{Error, Result};
use crate::{clock, limits, platform};

/// Checks the config's `sdk_session` and `sdk_root`, and returns the worker's task. This runs on
/// the game's thread, so that an invalid config fails at once.
pub fn prepare(config: &Config) -> Result<Task> {
    let relative_folder =
        Path::new("mod.io").join(config.game_id.to_string()).join(sdk_folder_name(config)?);
    let root = match config::absolute_folder("sdk_root", &config.sdk_root)? {
        Some(root) => Some(root),
        // On Windows, finding the default folder can block on the Windows registry. Leave that to
        // the worker.
        None if cfg!(windows) => None,
        None => Some(default_sdk_root()?),
    };
    Ok(Box::new(move |context| {
        let folder = root.map_or_else(default_sdk_root, Ok)?.join(relative_folder);
        run(context, &AtomicFile { folder, name: "user.json".into() })
    }))
}

/// Checks the existing token with mod.io, and writes the token into the SDK's `file`.
fn run(context: &Context, file: &AtomicFile) -> Result<()> {
    let to_error = |action, cause: io::Error| file.storage_error(action, "sdk_root", cause);
    sign_in::use_existing_token(context, &mut RestClient::new(context), |token, user| {
        let read = file.read(limits::MAX_SDK_FILE);
        let old = read.map_err(|cause| to_error("read the SDK's file", cause))?.unwrap_or_default();
        let new = sdk_user_file::merge(&old, token, user, clock::unix_ms() / 1000);
        // Do not write if the game has dropped its `Login` handle. The game may have started the
        // SDK since, and a running SDK owns the file.
        context.waiter.require_not_cancelled()?;
        file.replace(&new).map_err(|cause| to_error("write the SDK's file", cause))
    })
}

/// Returns `sdk_session`, which the SDK uses as the name of a folder. Fails if the name is empty or
/// too long, or could lead to any other folder.
fn sdk_folder_name(config: &Config) -> Result<&str> {
    let name = config.sdk_session.as_str();
    // On Windows, a colon selects a drive. Windows also drops trailing dots and spaces, so a name
    // that has nothing else would lead to another folder.
    let is_unsafe_on_windows = name.contains(':') || name.trim_end_matches(['.', ' ']).is_empty();
    let problem = match name {
        "" => "is required: give what you give the SDK as InitializeOptions.User",
        _ if name.len() > limits::MAX_SDK_SESSION => {
            return Err(Error::too_long("sdk_session", limits::MAX_SDK_SESSION));
        }
        _ if matches!(name, "." | "..")
            || name.contains(['/', '\\', '\0'])
            || (cfg!(windows) && is_unsafe_on_windows) =>
        {
            "must be the name of one folder, with no separator, and not . or .."
        }
        _ => return Ok(name),
    };
    Err(Error::config("sdk_session", problem))
}

/// Returns the folder in which the SDK keeps its `mod.io` folder on this system.
fn default_sdk_root() -> Result<PathBuf> {
    let problem = "is required, since this system does not tell where the SDK keeps its files";
    platform::sdk_root().ok_or_else(|| Error::config("sdk_root", problem))
}
