//! Loading a program, and showing its state.

use esorun_common::engine::{
    Core, FRAMES, Fault, TracedCall, TracedStep, Untraced, bundled, common_machine_methods, drive,
    show_stack,
};
use esorun_common::{Call, Diagnostic, Io, Machine, Operation, Settings, Source, Span, View};

use crate::analysis::Analysis;
use crate::frame::Frame;
use crate::operator::{self, Action, OnQuote};
use crate::options::Options;
use crate::parse::parse;
use crate::quote::walk::{ComparisonInProgress, WriteInProgress};
use crate::quote::{Arena, CHARACTER, Cell, OPERATORS, QUOTE, VARIABLES, Value, value_of};

pub const DATA: usize = 0;
/// The values that `_` has set aside.
pub const DIPPED: usize = 1;

/// Loads a program.
pub fn load(
    source: Source,
    options: &Options,
    settings: &Settings,
) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
    let mut machine = Mirth::new(settings);
    if options.prelude {
        // The prelude only defines, and neither its steps nor its memory are the program's.
        machine.core = Core::new(&Settings::default());
        let prelude = || bundled("prelude.mrth", esorun_stdlib::MIRTH_PRELUDE);
        machine.feed(prelude())?;
        drive(&mut machine, &mut Io::default(), u64::MAX, |machine, run| {
            machine.advance(run, &mut Untraced)
        });
        machine.core = Core::new(settings);
        let (base, source) = machine.core.add_source(prelude())?;
        machine.user_start = (base + source.text().len()) as u32;
    }
    machine.feed(source)?;
    Ok(Box::new(machine))
}

#[derive(Clone, Debug)]
pub struct Mirth {
    pub core: Core,
    pub arena: Arena,
    /// The cell to run next: what is left of the running quote.
    pub next: usize,
    /// The source offset of the user's call that led here. It gives a position to the prelude and
    /// to quotes built at run time, even after tail calls.
    pub site: u32,
    /// Offsets below this one are in the prelude, or are no offsets at all.
    user_start: u32,
    pub writing: Option<WriteInProgress>,
    pub comparing: Option<ComparisonInProgress>,
    #[cfg(feature = "jit")]
    pub tier: esorun_jit::Tier<crate::fast::position::At>,
}

impl Mirth {
    pub fn new(settings: &Settings) -> Self {
        Self {
            core: Core::new(settings),
            arena: Arena::new(),
            next: 0,
            site: 0,
            user_start: 1,
            writing: None,
            comparing: None,
            #[cfg(feature = "jit")]
            tier: esorun_jit::Tier::new(settings.jit),
        }
    }

    /// The site of a call from an element with this origin, when `site` is that of the running quote.
    #[inline(always)]
    pub fn site_of(&self, origin: u32, site: u32) -> u32 {
        if origin >= self.user_start { origin } else { site }
    }

    /// The step of an element with this origin.
    #[inline(always)]
    pub fn traced_step(&self, origin: u32) -> TracedStep {
        let offset = if origin == 0 { self.site } else { origin };
        let step = TracedStep::new(offset as usize, self.core.memory.stacks[FRAMES].len());
        TracedStep { site: self.site, ..step }
    }

    /// The call that has just begun of the operator `letter`, which is defined as `quote`.
    #[inline(always)]
    pub fn traced_call(&self, letter: i64, quote: usize) -> TracedCall {
        let start = self.arena.elements(quote).next().map_or(0, |first| first.origin);
        TracedCall::new(letter as u32, start as usize, self.core.memory.stacks[FRAMES].len())
    }

    /// The sites of the running calls, innermost first, after skipping `skipped` of them.
    fn site(&self, skipped: usize) -> Option<u32> {
        let Some(skipped) = skipped.checked_sub(self.has_frameless_call().into()) else {
            return Some(self.site);
        };
        let frames = self.core.memory.stacks[FRAMES].values();
        frames.iter().nth_back(skipped).map(|&frame| Frame::unpack(frame).site)
    }

    /// Whether the prelude is running on behalf of a tail call, which left no frame to show.
    fn has_frameless_call(&self) -> bool {
        let origin = self.arena.get(self.next).origin;
        let top =
            self.core.memory.stacks[FRAMES].values().last().map(|&frame| Frame::unpack(frame).site);
        (1..self.user_start).contains(&origin) && self.site != 0 && top != Some(self.site)
    }

    fn show_stack(&self, stack: usize, width: usize) -> String {
        let values = self.values(stack);
        show_stack(values.len(), width, |index, room, text| {
            self.arena.show(value_of(&values[index]), room, text)
        })
    }

