//! The definitions of a program that is being written.

use std::collections::HashMap;

use super::plan::Plan;

/// The bodies of the definitions, in the language's own code. A body's index is its **rank**, which
/// decides its name. The plan's definitions come first, and then any that the language adds, such
/// as the body of a loop.
#[derive(Debug)]
pub struct Definitions {
    pub bodies: Vec<String>,
    added: HashMap<String, usize>,
}

impl Definitions {
    /// The plan's own bodies are left empty, to be filled in.
    pub fn of(plan: &Plan) -> Self {
        Self { bodies: vec![String::new(); plan.definitions.len()], added: HashMap::new() }
    }

    /// Gives the rank of `body`, which is defined once however often it is added.
    pub fn add(&mut self, body: String) -> usize {
        *self.added.entry(body).or_insert_with_key(|body| {
            self.bodies.push(body.clone());
            self.bodies.len() - 1
        })
    }
}
