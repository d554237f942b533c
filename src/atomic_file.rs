//! One file that is only ever replaced whole, by any number of processes.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use zeroize::Zeroizing;

use crate::error::{self, Error};
use crate::platform;
use crate::string_utils::sanitize_line;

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

    /// `None` if there is none. One past `limit` is `FileTooLarge`, and a folder or a pipe is
    /// `InvalidData`.
    pub fn read(&self, limit: usize) -> io::Result<Option<Zeroizing<Vec<u8>>>> {
        let read = retry_while_busy(|| {
            // Opening a pipe would block.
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
        default_if_missing(read)
    }

    /// On disk when it returns. After a failure or a kill, the old content is still there.
    pub fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        platform::create_private_folder(&self.folder)?;
        self.remove_stale_temp_files();
        // Another process can take our draft for abandoned in the moments before and after its lock.
        let mut written = retry_while_busy(|| self.write_and_rename(bytes));
        for _ in 0..8 {
            if written.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
                written = retry_while_busy(|| self.write_and_rename(bytes));
            }
        }
        written.map(|()| platform::flush_directory_entry(&self.path()))
    }

    pub fn remove(&self) -> io::Result<()> {
        self.remove_stale_temp_files();
        let stat = || fs::symlink_metadata(self.path());
        let remove = || {
            // A read-only disk refuses to remove even what is not there.
            stat()?;
            fs::remove_file(self.path())?;
            // Wine reports success for a file that it could not remove.
            match cfg!(windows) && stat().is_ok() {
                true => Err(ErrorKind::PermissionDenied.into()),
                false => Ok(()),
            }
        };
        default_if_missing(retry_while_busy(remove))
            .map(|()| platform::flush_directory_entry(&self.path()))
    }

    /// `action` completes "Could not …", and `field` is the one of the config that names the place.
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
        // Closed first: on Windows the lock would keep readers out. The rename is not tempfile's,
        // which on Windows fails for a long path (Stebalien/tempfile#444).
        let mut temp_file = temp_file.into_temp_path();
        fs::rename(&temp_file, self.path()).map(|()| temp_file.disable_cleanup(true))
    }

    /// A killed writer leaves its draft, which may hold a token. A live one holds a lock on it.
    fn remove_stale_temp_files(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            let is_temp_file = name.starts_with(&self.name) && name.ends_with(TEMP_SUFFIX);
            let is_in_use = || {
                let locked =
                    File::open(entry.path()).map(|temp_file| platform::try_lock(&temp_file));
                matches!(locked, Ok(Err(TryLockError::WouldBlock)))
            };
            if is_temp_file && !is_in_use() {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// However they are spelled. Links are followed as far as a path exists.
pub fn is_same_path(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        let through = |it: &Path| Some(it.canonicalize().ok()?.join(path.strip_prefix(it).ok()?));
        path.ancestors().find_map(through)
    };
    a == b
        || (a.file_name() == b.file_name() && resolved(a).is_some_and(|a| Some(a) == resolved(b)))
}

/// Windows refuses for as long as a virus scanner or another process is busy with the file.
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
    fn only_a_draft_that_nobody_holds_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let file = AtomicFile { folder: folder.path().into(), name: "a".into() };
        let [live, abandoned] = ["a1.draft", "a2.draft"].map(|name| folder.path().join(name));
        let held = File::create(&live).unwrap();
        platform::try_lock(&held).unwrap();
        fs::write(&abandoned, "").unwrap();
        file.replace(b"new").unwrap();
        assert_eq!((live.exists(), abandoned.exists()), (true, false));
    }
}
