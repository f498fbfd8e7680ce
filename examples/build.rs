//! Lists the files of every task for `lib.rs`. A task is a folder with an `about.txt`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut rows = String::new();
    for folder in sorted_entries(Path::new("."))? {
        if !folder.join("about.txt").is_file() {
            continue;
        }
        for file in sorted_entries(&folder)? {
            if file.is_file() {
                writeln!(rows, "{},", row(&name_of(&folder), &name_of(&file)))?;
            }
        }
    }
    let table = Path::new(&env::var("OUT_DIR")?).join("files.rs");
    Ok(fs::write(table, format!("[\n{rows}]"))?)
}

fn row(task: &str, name: &str) -> String {
    let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/", {task:?}, "/", {name:?})"#);
    format!("File {{ task: {task:?}, name: {name:?}, contents: include_bytes!({path}) }}")
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}
