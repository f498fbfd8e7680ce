//! The options of `esorun compare`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use esorun_toolkit::internal::compare::{Measure, Sampling};

use crate::options::ProgramArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, folders of them, `gallery`, or tasks from `esorun examples`
    #[arg(required = true, value_name = "FILE|DIR|TASK")]
    pub paths: Vec<PathBuf>,
    /// Make a table with a row for each task, as `gallery` and several tasks do anyway
    #[arg(long)]
    pub by_task: bool,
    /// Run the programs as this labelled case, on its input [default: their first case]
    #[arg(long, value_name = "LABEL")]
    pub case: Option<OsString>,
    /// The input [default: standard input, or else that of the case]
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// The figures to show [default: all but characters; in a table, code_size,steps]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = measure_names())]
    measures: Vec<&'static Measure>,
    /// Time each program this often, after one run to warm up [default: what fits half a second]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    runs: Option<u16>,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub program: ProgramArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Markdown,
    Json,
    Html,
}

/// A measure may also be named as a table heads its column.
fn measure_names() -> impl TypedValueParser<Value = &'static Measure> {
    let names = Measure::ALL.map(|it| PossibleValue::new(it.name).alias(it.short_title));
    PossibleValuesParser::new(names).try_map(|name| {
        let mut all = Measure::ALL.into_iter();
        all.find(|it| name == it.name || name == it.short_title).ok_or("there is no such measure")
    })
}

impl Args {
    /// The measures that are asked for, each once, or else the `usual` ones. `--runs` asks for the time.
    pub fn measures(&self, usual: &[&'static Measure]) -> Vec<&'static Measure> {
        let asked = if self.measures.is_empty() { usual } else { &self.measures };
        let mut measures = Vec::new();
        for measure in asked.iter().copied().chain(self.runs.map(|_| Measure::TIME)) {
            if !measures.contains(&measure) {
                measures.push(measure);
            }
        }
        measures
    }

    pub fn sampling(&self, measures: &[&Measure]) -> Sampling {
        match measures.contains(&Measure::TIME) {
            true => Sampling { runs: self.runs.map(Into::into), ..Sampling::default() },
            false => Sampling::untimed(),
        }
    }
}
