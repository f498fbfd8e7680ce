//! Command lines that do not work as typed, and what was probably meant.
//!
//! The first word that is no option may be a program or a subcommand. A file of that name always
//! wins over anything that is guessed here.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Result, bail};
use clap::Command;
use esorun_toolkit::Language;
use esorun_toolkit::internal::text::{quoted, suggest};

use crate::show::path::name_of;
use crate::system::program;

const HELP: &str = "help";
const EXPORT: &str = "export";
const GENERATE: &str = "generate";
const PROFILE: &str = "profile";
/// The subcommands that take one program.
const RUNNERS: [&str; 4] = ["run", "debug", "repl", PROFILE];
/// The subcommands that an earlier release lacked. In that release `esorun NAME` ran a file called
/// NAME, so if there is such a file, it still does.
const GIVING_WAY: [&str; 5] = [EXPORT, GENERATE, "lsp", "man", PROFILE];

/// If the subcommand in `arguments` gives way to a file of its name, the arguments that run that
/// file.
pub fn giving_way(cli: fn() -> Command, arguments: &[OsString]) -> Option<Vec<OsString>> {
    let word = arguments.get(1).filter(|&word| GIVING_WAY.iter().any(|name| word == name))?;
    // `run` has never had these options, nor taken `-e` beside a file, so with them the subcommand is
    // meant. That also keeps an editor from running a script called `lsp` that lies in a project.
    let has_other_option = arguments.iter().map(name_of).any(|argument| {
        let name = argument.split('=').next().unwrap_or_default();
        ["--stdio", "--format", "--libraries", "-e", "--eval"].contains(&name)
    });
    // Nor has `run` ever taken a second operand. So `generate -l mirth TEXT > generate.mrth` means
    // the subcommand, although the shell has just made a file of that name.
    let has_operand = [EXPORT, GENERATE, PROFILE].iter().any(|name| word == name) && {
        let mut cli = cli();
        cli.build();
        operands(&cli, arguments).len() > 1
    };
    (!has_other_option && !has_operand && names_a_program(arguments, word))
        .then(|| [&arguments[..1], &["run".into()], &arguments[1..]].concat())
}

/// The arguments that were meant, or an error that names the mistake, or `None` if nothing is known.
pub fn reconsider(mut cli: Command, arguments: &[OsString]) -> Result<Option<Vec<OsString>>> {
    cli.build();
    let subcommands: Vec<_> = cli.get_subcommands().map(Command::get_name).collect();
    let positions = operands(&cli, arguments);
    let words: Vec<_> = positions.iter().map(|&index| name_of(&arguments[index])).collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let Some(&first) = positions.first() else { return Ok(None) };
    let line = |words: &[&str]| {
        Ok(Some(arguments[..1].iter().cloned().chain(words.iter().map(Into::into)).collect()))
    };
    let is_escaped = arguments[..first].iter().any(|argument| argument == "--");
    let is_file = is_escaped || names_a_program(arguments, &arguments[first]);

    match words[..] {
        [runner, _, extra, ..] if RUNNERS.contains(&runner) && first == 1 => no_arguments(extra),
        [GENERATE, _, extra, ..] => {
            bail!(
                "the text is one argument, so {} is one too many; put it all in quotes",
                quoted(extra)
            )
        }
        [word, ..] if subcommands.contains(&word) && first == 1 => Ok(None),
        [file, word, ..] if is_file && subcommands.contains(&word) => {
            bail!("the subcommand comes first: esorun {word} {file}")
        }
        [_, extra, ..] if is_file => no_arguments(extra),
        _ if is_file => Ok(None),
        [word, ..] if subcommands.contains(&word) => {
            let mut reordered = arguments.to_vec();
            reordered[1..=first].rotate_right(1);
            Ok(Some(reordered))
        }
        [HELP] | [HELP, HELP, ..] => line(&["--help"]),
        [HELP, topic, ..] if subcommands.contains(&topic) => line(&[topic, "--help"]),
        [HELP, topic, ..] if Language::named(topic).is_ok() => line(&["langs", topic]),
        [HELP, topic, ..] => {
            let hint = suggest(topic, subcommands).unwrap_or("`esorun help` lists them".into());
            bail!("there is no subcommand {}; {hint}", quoted(topic))
        }
        [word, ..] if Language::named(word).is_ok() => {
            bail!("there is no file {}; to name the language, write --lang {word}", quoted(word))
        }
        [word, ..]
            if !word.contains(['.', '/'])
                && let Some(hint) = suggest(word, subcommands.into_iter().chain([HELP])) =>
        {
            bail!("there is no file or subcommand {}; {hint}", quoted(word))
        }
        [word, _, ..] => bail!("cannot read {word}: there is no such file or subcommand"),
        _ => Ok(None),
    }
}

fn no_arguments<T>(extra: &str) -> Result<T> {
    bail!(
        "programs take no arguments, so {} is one too many; give input with --input FILE or a pipe",
        quoted(extra)
    )
}

/// Whether `word` is standard input or a file, perhaps once `--lang` has added its extension.
fn names_a_program(arguments: &[OsString], word: &OsStr) -> bool {
    let is_file = |path: &Path| path.exists() && !path.is_dir();
    let has_language = arguments
        .iter()
        .map(name_of)
        .any(|given| given.starts_with("-l") || given.starts_with("--lang"));
    let completes = |language| is_file(&program::complete(Path::new(word), language));
    word == "-"
        || is_file(Path::new(word))
        || (has_language && Language::all().iter().any(completes))
}

/// The positions of the arguments that are neither options nor their values.
fn operands(cli: &Command, arguments: &[OsString]) -> Vec<usize> {
    let options = cli.get_subcommands().flat_map(Command::get_arguments);
    let mut valued = Vec::new();
    for option in options.filter(|option| option.get_action().takes_values()) {
        valued.extend(option.get_long().map(|long| format!("--{long}")));
        valued.extend(option.get_short().map(|short| format!("-{short}")));
    }
    let mut positions = Vec::new();
    let mut rest = arguments.iter().map(name_of).enumerate().skip(1);
    while let Some((index, word)) = rest.next() {
        match word.as_str() {
            "--" => positions.extend(rest.by_ref().map(|(index, _)| index)),
            _ if valued.contains(&word) => drop(rest.next()),
            _ if word.len() > 1 && word.starts_with('-') => {}
            _ => positions.push(index),
        }
    }
    positions
}
