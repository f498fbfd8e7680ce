//! The four language crates.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use esorun_common::{Diagnostic, Event, Io, Machine, Operator, Outcome, Settings, Source};
use {esorun_maentwrog as maentwrog, esorun_merriment as merriment};
use {esorun_merthese as merthese, esorun_mirth as mirth};

use crate::promises::implement;

type Loaded = Result<Box<dyn Machine>, Box<Diagnostic>>;
type Load<Options> = fn(Source, &Options, &Settings) -> Loaded;
type Check<Options> = fn(Source, &Options, &Settings) -> Vec<Diagnostic>;

implement!(maentwrog::Options, merthese::Options, mirth::Options => [Clone + Debug + Default + Send + Sync]);
implement!(merriment::Options => [Clone + Debug + Default]);

fn source(code: &str) -> Source {
    Source::new("a", code)
}

/// The output of `code`, with the seed 7.
fn output<Options>(load: Load<Options>, code: &str, options: &Options) -> String {
    let mut settings = Settings::default();
    settings.seed = 7;
    let mut machine = load(source(code), options, &settings).unwrap();
    let mut io = Io::default();
    assert_eq!(machine.run(&mut io, 100_000), Outcome::Finished);
    let mut output = Vec::new();
    io.drain(|event| {
        if let Event::Output(bytes) = event {
            output.extend_from_slice(bytes);
        }
    });
    String::from_utf8(output).unwrap()
}

fn findings<Options: Default>(check: Check<Options>, code: &str) -> usize {
    check(source(code), &Options::default(), &Settings::default()).len()
}

/// One module, with only the methods that an implementation must have.
#[derive(Debug)]
pub struct Seven;

pub const USES_SEVEN: &str = "{seven}\n###\n# #\n#v#\n#S#\n#o#\n#@#\n###\n";

impl merriment::Imports for Seven {
    fn find(&self, name: &str, _importer: Option<&Path>) -> Option<PathBuf> {
        (name == "seven").then(|| name.into())
    }

    fn read(&self, _path: &Path, _limit: usize) -> Result<Source, Box<Diagnostic>> {
        Ok(source("###\n#S#\n#v#\n#\"#\n#7#\n#\"#\n#@#\n###\n"))
    }
}

#[test]
fn merriment_loads_checks_and_mends() {
    let mut options = merriment::Options::default();
    options.snippet = true;
    assert_eq!(output(merriment::load, "5fnp", &options), "120");
    assert_eq!(findings(merriment::check, "{gone}"), 1);
    assert!(!merriment::is_complete(&source("###\n# #")));
    let mended: Result<String, Box<Diagnostic>> = merriment::mend("a", "###\n# #\n#v#\n#@ #\n###");
    assert_eq!(mended.unwrap(), "####\n#  #\n#v=#\n#@ #\n####");
}

#[test]
fn merriment_takes_the_hosts_imports() {
    let imports: Rc<dyn merriment::Imports> = Rc::new(Seven);
    assert_eq!(imports.identify(Path::new("p")), PathBuf::from("p"));
    assert_eq!(imports.names(None::<&Path>), Vec::<String>::new());
    let mut options = merriment::Options::default();
    options.imports = Some(imports);
    assert_eq!(output(merriment::load, USES_SEVEN, &options), "7");
}

#[test]
fn maentwrog_loads_and_checks() {
    let mut options = maentwrog::Options::default();
    assert_eq!(output(maentwrog::load, "rnd . rnd .", &options), "118885632\n369615982\n");
    options.classic = true;
    options.prelude = true;
    assert_eq!(output(maentwrog::load, "4294967299 1 max .", &options), "3\n");
    assert_eq!(findings(maentwrog::check, "dupe"), 1);
    assert!(!maentwrog::is_complete(&source(": f"), &options));
}

#[test]
fn merthese_loads_and_checks() {
    let mut options = merthese::Options::default();
    assert_eq!(output(merthese::load, "trt", &options), " sl");
    options.extend = vec![String::from("kerm")];
    options.retract = vec![String::from("merth")];
    options.imdb = true;
    assert_eq!(options.validate(), Ok::<(), Box<Diagnostic>>(()));
    assert_eq!(output(merthese::load, "eem\n#exit\nm", &options), "2");
    assert_eq!(findings(merthese::check, "#exit"), 1);
    assert!(!merthese::is_complete(&source("#create x")));
}

#[test]
fn mirth_loads_and_checks() {
    let mut options = mirth::Options::default();
    options.prelude = true;
    assert_eq!(output(mirth::load, "3[a,]T", &options), "aaa");
    let found: Vec<Diagnostic> = mirth::check(source("#"), &Settings::default());
    assert_eq!(found.len(), 1);
    assert!(!mirth::is_complete(&source("[")));
}

#[test]
fn each_language_lists_its_operators() {
    let tables: [fn() -> Vec<Operator>; 4] =
        [merriment::operators, maentwrog::operators, merthese::operators, mirth::operators];
    for (table, wanted) in tables.into_iter().zip(["+", "dup", "m", "$"]) {
        let Operator { name, effect, summary, .. } =
            table().into_iter().find(|operator| operator.name == wanted).unwrap();
        let texts: [&'static str; 3] = [name, effect, summary];
        assert!(!texts.contains(&""));
    }
}
