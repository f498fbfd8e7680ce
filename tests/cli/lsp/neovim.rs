//! A real editor, and the settings that editors are given.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use esorun_toolkit::Language;
use serde_json::Value;

use crate::folder::{ESORUN, Folder, ROOT, row};

/// The code block of the manual that is called `name`.
fn configuration(name: &str) -> String {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/editors.md")).unwrap();
    let (_, rest) = page.split_once(&format!(" {name}\n")).unwrap();
    rest.split_once("```").unwrap().0.into()
}

#[test]
fn every_editor_is_told_of_every_extension() {
    let manifest = std::fs::read(format!("{ROOT}/editors/vscode/package.json")).unwrap();
    let manifest: Value = serde_json::from_slice(&manifest).unwrap();
    for (index, language) in Language::all().iter().enumerate() {
        let declared = &manifest["contributes"]["languages"][index];
        let dotted = language.extensions().iter().map(|extension| format!(".{extension}"));
        assert_eq!(declared["id"], language.name());
        assert_eq!(declared["extensions"], dotted.collect::<Value>());
        let name = language.name();
        let events = manifest["activationEvents"].as_array().unwrap();
        assert!(events.contains(&format!("onLanguage:{name}").into()), "no event for {name}");
        let defaults = &manifest["contributes"]["configurationDefaults"];
        assert!(defaults[format!("[{name}]")].is_object(), "no defaults for {name}");
        let menus = manifest["contributes"]["menus"].as_object().unwrap().values();
        for entry in menus.flat_map(|menu| menu.as_array().unwrap()) {
            assert!(entry["when"].as_str().unwrap().contains(name), "{entry} lacks {name}");
        }
        for name in ["init.lua", "languages.toml", "init.el"] {
            let text = configuration(name);
            let words: Vec<_> = text.split(|c: char| !c.is_alphabetic()).collect();
            assert!(language.extensions().iter().all(|it| words.contains(it)), "{name}");
        }
    }
}

#[test]
#[ignore = "needs Neovim; `.ci/ignored-tests` installs it and runs this"]
fn neovim_works_with_the_manuals_configuration() {
    let program = format!("{{arrows}}\n{{twice}}\n{}", row("", "\"🙂\"3Tnp")).replace('\n', "\r\n");
    let folder = Folder::new(&[
        ("init.lua", &configuration("init.lua")),
        ("my café/a.merry", &program),
        ("my café/twice.merry", &row("Twice", "2*")),
        ("my café/a.mw", "rem 🙂 ; : twice 2 * ; 4 twise .\n"),
        ("my café/a.merth", "🙂\n#exit\n"),
        ("my café/a.mrth", "[🙂]%$&\n"),
    ]);
    let others = std::env::var_os("PATH").unwrap();
    let own = Path::new(ESORUN).parent().unwrap().to_owned();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others)));
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S"]);
    neovim.arg(format!("{ROOT}/tests/cli/lsp/neovim.lua")).current_dir(folder.path());
    neovim.env("PATH", path.unwrap());
    for kind in ["CACHE", "CONFIG", "DATA", "STATE"] {
        neovim.env(format!("XDG_{kind}_HOME"), folder.join(".home"));
    }
    assert_cmd::Command::from_std(neovim).timeout(Duration::from_secs(300)).assert().success();

    let seen = [
        "merriment 5:10 no codebox defines the command `n`; the bundled module {stdlib} defines it",
        "Add the line `{stdlib}`",
        "stdlib.merry number",
        "twice.merry Twice",
        "maentwrog 0:27 unknown word `twise`; did you mean `twice`?",
        "Change to `twice`",
        "twice  ( a -> b )",
        "merthese 1:0 this line looks like a directive",
        "Put --imdb on the #! line",
        "mirth 0:8 `&` is not an operator",
    ];
    let report = folder.read("report").unwrap();
    assert_eq!(report.lines().count(), seen.len(), "{report}");
    assert!(report.lines().zip(seen).all(|(line, seen)| line.starts_with(seen)), "{report}");
    let renamed = program.replace("3T", "3D").replace("{arrows}", "{stdlib}\r\n{arrows}");
    assert_eq!(folder.read("my café/a.merry"), Some(renamed));
    assert_eq!(folder.read("my café/twice.merry"), Some(row("Double", "2*")));
    folder.run("'my café/a.merry'").writes("6");
    folder.run("'my café/a.mw'").writes("8\n");
}
