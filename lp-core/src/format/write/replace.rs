//! Replacing a file so that it is always either the old one or the new one, whole.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::model::new_stamp;

/// Writes a file beside `path`, then gives it that name.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (path, permissions) = match fs::metadata(path) {
        // A pipe or a device must be written to, not replaced.
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A link stays a link.
        Ok(old) => (fs::canonicalize(path)?, Some(old.permissions())),
        Err(error) if error.kind() == ErrorKind::NotFound => (path.to_owned(), None),
        Err(error) => return Err(error),
    };
    let scratch = path.with_file_name(format!(".inline-lp-{:08x}.tmp", new_stamp()));
    let outcome = fill(File::create_new(&scratch)?, permissions, bytes)
        .and_then(|()| fs::rename(&scratch, &path));
    if outcome.is_err() {
        // The first failure is the one worth reporting.
        let _ = fs::remove_file(&scratch);
    }
    outcome
}

fn fill(mut file: File, permissions: Option<Permissions>, bytes: &[u8]) -> io::Result<()> {
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    file.write_all(bytes)?;
    file.sync_all()
}
