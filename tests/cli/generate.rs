//! `esorun generate`. What holds for any text is among the tests of the languages.

use std::path::Path;

use crate::folder::{Folder, ROOT, esorun};

const EXTENSIONS: [&str; 4] = ["merry", "mw", "merth", "mrth"];

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap().replace("\r\n", "\n")
}

#[test]
fn a_saved_program_writes_the_bytes_of_standard_input() {
    let text = b"\xEF\xBB\xBF[\"caf\xE9\"\0\r\n#end\n\x1B[31m]]\x1A";
    let folder = Folder::new(&[]);
    for extension in EXTENSIONS {
        let generated = folder.pipe(text, &format!("generate --lang {extension}"));
        assert_eq!((generated.status, &*generated.err), (0, ""));
        folder.write(&format!("text.{extension}"), generated.bytes);
        let ran = folder.run(&format!("text.{extension}"));
        assert_eq!((ran.status, &*ran.bytes, &*ran.err), (0, &text[..], ""));
    }
    folder.run("check .").writes("");
}

#[test]
fn an_argument_is_the_whole_text() {
    let folder = Folder::new(&[]);
    folder.pipe("unread", "generate -l mirth 'a b'").writes("[a b],\n");
    folder.pipe("unread", "generate -l mirth ''").writes("\n");
    folder.run("generate -l mirth -- --lang").writes("[--lang],\n");
    folder.run("-l mirth generate 'run it'").writes("[run it],\n");
    folder.run("generate a b").says(2, &["`b` is one too many; put it all in quotes"]);
}

#[cfg(unix)]
#[test]
fn an_argument_need_not_be_utf_8() {
    use std::os::unix::ffi::OsStrExt;

    let mut command = std::process::Command::new(crate::folder::ESORUN);
    command.arg("generate").arg(std::ffi::OsStr::from_bytes(b"\xE9"));
    Folder::new(&[]).launch(command, "", "-l maentwrog").writes("233 ..\n");
}

#[test]
fn without_a_language_all_are_shown_with_their_sizes() {
    let text = "\x1B[2J\x01\r\n";
    let folder = Folder::new(&[]);
    let overview = folder.pipe(text, "generate");
    assert!(!overview.out.contains(|c: char| c.is_control() && c != '\n'), "{overview:?}");
    let table = overview.out.lines().skip_while(|line| !line.starts_with("language")).skip(1);
    let sizes: Vec<_> = table.take(4).filter_map(|row| row.split_whitespace().nth(1)).collect();
    let size = |extension| folder.pipe(text, &format!("generate -l {extension}")).bytes.len();
    assert_eq!(sizes, EXTENSIONS.map(|extension| size(extension).to_string()));
}

#[test]
fn a_text_that_is_too_long_is_refused_with_the_limit() {
    for arguments in ["generate", "generate -l mirth"] {
        let ran = Folder::new(&[]).pipe(vec![b'a'; (1 << 20) + 1], arguments);
        ran.says(3, &["the text is too long", "1.0 MiB"]);
        assert_eq!(ran.out, "");
    }
}

#[test]
fn a_program_called_generate_still_runs() {
    let script = "#!/usr/bin/env -S esorun -l mirth\n7.";
    let folder = Folder::new(&[("generate", script), ("generate.mw", "8 .")]);
    folder.run("generate").writes("7");
    folder.run("generate --seed 1").writes("7");
    folder.run("-l mirth generate").writes("7");
    // With a text, this never was a run.
    folder.run("generate -l mirth a").writes("a,\n");

    let folder = Folder::new(&[("generate.mw", "8 .")]);
    folder.run("generate -l maentwrog").writes("8\n");
    folder.run("generate -l maentwrog a").writes("97 ..\n");
    esorun("generate -l maentwrog").writes("\n");
}

/// Each character by itself, as the manual describes it.
fn plainest(extension: &str, text: &str) -> String {
    let each = |write: &dyn Fn(char) -> String| text.chars().map(write).collect::<String>();
    match extension {
        "merry" => {
            let cells = each(&|character| match character {
                '\n' => "↊o".into(),
                '"' => "\"!\"1+o".into(),
                _ => format!("\"{character}\"o"),
            });
            let rows: String = cells.chars().map(|cell| format!("#{cell}#\n")).collect();
            format!("###\n# #\n#v#\n{rows}#@#\n###\n")
        }
        "mw" => {
            each(&|character| format!("{} .. ", u32::from(character))).trim_end().to_owned() + "\n"
        }
        "merth" => {
            let code = each(&|character| match character.to_ascii_lowercase() {
                'a'..='m' => format!("rn{}v", char::from(character as u8 + 13)),
                'n'..='z' => format!("rn{}v", char::from(character as u8 - 13)),
                _ => format!("rn{character}v"),
            });
            format!("#!/usr/bin/env -S esorun --extend tev --retract merth\n{code}\n")
        }
        _ => each(&|character| format!("[{character}],")) + "\n",
    }
}

#[test]
fn the_manual_gives_the_true_sizes() {
    let texts = ["Hello, world!".into(), read("benches/prose.txt"), "la ".repeat(3000)];
    let manual = read("docs/generate.md").replace(',', "");
    let folder = Folder::new(&[]);
    let titles = ["Merriment", "Maentwrog", "Merthese", "Mirth"];
    let mut table = String::new();
    for (title, extension) in titles.into_iter().zip(EXTENSIONS) {
        table += &format!("| {title} |");
        for text in &texts {
            let plain = plainest(extension, text);
            folder.write("plain", &plain);
            folder.run(&format!("-l {extension} plain")).writes(text);
            let generated = folder.pipe(text, &format!("generate -l {extension}")).bytes;
            table += &format!(" **{}** | {} |", generated.len(), plain.len());
        }
        table += "\n";
    }
    assert!(manual.contains(&table), "{table}");
}
