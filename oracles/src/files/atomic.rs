//! Replacing a file so that readers see the old one or the new one, never a part.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// Writes `path` through a temporary file beside it, which takes its place only on success.
/// A device or a pipe, which cannot be replaced, is written directly.
///
/// # Errors
/// Those of `write`, and any I/O failure. The old file is then as it was.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let fail = |cause| Error::io(path.display(), cause);
    let buffered = |file: &File| {
        let mut writer = BufWriter::with_capacity(1 << 16, file);
        write(&mut writer)?;
        writer.flush().map_err(fail)
    };
    if fs::metadata(path).is_ok_and(|target| !target.is_file()) {
        return buffered(&File::create(path).map_err(fail)?);
    }
    replace_file(path, buffered)
}

pub(super) fn replace_file<T>(path: &Path, fill: impl FnOnce(&File) -> Result<T>) -> Result<T> {
    let fail = |cause| Error::io(path.display(), cause);
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|target| !target.is_file()) {
        return Err(fail(std::io::Error::other("not a regular file")));
    }
    // Following links keeps them links.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file, so that it gets the usual permissions.
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().make_in(folder, create).map_err(fail)?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions()).map_err(fail)?;
    }
    let value = fill(temporary.as_file())?;
    temporary.as_file().sync_all().map_err(fail)?;
    temporary.persist(&target).map_err(|error| fail(error.error))?;
    Ok(value)
}
