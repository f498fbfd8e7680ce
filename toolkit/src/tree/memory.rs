//! A tree whose files are all in memory.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};

use super::{EntryKind, Tree};

/// The most links that are followed in a row. It ends a loop of links.
const MAX_LINKS: usize = 40;

/// Its root is the current folder, and no path leads out of it.
#[derive(Clone, Debug, Default)]
pub struct MemoryTree {
    /// The files and links, by paths that have no `.` or `..`. A folder exists if it holds one.
    nodes: BTreeMap<PathBuf, Node>,
}

#[derive(Clone, Debug)]
enum Node {
    File(Cow<'static, [u8]>),
    /// The path that it leads to, from its own folder. It cannot stand for a folder within a path.
    Link(PathBuf),
}

impl MemoryTree {
    /// Fails if the path is taken, or is not inside the tree.
    pub fn add_file(
        &mut self,
        path: &Path,
        contents: impl Into<Cow<'static, [u8]>>,
    ) -> io::Result<()> {
        self.add(path, Node::File(contents.into()))
    }

    /// The same for a symbolic link.
    pub fn add_link(&mut self, path: &Path, target: &Path) -> io::Result<()> {
        self.add(path, Node::Link(target.into()))
    }

    fn add(&mut self, path: &Path, node: Node) -> io::Result<()> {
        let path = plain(path)?;
        if self.kind(&path).is_ok() || path.ancestors().any(|it| self.nodes.contains_key(it)) {
            return Err(ErrorKind::AlreadyExists.into());
        }
        self.nodes.insert(path, node);
        Ok(())
    }

    /// The path of each file and link, in order.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.nodes.keys().map(PathBuf::as_path)
    }

    /// All that is in `folder` and its subfolders, by the path from `folder`.
    fn below(&self, folder: &Path) -> impl Iterator<Item = &Path> {
        let later = self.nodes.range(folder.to_owned()..);
        later.map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }

    fn contents(&self, path: &Path) -> io::Result<&[u8]> {
        match self.nodes.get(&self.real_path(path)?) {
            Some(Node::File(contents)) => Ok(contents),
            _ => Err(ErrorKind::IsADirectory.into()),
        }
    }
}

impl Tree for MemoryTree {
    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>> {
        let folder = self.real_path(folder)?;
        let mut names: Vec<_> = self.below(&folder).filter_map(|it| it.iter().next()).collect();
        names.dedup();
        names.into_iter().map(|name| Ok((name.into(), self.kind(&folder.join(name))?))).collect()
    }

    fn kind(&self, path: &Path) -> io::Result<EntryKind> {
        let path = plain(path)?;
        match self.nodes.get(&path) {
            Some(Node::File(_)) => Ok(EntryKind::File),
            Some(Node::Link(_)) => Ok(EntryKind::Link),
            None if &path == "" || self.below(&path).next().is_some() => Ok(EntryKind::Folder),
            None => Err(ErrorKind::NotFound.into()),
        }
    }

    fn target(&self, path: &Path) -> io::Result<EntryKind> {
        self.kind(&self.real_path(path)?)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        let mut path = plain(path)?;
        for _ in 0..MAX_LINKS {
            match self.nodes.get(&path) {
                Some(Node::Link(target)) => path = plain(&path.with_file_name(target))?,
                _ => return self.kind(&path).map(|_| path),
            }
        }
        Err(io::Error::other("its links form a loop"))
    }

    fn size(&self, path: &Path) -> Option<usize> {
        self.contents(path).ok().map(<[u8]>::len)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let contents = self.contents(path)?;
        Ok(contents[..contents.len().min(limit.saturating_add(1))].into())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(self.contents(path)?))
    }
}

/// `path` with each `.` and `..` worked out.
pub fn plain(path: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return Err(ErrorKind::NotFound.into()),
        }
    }
    Ok(plain)
}