    fn letters(&self) -> impl Iterator<Item = (char, usize)> {
        ('A'..='z').filter_map(|letter| Some((letter, self.arena.operator(letter as i64)?)))
    }
}

impl Machine for Mirth {
    #[cfg(feature = "jit")]
    common_machine_methods!(|machine, run| esorun_jit::advance(machine, |it| &mut it.tier, run));
    #[cfg(not(feature = "jit"))]
    common_machine_methods!();

    #[cfg(feature = "jit")]
    fn dump_jit(&self) -> String {
        self.tier.dump(self)
    }

    fn feed(&mut self, source: Source) -> Result<(), Fault> {
        let (base, source) = self.core.add_source(source)?;
        self.core.memory.stacks[DIPPED].clear();
        self.core.memory.stacks[FRAMES].clear();
        self.next = 0;
        self.writing = None;
        self.comparing = None;
        // The new source text is appended to the arena, and all cells below it become permanent. So
        // garbage is collected first.
        self.collect();
        self.arena.claimed = 0;
        self.next = parse(base, &source, &mut self.arena)?;
        self.site = (base + source.start()) as u32;
        Ok(())
    }

    fn position(&self) -> Option<Span> {
        let origin = self.arena.elements(self.next).next()?.origin;
        let offset = [origin, self.site, self.site(0).unwrap_or(0)]
            .into_iter()
            .find(|&offset| offset != 0)?;
        Some(self.core.sources.character(offset as usize))
    }

    fn operation(&self) -> Option<Operation> {
        let cell @ Cell { head, .. } = self.arena.elements(self.next).next()?;
        if head.kind == QUOTE {
            return Some(Operation::new(self.arena.brief(head, 24), operator::QUOTE.summary));
        }
        let action = Action::of(head.payload);
        let (calls, summary) = match action {
            Action::Letter if self.arena.operator(head.payload).is_some() => {
                (true, "run the immediate operator")
            }
            Action::Letter => (false, "push the letter"),
            _ => (action.on_quote() == OnQuote::Runs, action.summary()),
        };
        let text = match crate::quote::character(head.payload) {
            Some(character) if action != Action::PushItself => character.into(),
            _ => self.arena.brief(head, 24),
        };
        let mut operation = Operation::new(text, summary);
        operation.tail_call = calls && self.remainder(cell.tail).is_empty;
        Some(operation)
    }

    fn depth(&self) -> usize {
        self.core.memory.stacks[FRAMES].len() + usize::from(self.has_frameless_call())
    }

    fn call(&self, index: usize) -> Option<Call> {
        let span =
            self.core.sources.character(self.site(index).filter(|&site| site != 0)? as usize);
        Some(Call::new(self.core.sources.text(span), span))
    }

    fn stacks(&self, width: usize) -> Vec<View> {
        let dipped = (!self.values(DIPPED).is_empty())
            .then(|| View::new("dipped", self.show_stack(DIPPED, width)));
        std::iter::once(View::new("stack", self.show_stack(DATA, width))).chain(dipped).collect()
    }

    fn variables(&self, count: usize, width: usize) -> Vec<View> {
        let variables = (VARIABLES..OPERATORS).filter_map(|index| {
            let payload = (index - VARIABLES) as i64;
            let value = self.arena.get(index).head;
            let kind = if Action::of(payload) == Action::Letter {
                CHARACTER
            } else {
                crate::quote::NUMBER
            };
            let name = format!("{};", self.arena.brief(Value { payload, kind }, width));
            (value != Value::number(0)).then_some((name, value))
        });
        let own = self
            .letters()
            .filter(|&(_, quote)| !(1..self.user_start).contains(&self.arena.get(quote).origin));
        let operators = own.map(|(letter, quote)| (letter.into(), Value::quote(quote)));
        let view = |(name, value): (String, Value)| View::new(name, self.arena.brief(value, width));
        variables.chain(operators).take(count).map(view).collect()
    }

    fn vocabulary(&self) -> Vec<String> {
        self.letters().map(|(letter, _)| letter.into()).collect()
    }

    fn breakpoint_for(&self, offset: usize) -> Option<usize> {
        let (base, source) = self.core.sources.find(Span::new(offset, 0));
        let options = Options { prelude: self.user_start > 1 && !source.is_bundled() };
        // The prelude's top level has already run, so only its quotes can have a breakpoint.
        let with_top_level = !source.is_bundled();
        Analysis::of(source, &options).can_be_step(offset - base, with_top_level).then_some(offset)
    }
}
