//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for a buffer that is no file, such as `untitled:1`.
pub fn path_of(Uri(uri): &Uri) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = Some(host).filter(|host| !["", "localhost"].contains(host));
    native_path(host, percent_decode_str(path).collect())
}

/// `path` is absolute.
pub fn uri_of(path: &Path) -> Uri {
    Uri(format!("file://{}", percent_encode(&after_slashes(path), ESCAPED)))
}

#[cfg(unix)]
fn native_path(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;

    host.is_none().then(|| std::ffi::OsString::from_vec(path).into())
}

#[cfg(unix)]
fn after_slashes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().into()
}

#[cfg(not(unix))]
fn native_path(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(path).ok()?.replace('/', r"\");
    Some(match host {
        Some(host) => format!(r"\\{host}{path}").into(),
        None => path.trim_start_matches('\\').into(),
    })
}

/// A share is `host/path`, and a drive `/C:/path`.
#[cfg(not(unix))]
fn after_slashes(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy().replace('\\', "/");
    let share = path.strip_prefix("//?/UNC/");
    match (share, path.strip_prefix("//?/"), path.strip_prefix("//")) {
        (Some(share), _, _) | (None, None, Some(share)) => share.into(),
        (None, drive, _) => format!("/{}", drive.unwrap_or(&path)).into(),
    }
}
