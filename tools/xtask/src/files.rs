//! Places, and copying between them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.ancestors().nth(2).unwrap_or(xtask)
}

pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Where installed tools live. It outlasts a checkout, and can be deleted at any time.
pub fn cache() -> PathBuf {
    let home = env::home_dir().unwrap_or_else(target);
    env::var_os("XDG_CACHE_HOME").map_or(home.join(".cache"), PathBuf::from).join("modio-dl")
}

/// A folder outside the checkout that is deleted on drop. The chroots see /tmp, and nothing else.
pub fn scratch() -> Result<TempDir> {
    let parent = if cfg!(target_os = "linux") { "/tmp".into() } else { env::temp_dir() };
    Ok(TempDir::with_prefix_in("modio-dl-", parent)?)
}

/// An empty folder at `path`.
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

/// Rewrites a file with only the lines that `keep` chooses.
pub fn keep_lines(path: &Path, keep: impl Fn(&str) -> bool) -> Result<()> {
    let kept: String = read(path)?.split_inclusive('\n').filter(|line| keep(line)).collect();
    write(path, kept)
}

/// Makes the folders on the way.
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

/// Copies a file or a whole folder, and makes the folders on the way.
pub fn copy(from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<()> {
    let (from, to) = (from.as_ref(), to.as_ref());
    if from.is_dir() {
        return list(from)?.iter().try_for_each(|child| copy_into(child, to));
    }
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()))
}

/// Like [`copy`], keeping the name.
pub fn copy_into(from: impl AsRef<Path>, folder: impl AsRef<Path>) -> Result<()> {
    copy(&from, folder.as_ref().join(name(from.as_ref())))
}

pub fn name(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// A folder's children, sorted.
pub fn list(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    walk(walkdir::WalkDir::new(folder).max_depth(1))
}

/// Everything below a folder, sorted.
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

pub fn with_extension(paths: Vec<PathBuf>, extension: &str) -> Vec<PathBuf> {
    paths.into_iter().filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

/// A file of packaging/, with each `@NAME@` filled in.
pub fn template(name: &str, values: &[(&str, &str)]) -> Result<String> {
    let text = read(Path::new("packaging").join(name))?.replace("@VERSION@", VERSION);
    Ok(values.iter().fold(text, |text, (name, value)| text.replace(&format!("@{name}@"), value)))
}
