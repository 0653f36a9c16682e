//! The model files named on the command line.

use std::fs::{self, File};
use std::io::Read;
use std::path::PathBuf;

use flate2::read::GzDecoder;
use inline_lp::Model;

use crate::Fallible;

pub struct ModelFile {
    pub name: String,
    pub text: Vec<u8>,
}

impl ModelFile {
    pub fn model(&self) -> Fallible<Model> {
        Ok(Model::read(&self.text[..])?.model)
    }

    /// An unpacked copy, for peers that are programs of their own.
    pub fn unpacked(&self) -> Fallible<PathBuf> {
        let path = scratch_folder()?.join(format!("{}.mps", self.name));
        fs::write(&path, &self.text)?;
        Ok(path)
    }
}

pub fn scratch_folder() -> Fallible<PathBuf> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/scratch");
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Each `.mps.gz` file that is an argument, or lies in a folder that is one.
pub fn from_arguments() -> Fallible<Vec<ModelFile>> {
    let mut paths = Vec::new();
    for argument in std::env::args_os().skip(1).map(PathBuf::from) {
        if argument.is_dir() {
            paths.extend(
                fs::read_dir(argument)?
                    .map(|entry| entry.map(|entry| entry.path()))
                    .collect::<Result<Vec<_>, _>>()?,
            );
        } else {
            paths.push(argument);
        }
    }
    paths.sort();
    let mut files = Vec::new();
    for path in paths {
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".mps.gz"))
        {
            let mut text = Vec::new();
            GzDecoder::new(File::open(&path)?).read_to_end(&mut text)?;
            files.push(ModelFile { name: name.to_owned(), text });
        }
    }
    if files.is_empty() {
        Err("name a folder of .mps.gz files, or such files, as arguments".into())
    } else {
        Ok(files)
    }
}
