//! The languages, through their public interface.

mod awkward_programs;
mod check;
mod codebox;
mod conformance;
mod coverage;
mod depth;
mod describe;
mod editing;
mod generated;
mod harness;
mod heuristics;
mod large;
mod laws;
mod maentwrog;
mod mend;
mod merriment;
mod merthese;
mod mirth;
mod native;
mod operators;
mod profile;
mod properties;
mod random_programs;
mod table;
mod themes;
mod tools_and_runs;
