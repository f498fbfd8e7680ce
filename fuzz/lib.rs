//! The laws of the property tests, for the fuzzer.

#[path = "../tests/languages/generate.rs"]
pub mod generate;
#[path = "../tests/languages/harness.rs"]
pub mod harness;
#[path = "../tests/languages/laws.rs"]
pub mod laws;
