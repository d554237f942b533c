//! A file that is replaced by an atomic rename, so that a reader never sees half of a write. The
//! token store uses it for the token file, and the hand-over uses it for the user file of mod.io's
//! SDK. Several processes may use the same file at once.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use zeroize::Zeroizing;

use crate::error::{self, Error};
use crate::platform;
use crate::string_utils::sanitize_line;

/// The end of every temporary file's name. This suffix must never change, because it also
/// identifies the temporary files that earlier releases have left behind.
const TEMP_SUFFIX: &str = ".draft";

#[derive(Debug)]
pub struct AtomicFile {
    pub folder: PathBuf,
    pub name: String,
}

impl AtomicFile {
    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
    }

    /// Returns the file's contents, or `None` if the file does not exist. The error is
    /// `FileTooLarge` if the file has more than `limit` bytes. It is `InvalidData` if the path
    /// leads to anything but a regular file, such as a folder or a pipe.
    pub fn read(&self, limit: usize) -> io::Result<Option<Zeroizing<Vec<u8>>>> {
        let result = retry_while_busy(|| {
            // Check the type first, because opening a named pipe would block.
            if !fs::metadata(self.path())?.is_file() {
                return Err(io::Error::new(ErrorKind::InvalidData, "it is not a file"));
            }
            let mut file = File::open(self.path())?;
            let length = file.metadata()?.len();
            if length > limit as u64 {
                let problem = format!("it is larger than {limit} bytes");
                return Err(io::Error::new(ErrorKind::FileTooLarge, problem));
            }
            let mut bytes = Zeroizing::new(vec![0; length as usize]);
            file.read_exact(&mut bytes).map(|()| Some(bytes))
        });
        default_if_missing(result)
    }

    /// Replaces the file's contents, and returns once they are on disk. If this fails or the
    /// process is killed, the old contents remain.
    pub fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        platform::create_private_folder(&self.folder)?;
        self.remove_stale_temp_files();
        // Our temporary file is unlocked for two short moments: just after its creation, and just
        // before the rename. Another process may then mistake the file for a stale one and delete
        // it. The rename then fails with `NotFound`, and we write the file again, up to 8 times.
        let mut write_result = retry_while_busy(|| self.write_and_rename(bytes));
        for _ in 0..8 {
            if write_result.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
                write_result = retry_while_busy(|| self.write_and_rename(bytes));
            }
        }
        write_result.map(|()| platform::flush_directory_entry(&self.path()))
    }

    /// Deletes the file and any stale temporary files. A missing file is not an error.
    pub fn remove(&self) -> io::Result<()> {
        self.remove_stale_temp_files();
        let metadata = || fs::symlink_metadata(self.path());
        let try_remove = || {
            // Check that the file exists first: on a read-only disk, deleting a missing file fails
            // with an error other than `NotFound`.
            metadata()?;
            fs::remove_file(self.path())?;
            // Check that the file is really gone, because Wine reports success even for a file that
            // it could not remove.
            match cfg!(windows) && metadata().is_ok() {
                true => Err(ErrorKind::PermissionDenied.into()),
                false => Ok(()),
            }
        };
        default_if_missing(retry_while_busy(try_remove))
            .map(|()| platform::flush_directory_entry(&self.path()))
    }

    /// Returns the error for a failed file operation. `action` completes the sentence "Could not
    /// …", and `field` is the config field that sets the folder.
    pub fn storage_error(&self, action: &str, field: &str, cause: io::Error) -> Error {
        let (path, cause) =
            (sanitize_line(&self.path().to_string_lossy()), sanitize_line(&cause.to_string()));
        let advice = format!("Check the permissions and free space of {field}.");
        Error::with_advice(
            error::ErrorKind::Storage,
            format!("Could not {action} at {path}: {cause}"),
            &advice,
        )
    }

    fn write_and_rename(&self, bytes: &[u8]) -> io::Result<()> {
        let mut temp_file = tempfile::Builder::new()
            .prefix(&self.name)
            .suffix(TEMP_SUFFIX)
            .make_in(&self.folder, platform::create_private_file)?;
        let _ = platform::try_lock(temp_file.as_file());
        temp_file.as_file_mut().write_all(bytes)?;
        temp_file.as_file().sync_all()?;
        // Close the file before the rename, because on Windows our lock would keep readers out.
        // Then call `fs::rename`, because tempfile's own `persist` method fails on Windows for a
        // long path (Stebalien/tempfile#444).
        let mut temp_file = temp_file.into_temp_path();
        fs::rename(&temp_file, self.path()).map(|()| temp_file.disable_cleanup(true))
    }

    /// Deletes the temporary files that killed processes have left behind, because those files may
    /// hold a token. A locked temporary file is kept, because its writer is still running.
    fn remove_stale_temp_files(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            let is_temp_file = name.starts_with(&self.name) && name.ends_with(TEMP_SUFFIX);
            let is_in_use = || {
                let lock_result =
                    File::open(entry.path()).map(|temp_file| platform::try_lock(&temp_file));
                matches!(lock_result, Ok(Err(TryLockError::WouldBlock)))
            };
            if is_temp_file && !is_in_use() {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// Returns whether two paths have the same file name and lead to the same file, even through `..`
/// or symlinked folders. The file need not exist. For each path, only the longest prefix that
/// exists is resolved, and the rest is compared as written.
pub fn is_same_path(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| {
        path.ancestors().find_map(|ancestor| {
            Some(ancestor.canonicalize().ok()?.join(path.strip_prefix(ancestor).ok()?))
        })
    };
    a == b
        || (a.file_name() == b.file_name() && resolve(a).is_some_and(|it| Some(it) == resolve(b)))
}

/// Runs `attempt`, and repeats it up to 20 times while the file is busy. The pauses add up to less
/// than 0.6 s. Windows denies access while a virus scanner or another process has the file open.
fn retry_while_busy<T>(attempt: impl Fn() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..20 {
        match attempt() {
            Err(error) if platform::is_file_busy(&error) => {
                std::thread::sleep(Duration::from_millis(fastrand::u64(5..30)))
            }
            result => return result,
        }
    }
    attempt()
}

/// Turns the error for a missing file into a success with the default value.
fn default_if_missing<T: Default>(result: io::Result<T>) -> io::Result<T> {
    result.or_else(|error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Ok(T::default()),
        _ => Err(error),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_temporary_file_that_nobody_has_locked_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let file = AtomicFile { folder: folder.path().into(), name: "a".into() };
        let [in_use, abandoned] = ["a1.draft", "a2.draft"].map(|name| folder.path().join(name));
        let lock_holder = File::create(&in_use).unwrap();
        platform::try_lock(&lock_holder).unwrap();
        fs::write(&abandoned, "").unwrap();
        file.replace(b"new").unwrap();
        assert_eq!((in_use.exists(), abandoned.exists()), (true, false));
    }
}
