//! Replacing a file so that it is always either the old one or the new one, whole.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::model::new_stamp;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a file beside `path`, then gives it that name.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        // A pipe or a device must be written to, not replaced.
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let path = follow_links(path)?;
    if is_descriptor(&path) {
        // Whoever opened the file has already chosen whether to empty it.
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let scratch = path.with_file_name(format!(".inline-lp-{:08x}.tmp", new_stamp()));
    let outcome = fill(File::create_new(&scratch)?, old.as_ref(), bytes)
        .and_then(|()| fs::rename(&scratch, &path));
    if outcome.is_err() {
        // The first failure is the one worth reporting.
        let _ = fs::remove_file(&scratch);
    }
    outcome
}

/// Where a chain of links ends, whether or not a file is there yet, or the descriptor on the way.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        let target = fs::read_link(&path)?;
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the path names a file that a process holds open, as `/dev/fd/1` does.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
    folder.is_some_and(|it| {
        it == Path::new("/dev/fd") || it.starts_with("/proc") && it.ends_with("fd")
    })
}

fn fill(mut file: File, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    if let Some(old) = old {
        // A change of owner clears some permissions, so it comes first.
        #[cfg(unix)]
        keep_owner(&file, old);
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()
}

/// Only root may give a file away. Others can at most keep its group, and may save all the same.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let group = Some(old.gid());
    let _ = fchown(file, Some(old.uid()), group).or_else(|_| fchown(file, None, group));
}
