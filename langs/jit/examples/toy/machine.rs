//! The toy's state. Of [`Machine`], only `run` and `dump_jit` have to do with the compiler. The other
//! methods are for the debugger and the REPL, to which the toy shows only its stack.

use esorun_common::engine::{Core, Trace, drive};
use esorun_common::{
    Call, Diagnostic, Io, Jit, Machine, Operation, Outcome, Settings, Source, Span, View,
};
use esorun_jit::Tier;

use crate::lower::EmptyStore;

/// The one of the three stacks that the toy uses.
pub const DATA: usize = 0;

#[derive(Clone)]
pub struct Toy {
    pub code: Vec<u8>,
    /// The index of the next operator.
    pub next: usize,
    pub core: Core,
    pub store: EmptyStore,
    pub tier: Tier<usize>,
}

impl Toy {
    pub fn new(code: &str, jit: Jit) -> Self {
        let core = Core::new(&Settings::default());
        Self { code: code.into(), next: 0, core, store: EmptyStore, tier: Tier::new(jit) }
    }
}

impl Machine for Toy {
    fn run(&mut self, io: &mut Io, budget: u64) -> Outcome {
        drive(self, io, budget, |toy, run| esorun_jit::advance(toy, |toy| &mut toy.tier, run))
    }

    fn dump_jit(&self) -> String {
        self.tier.dump(self)
    }

    fn run_traced(&mut self, io: &mut Io, budget: u64, _trace: &mut Trace) -> Outcome {
        drive(self, io, budget, Self::take_steps)
    }

    fn feed(&mut self, _source: Source) -> Result<(), Box<Diagnostic>> {
        Err(Diagnostic::error("the toy has no REPL"))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn position(&self) -> Option<Span> {
        None
    }

    fn operation(&self) -> Option<Operation> {
        None
    }

    fn depth(&self) -> usize {
        0
    }

    fn call(&self, _index: usize) -> Option<Call> {
        None
    }

    fn stacks(&self, _width: usize) -> Vec<View> {
        vec![View::new("stack", format!("{:?}", self.core.memory.stacks[DATA].values()))]
    }

    fn variables(&self, _count: usize, _width: usize) -> Vec<View> {
        Vec::new()
    }

    fn vocabulary(&self) -> Vec<String> {
        Vec::new()
    }

    fn breakpoint_for(&self, _offset: usize) -> Option<usize> {
        None
    }

    fn core(&self) -> &Core {
        &self.core
    }

    fn core_mut(&mut self) -> &mut Core {
        &mut self.core
    }
}
