//! Files as people save them.

use esorun_common::Encoding;

use crate::folder::{Folder, row};

#[test]
fn marks_line_ends_and_trailing_space_change_nothing() {
    let programs = [
        (
            "my ü 猫.MERRY",
            format!("{{arrows}} \n{}", row("", "\"é\"o↊o").replace('\n', " \t\n")),
            "é\n",
        ),
        ("a.mw", "#!esorun --prelude\n: é 7 ;\né print".into(), "7"),
        ("a.merth", "#!esorun --imdb\n#create x\né print ü\n#end \n#extend x\né".into(), "ü"),
        ("a.mrth", "[é\n],\n".into(), "é\n"),
    ];
    let folder = Folder::new(&[]);
    for (name, text, output) in programs {
        for encoding in [Encoding::Utf8, Encoding::Utf8Marked, Encoding::Utf16Le, Encoding::Utf16Be]
        {
            for end in ["\n", "\r\n", "\r"] {
                folder.write(name, encoding.encode(&text.replace('\n', end)));
                folder.run(&format!("'{name}'")).writes(output);
            }
        }
    }
}

#[test]
fn a_dos_end_mark_is_ignored() {
    let merry = format!("{{stdlib}}\n{}", row("", "7np"));
    let programs = [
        ("a.merry", merry.trim_end()),
        ("a.mw", "55 .."),
        ("a.merth", "#!esorun --imdb\n#create x\nq print 7\n#end\n#extend x\nq\n#exit"),
        ("a.mrth", "7."),
    ];
    for (name, text) in programs {
        for end in ["\x1A", "\r\n\x1A", "\x1A\x1A\r\n"] {
            let folder = Folder::new(&[(name, &format!("{text}{end}"))]);
            folder.run(name).writes("7");
            folder.run("check .").writes("");
        }
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let folder = Folder::new(&[]);
    folder.write("a.mrth", b"[\x80\xE9],");
    assert_eq!(folder.run("a.mrth").says(0, &["Windows-1252", "a.mrth:1:2"]).out, "€é");
}

#[test]
fn one_stray_byte_in_utf_8_is_named_as_the_cause() {
    let folder = Folder::new(&[]);
    folder.write("a.mrth", ["[é]%\r\n[".as_bytes(), b"\xFF]%"].concat());
    folder.run("a.mrth").says(0, &["a.mrth:2:2"]);
    let bytes = [row("", "↊").as_bytes(), b"a \xFF"].concat();
    folder.write("a.merry", &bytes);
    folder.run("a.merry").says(1, &["a.merry:4:1", "Windows-1252", "at 6:3"]);
    folder.run("fmt a.merry").says(1, &["its encoding is uncertain"]);
    assert_eq!(std::fs::read(folder.join("a.merry")).unwrap(), bytes);
}

#[test]
fn an_ambiguous_file_is_refused_with_its_cause() {
    let boxed = |code| format!("{{arrows}}\n{}", row("", code));
    let cases: [(Vec<u8>, &str); 6] = [
        (boxed("\t").into(), "tab"),
        (boxed("\u{A0}").into(), "no-break space"),
        (boxed("1").replace("\n#", "\n  #").into(), "indented"),
        (Encoding::Utf16Le.encode(&boxed("1"))[2..].into(), "UTF-16 with no byte-order mark"),
        (b"\xFF\xFE\0\0a\0\0\0".into(), "UTF-32"),
        (b"\x7FELF\x02\x01\0\0\xFF".into(), "binary file"),
    ];
    let folder = Folder::new(&[("folder.merry/x", "")]);
    for (bytes, cause) in cases {
        folder.write("a.merry", bytes);
        folder.run("a.merry").says(1, &[cause, "a.merry:"]);
    }
    folder.run("folder.merry").says(2, &["folder"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::new(&[
        ("a.mw", "1 \x1B[2J\u{9B}\u{202E} 0 /"),
        ("a.out", "\x1B[2J"),
        ("b.mrth", "[\x1B[2J\u{202E}]]"),
    ]);
    for arguments in [
        "--trace a.mw",
        "check a.mw",
        "test",
        "compare a.mw",
        "--stack b.mrth",
        "'\x1B[2J.mw'",
        "-l '\x1B[2J'",
        "'--extend=kerm,\x1B[2J'",
        "'--\x1B[2J\u{202E}'",
    ] {
        let ran = folder.run(arguments);
        let text = ran.out + &ran.err;
        assert!(
            !text.contains(['\x1B', '\u{9B}', '\u{202E}']) && text.contains("[2J"),
            "{arguments}: {text:?}"
        );
    }
}

#[test]
fn a_message_about_a_huge_line_is_short() {
    let folder = Folder::new(&[(
        "a.mw",
        &format!("{0} {1} 0 / {0}", "; ".repeat(500_000), "x".repeat(99_999)),
    )]);
    assert!(folder.run("a.mw").says(1, &["a.mw:1:1100004"]).err.len() < 3000);
}

#[test]
fn cat_copies_any_bytes() {
    let bytes: Vec<u8> =
        (0..=255).chain("é\r\n😀".bytes()).chain([0xE2, 0x82]).cycle().take(266 * 500).collect();
    for name in ["cat.merry", "cat.mrth"] {
        let ran = Folder::new(&[])
            .pipe(&bytes, &format!("'{}/examples/cat/{name}'", crate::folder::ROOT));
        assert!(ran.status == 0 && ran.bytes == bytes, "{name}");
    }
}
