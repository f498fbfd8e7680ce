//! `cargo bench [-- GROUP... OPTION...]`. Options go to esorun; `docs/performance.md` has the method.

#[path = "../tests/languages/codebox.rs"]
mod codebox;
#[path = "../tests/cli/lsp/connection.rs"]
mod connection;
mod editor;
mod generate;
#[path = "../tests/languages/large.rs"]
mod large;
mod large_files;
mod measure;
mod scaling;
mod speed;
mod worst;

fn main() -> anyhow::Result<()> {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let (options, groups): (Vec<_>, Vec<_>) =
        arguments.partition(|argument| argument.starts_with('-'));
    let is_wanted = |name: &str| groups.is_empty() || groups.iter().any(|group| group == name);
    let scratch = tempfile::tempdir()?;
    speed::report(is_wanted, &options, scratch.path())?;
    if is_wanted("worst") {
        worst::report(scratch.path())?;
    }
    if is_wanted("profile") {
        speed::report_profile(scratch.path())?;
    }
    if is_wanted("scaling") {
        scaling::report(scratch.path())?;
    }
    if is_wanted("editor") {
        editor::report(scratch.path())?;
    }
    if is_wanted("generate") {
        generate::report(scratch.path())?;
    }
    Ok(())
}
