//! The laws of the property tests, for the fuzzer.

#[path = "../tests/languages/codebox.rs"]
pub mod codebox;
#[path = "../tests/languages/harness.rs"]
pub mod harness;
#[path = "../tests/languages/large.rs"]
pub mod large;
#[path = "../tests/languages/laws.rs"]
pub mod laws;
#[path = "../tests/languages/random_programs.rs"]
pub mod random_programs;
#[path = "../tests/languages/themes.rs"]
pub mod themes;
