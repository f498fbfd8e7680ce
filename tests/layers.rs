//! Within a crate, as between crates, dependencies point one way.
//!
//! `langs/common` is left out. Its public types are one interface, and name each other: a diagnostic
//! has a place in a source, and a source that cannot be decoded gives a diagnostic.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// For each module at the top of a crate, the others that it uses.
type Dependencies = BTreeMap<String, BTreeSet<String>>;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// A file without its comments and its unit tests.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The module that a path within a crate belongs to. In `fast/` that is a single file, since a machine
/// holds the state that some of those files define, and the others work on the machine.
fn module_of(path: &str) -> String {
    match words(path).collect::<Vec<_>>()[..] {
        ["fast", file, ..] if file != "rs" => format!("fast::{file}"),
        ref path => path[0].into(),
    }
}

/// The modules that `code` names in paths from the crate's root. `root` is the code of that root.
fn modules_used_by(code: &str, root: &str) -> Vec<String> {
    let exporter_of = |name: &str| {
        let mut exports = root.split("pub use ").skip(1).filter_map(|it| it.split(';').next());
        exports.find(|export| words(export).any(|word| word == name)).map(module_of)
    };
    let paths = code.split("crate::").skip(1).filter_map(|rest| rest.split([';', '(']).next());
    let modules_in = |path: &str| match path.starts_with(char::is_lowercase) {
        true => vec![module_of(path)],
        false => words(path).filter_map(exporter_of).collect(),
    };
    paths.flat_map(modules_in).collect()
}

fn dependencies_in(folder: &Path) -> Dependencies {
    let root =
        ["lib.rs", "main.rs"].map(|name| folder.join(name)).into_iter().find(|it| it.exists());
    let root = code_of(&root.unwrap());
    let mut dependencies = Dependencies::new();
    for entry in WalkDir::new(folder) {
        let file = entry.unwrap().into_path();
        if file.extension().is_some_and(|it| it == "rs") && !file.ends_with("tests.rs") {
            let module = module_of(file.strip_prefix(folder).unwrap().to_str().unwrap());
            let used = modules_used_by(&code_of(&file), &root).into_iter();
            dependencies.entry(module.clone()).or_default().extend(used.filter(|it| *it != module));
        }
    }
    dependencies
}

/// Modules of which each uses the next, and the last is the first. `path` is the way so far.
fn circle_after<'a>(path: Vec<&'a str>, dependencies: &'a Dependencies) -> Option<Vec<&'a str>> {
    dependencies.get(*path.last()?)?.iter().find_map(|next| {
        let longer = [&path[..], &[next]].concat();
        match path.iter().position(|module| module == next) {
            Some(start) => Some(longer[start..].to_vec()),
            None => circle_after(longer, dependencies),
        }
    })
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut folders: Vec<PathBuf> =
        ["cli", "toolkit/src", "web/binding/src"].map(|it| project.join(it)).into();
    let crates = fs::read_dir(project.join("langs")).unwrap().map(|it| it.unwrap().path());
    folders.extend(
        crates.filter(|it| it.is_dir() && !it.ends_with("common")).map(|it| it.join("src")),
    );
    let mut found = 0;
    for folder in folders {
        let dependencies = dependencies_in(&folder);
        found += dependencies.values().flatten().count();
        if let Some(circle) =
            dependencies.keys().find_map(|it| circle_after(vec![it], &dependencies))
        {
            panic!("in {}, these use each other: {}", folder.display(), circle.join(" → "));
        }
    }
    assert!(found > 100, "only {found} uses of other modules were recognised");
}
