//! The user's folders for what esorun keeps between runs.

use std::env::{home_dir, var_os};
use std::path::PathBuf;

/// For what cannot be made again.
pub fn state() -> Option<PathBuf> {
    own_folder("XDG_STATE_HOME", ".local/state")
}

/// For what can.
pub fn cache() -> Option<PathBuf> {
    own_folder("XDG_CACHE_HOME", ".cache")
}

fn own_folder(variable: &str, under_home: &str) -> Option<PathBuf> {
    let folder = |variable| var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || match cfg!(windows) {
        true => folder("LOCALAPPDATA"),
        false => Some(home_dir()?.join(under_home)),
    };
    Some(folder(variable).or_else(usual)?.join("esorun"))
}
