//! A file that is replaced by an atomic rename, so that a reader never sees half of a write. The
//! token store and the hand-over use it. Several processes may use the same file at once.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use zeroize::Zeroizing;

use crate::error::{self, Error};
use crate::platform;
use crate::string_utils::sanitize_line;

/// Ends the name of a temporary file. It must not change, or we would no longer clean up the
/// temporary files that earlier releases have left behind.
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

    /// Returns the file's contents, or `None` if it does not exist. The error is `FileTooLarge` if
    /// it has more than `limit` bytes, and `InvalidData` if the path is a folder or a pipe.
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
        // There are two short moments when we hold no lock on our temporary file: just after
        // creating it, and just before renaming it. Another process may then delete it as stale, in
        // which case we write it again.
        let mut write_result = retry_while_busy(|| self.write_and_rename(bytes));
        for _ in 0..8 {
            if write_result.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
                write_result = retry_while_busy(|| self.write_and_rename(bytes));
            }
        }
        write_result.map(|()| platform::flush_directory_entry(&self.path()))
    }

    /// Deletes the file and any stale temporary files. It succeeds if the file does not exist.
    pub fn remove(&self) -> io::Result<()> {
        self.remove_stale_temp_files();
        let metadata = || fs::symlink_metadata(self.path());
        let try_remove = || {
            // Check that the file exists first: on a read-only disk, deleting a missing file fails
            // with another error than `NotFound`.
            metadata()?;
            fs::remove_file(self.path())?;
            // Wine reports success for a file that it could not remove.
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
        // Close the file before the rename, because on Windows our lock would keep readers out. We
        // do not use tempfile's `persist`, which on Windows fails for a long path
        // (Stebalien/tempfile#444).
        let mut temp_file = temp_file.into_temp_path();
        fs::rename(&temp_file, self.path()).map(|()| temp_file.disable_cleanup(true))
    }

    /// Deletes the temporary files that killed processes have left behind, since they may hold a
    /// token. A file that is still being written is recognised by its lock, and kept.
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

/// Returns whether two paths lead to the same file, even through `..` or symlinks. The file need
/// not exist: the longest part of each path that does exist is resolved.
pub fn is_same_path(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| {
        path.ancestors().find_map(|ancestor| {
            Some(ancestor.canonicalize().ok()?.join(path.strip_prefix(ancestor).ok()?))
        })
    };
    a == b
        || (a.file_name() == b.file_name() && resolve(a).is_some_and(|it| Some(it) == resolve(b)))
}

/// Repeats `attempt` for a short time while the file is busy. Windows denies access while a virus
/// scanner or another process has the file open.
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
