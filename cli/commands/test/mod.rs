//! `esorun test`.
//!
//! [`cases`] finds the cases, [`run`] runs one, and [`judge`] says whether it passed. [`suite`]
//! does both for all of them, on several threads, and [`report`] shows the results. [`bless`],
//! [`coverage`] and [`watch`] are the options of those names.

mod args;
mod bless;
mod cases;
mod coverage;
mod judge;
mod report;
mod run;
mod suite;
mod watch;

use std::time::Instant;

use anyhow::{Result, bail};
use esorun_toolkit::internal::text::count;
use esorun_toolkit::internal::visible;

pub use self::args::Args;
use self::args::Format;
use self::bless::Blessing;
use self::cases::select::{Selected, Selection};
use self::report::Report;
use self::run::template::Template;
use self::suite::Suite;
use crate::show::diagnostic::render;
use crate::show::json;
use crate::system::status::{self, Status};
use crate::system::{console, suspend};

pub fn main(args: &Args) -> Result<Status> {
    let started = Instant::now();
    let Selection { cases, unused, catalog } = cases::select::select(args)?;
    let languages: Vec<_> = cases.iter().filter_map(|selected| selected.case.language()).collect();
    args.dialect.check_applies_to(&languages)?;
    if args.list {
        return list(&cases, args).map(|()| Status::Success);
    }
    for warning in args.command.iter().flat_map(Template::warnings) {
        console::say(&render(&warning));
    }
    suspend::pause_everything_on_ctrl_z()?;
    if args.watch {
        return watch::watch(args, Selection { cases, unused, catalog });
    }

    let suite = Suite { args, catalog: &catalog };
    let (results, blessing) =
        if args.bless { suite.bless(&cases)? } else { (suite.check(&cases)?, Blessing::default()) };
    let coverage = suite.coverage(&cases, |index| results[index].ending)?;
    let time = started.elapsed();
    let report =
        Report { results, unused, blessed: blessing.changes, coverage, time, is_partial: false };
    let errors: Vec<_> = blessing.errors.into_iter().chain(report.write_lcov(args).err()).collect();
    console::print_verdict(&report::render(&report, args))?;
    let verdict = Status::success_if(report.holds());
    Ok(errors.iter().map(status::report).fold(verdict, Status::max))
}

fn list(cases: &[Selected], args: &Args) -> Result<()> {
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
