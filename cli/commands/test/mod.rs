//! `esorun test`.
//!
//! [`suites`] finds the cases, and [`run`] runs one. [`runner`] does that for all of them, on several
//! threads, and [`report`] shows the results. [`bless`], [`coverage`] and [`watch`] are the options of
//! those names. What a suite means, and whether a case passes, is for the toolkit to say.

mod args;
mod bless;
mod coverage;
mod report;
mod run;
mod runner;
mod suites;
mod watch;

use std::time::Instant;

use anyhow::{Result, bail};
use esorun_toolkit::internal::suite::Selected;
use esorun_toolkit::internal::text::{count, visible};

pub use self::args::Args;
use self::args::Format;
use self::bless::Blessing;
use self::report::Report;
use self::run::template::Template;
use self::suites::Suites;
use crate::options::check_apply_to;
use crate::show::diagnostic::render;
use crate::show::json;
use crate::system::files::destination::Destination;
use crate::system::status::{self, Status};
use crate::system::{console, suspend};

pub fn main(args: &Args) -> Result<Status> {
    let started = Instant::now();
    let suites = Suites::find(args)?;
    let cases = suites.cases();
    let languages: Vec<_> = cases.iter().filter_map(|selected| selected.case.language()).collect();
    check_apply_to(args.given(), &languages)?;
    if args.list {
        return list(&cases, args).map(|()| Status::Success);
    }
    for warning in args.command.iter().flat_map(Template::warnings).chain(suites.warnings()) {
        console::say(&render(&warning));
    }
    let lcov = args.lcov.as_deref().map(Destination::open).transpose()?;
    suspend::pause_everything_on_ctrl_z()?;
    if args.watch {
        return watch::watch(args, lcov.as_ref());
    }

    let unused = suites.unused();
    suites.keep_files(cases.iter());
    let (results, blessing) = match args.bless {
        true => runner::bless(&suites, &cases)?,
        false => (runner::check(&suites, &cases)?, Blessing::default()),
    };
    let coverage = coverage::count(args, &cases, |index| results[index].run_length)?;
    let report = Report {
        results,
        unused,
        is_unused_a_failure: args.no_skips,
        blessed: blessing.changes,
        coverage,
        time: started.elapsed(),
        is_partial: false,
    };
    let mut errors = blessing.errors;
    errors.extend(report.write_lcov(lcov.as_ref(), &suites).err());
    console::print_verdict(&report::render(&report, args))?;
    let verdict = Status::success_if(report.holds());
    Ok(errors.iter().map(status::report).fold(verdict, Status::max))
}

fn list(cases: &[Selected<'_>], args: &Args) -> Result<()> {
    let cases = cases.iter().map(|selected| &selected.case);
    let total = count(cases.len(), "case");
    console::print(&match args.format {
        Format::Text => cases.map(|case| format!("{}\n", visible(&case.name()))).collect(),
        Format::Json => json::document(&cases.map(report::identity).collect()),
        Format::Tap | Format::Junit => bail!("--list has the formats text and json only"),
    })?;
    if !args.quiet {
        console::say(&total);
    }
    Ok(())
}
