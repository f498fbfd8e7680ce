//! What exists only for speed. No program can tell whether it was used.
//!
//! Merthese has no loop worth compiling, so there is only the [`inner_loop`], with its [`byte_table`].

pub mod byte_table;
mod inner_loop;
