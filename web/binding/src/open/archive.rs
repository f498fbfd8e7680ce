//! The files of a zip archive, under the names that they have once it is unpacked.

use std::io::{Cursor, Read};
use std::path::Path;

use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::tree::MemoryTree;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

/// Bytes of an archive, and of all that it holds.
pub const MAX_ARCHIVE: usize = 32 << 20;
/// Characters in a path. The name of a tab can have no more.
const MAX_PATH: usize = 255;
/// The folder in which macOS's Finder puts the attributes of the files.
const FINDER_FOLDER: &str = "__MACOSX/";
const UNUSUAL: &str = "it is packed in an unusual way; zip it again with the default settings";

pub struct Entry {
    /// With `/` between its folders.
    pub path: String,
    /// For a symbolic link, the path that it leads to.
    contents: Vec<u8>,
    is_link: bool,
}

impl Entry {
    /// Adds it to `folder` of `tree`, and says whether there is such a place for it.
    pub fn add_to(&mut self, tree: &mut MemoryTree, folder: &Path) -> bool {
        let (path, contents) = (folder.join(&self.path), std::mem::take(&mut self.contents));
        let is_inside = !self.path.split('/').any(|name| name == "..");
        is_inside
            && path.to_string_lossy().chars().count() <= MAX_PATH
            && match self.is_link {
                true => tree.add_link(&path, text_of(&contents).as_ref()).is_ok(),
                false => tree.add_file(&path, contents).is_ok(),
            }
    }
}

/// All files of `archive`, each checked against its checksum. The error says why it is refused.
pub fn unpack(archive: &[u8]) -> Result<Vec<Entry>, String> {
    let too_large = || format!("it holds more than {} MiB", MAX_ARCHIVE >> 20);
    if archive.len() > MAX_ARCHIVE {
        return Err(too_large());
    }
    let mut archive = ZipArchive::new(Cursor::new(archive)).map_err(refusal)?;
    let mut entries = Vec::new();
    let mut room = MAX_ARCHIVE;
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).map_err(refusal)?;
        if ![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&file.compression()) {
            return Err(UNUSUAL.into());
        }
        // The `zip` command writes names in UTF-8, and sets no flag for that. Other names are in code page 437.
        let name = str::from_utf8(file.name_raw()).map(Into::into).or_else(|_| file.name());
        // Some tools on Windows write a backslash between folders.
        let path = name.map_err(refusal)?.replace('\\', "/");
        let mut contents = Vec::new();
        let read = file.by_ref().take(room as u64 + 1).read_to_end(&mut contents);
        read.map_err(|_| format!("it is damaged, in {path}"))?;
        room = room.checked_sub(contents.len()).ok_or_else(too_large)?;
        if !path.ends_with('/') {
            let names: Vec<_> = path.split('/').filter(|name| !matches!(*name, "" | ".")).collect();
            entries.push(Entry { path: names.join("/"), contents, is_link: file.is_symlink() });
        }
    }
    undo_finder(&mut entries);
    strip_top_folder(&mut entries);
    if entries.is_empty() { Err("it holds no files".into()) } else { Ok(entries) }
}

fn refusal(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "it is encrypted",
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => UNUSUAL,
        _ => "it is damaged, or is no zip archive",
    }
    .into()
}

/// Finder adds a folder of its own, which is not part of what was zipped. It also writes `é` as a letter
/// and an accent. A Mac takes both spellings for one name, and an import has the usual one.
fn undo_finder(entries: &mut Vec<Entry>) {
    let count = entries.len();
    entries.retain(|entry| !entry.path.starts_with(FINDER_FOLDER));
    if entries.len() < count {
        for Entry { path, .. } in entries {
            *path = js_sys::JsString::from(path.as_str()).normalize("NFC").into();
        }
    }
}

/// If one folder was zipped, its name is no part of the paths. Hidden files beside it do not count.
fn strip_top_folder(entries: &mut [Entry]) {
    let is_visible = |entry: &&Entry| !entry.path.starts_with('.');
    let first = entries.iter().find(is_visible).or(entries.first());
    let Some((top, _)) = first.and_then(|entry| entry.path.split_once('/')) else { return };
    let top = format!("{top}/");
    if entries.iter().filter(is_visible).all(|entry| entry.path.starts_with(&top)) {
        for Entry { path, .. } in entries {
            *path = path.strip_prefix(&top).unwrap_or(path).into();
        }
    }
}
