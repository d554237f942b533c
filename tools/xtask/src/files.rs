//! The standard folders, and the file operations that every task uses. Errors name the file.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Returns the repository's root.
pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.ancestors().nth(2).unwrap_or(xtask)
}

/// Returns Cargo's build folder.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Returns the folder of the installed tools. Checkouts share it, and it can be deleted at any
/// time.
pub fn cache() -> PathBuf {
    let home = env::home_dir().unwrap_or_else(target);
    env::var_os("XDG_CACHE_HOME").map_or(home.join(".cache"), PathBuf::from).join("modio-dl")
}

/// Creates a temporary folder outside the checkout, which is deleted on drop. On Linux it is always
/// in /tmp, because that is the only writable folder that the chroots share with this machine.
pub fn scratch() -> Result<TempDir> {
    let parent = if cfg!(target_os = "linux") { "/tmp".into() } else { env::temp_dir() };
    Ok(TempDir::with_prefix_in("modio-dl-", parent)?)
}

/// Creates an empty folder at `path`, deleting what was there, and returns `path`.
pub fn fresh(path: PathBuf) -> Result<PathBuf> {
    if path.exists() {
        fs::remove_dir_all(&path)?;
    }
    fs::create_dir_all(&path)?;
    Ok(path)
}

pub fn read(path: impl AsRef<Path>) -> Result<String> {
    let path = path.as_ref();
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Rewrites a file so that it holds only the lines for which `keep` returns true.
pub fn keep_lines(path: &Path, keep: impl Fn(&str) -> bool) -> Result<()> {
    let kept: String = read(path)?.split_inclusive('\n').filter(|line| keep(line)).collect();
    write(path, kept)
}

/// Writes a file, creating its parent folders if necessary.
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

/// Copies a file or a whole folder, creating the parent folders if necessary.
pub fn copy(from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<()> {
    let (from, to) = (from.as_ref(), to.as_ref());
    if from.is_dir() {
        return list(from)?.iter().try_for_each(|child| copy_into(child, to));
    }
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()))
}

/// Copies a file or a whole folder into `folder`, under the same name.
pub fn copy_into(from: impl AsRef<Path>, folder: impl AsRef<Path>) -> Result<()> {
    copy(&from, folder.as_ref().join(name(from.as_ref())))
}

/// Returns the last component of `path`.
pub fn name(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// Returns the files and folders directly inside `folder`, sorted.
pub fn list(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    walk(walkdir::WalkDir::new(folder).max_depth(1))
}

/// Returns the files and folders at any depth below `folder`, sorted.
pub fn list_deep(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    walk(walkdir::WalkDir::new(folder))
}

fn walk(walker: walkdir::WalkDir) -> Result<Vec<PathBuf>> {
    walker
        .min_depth(1)
        .sort_by_file_name()
        .into_iter()
        .map(|entry| Ok(entry?.into_path()))
        .collect()
}

pub fn filter_by_extension(paths: Vec<PathBuf>, extension: &str) -> Vec<PathBuf> {
    paths.into_iter().filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

/// Returns the text of a file in packaging/, with `@VERSION@` and each `@NAME@` of `values` filled
/// in.
pub fn template(name: &str, values: &[(&str, &str)]) -> Result<String> {
    let text = read(Path::new("packaging").join(name))?.replace("@VERSION@", VERSION);
    Ok(values.iter().fold(text, |text, (name, value)| text.replace(&format!("@{name}@"), value)))
}
