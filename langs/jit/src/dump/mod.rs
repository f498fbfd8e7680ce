//! The text of `--dump-jit`: what has happened when, the blocks, and the side exits.
//!
//! `docs/native-code.md` explains the notation. It may change in any release.

mod notation;

use std::cmp::Reverse;
use std::fmt::{Display, Formatter, Result};

use self::notation::{joined, live_ins, node, value, write_code};
use crate::Guest;
use crate::backend::native::Compiled;
use crate::engine::Engine;
use crate::engine::history::Event;
use crate::engine::tier::Tier;
use crate::ir::block::{Block, Body, Reason, Role};
use crate::ir::{Id, Value};

impl<At> Tier<At> {
    /// Describes the blocks of `guest`, whose tier this is, and what has happened to them.
    pub fn dump(&self, guest: &impl Guest<At = At>) -> String {
        match &self.engine {
            Some(engine) => Dump { engine, guest }.to_string(),
            None => "the stepper ran alone\n".into(),
        }
    }
}

struct Dump<'a, G: Guest> {
    engine: &'a Engine<G::At>,
    guest: &'a G,
}

impl<G: Guest> Display for Dump<'_, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Engine { graph, history, .. } = self.engine;
        for (step, event) in &history.events {
            writeln!(f, "step {step}: {}", describe(event))?;
        }
        if history.is_full() {
            writeln!(f, "later events were not kept")?;
        }
        writeln!(f, "steps interpreted: {}", history.interpreted_steps)?;
        for (id, block) in graph.blocks.iter().enumerate().filter(|(_, block)| is_shown(block)) {
            let parameters = (0..block.live_ins.parameters()).map(|n| value(Value::Node(Id(n))));
            write!(f, "\nB{id}({}){}: ", joined(parameters), self.place(block))?;
            write_block(f, id, block)?;
        }
        self.write_side_exits(f)
    }
}

impl<G: Guest> Dump<'_, G> {
    fn place(&self, block: &Block) -> String {
        let span = self.guest.source_of(self.engine.positions.get(block.key.at));
        span.map_or(String::new(), |span| format!(" at {}", self.guest.sources().place(span)))
    }

    /// One line for each block at which the stepper has taken over, commonest first.
    fn write_side_exits(&self, f: &mut Formatter<'_>) -> Result {
        let blocks = self.engine.graph.blocks.iter().enumerate();
        let mut exits: Vec<_> =
            blocks.filter_map(|(id, block)| Some((id, block, block.side_exits?))).collect();
        exits.sort_by_key(|(.., exits)| Reverse(exits.count));
        writeln!(f, "\nside exits:")?;
        for (id, block, exits) in exits {
            let why = explain(exits.reason, block);
            writeln!(f, "  {} from B{id}{}: {why}", exits.count, self.place(block))?;
        }
        Ok(())
    }
}

/// A block that was replaced is left out, unless there is still native code for it.
fn is_shown(block: &Block) -> bool {
    !block.is_replaced || block.region.is_some()
}

fn write_block(f: &mut Formatter<'_>, id: usize, block: &Block) -> Result {
    let mut facts = vec![match &block.body {
        Body::Unbuilt => "not built".into(),
        Body::Stepper => "left to the stepper".into(),
        Body::Code(code) => counted(code.steps as usize, "step"),
    }];
    let labels = [
        (block.entry_point == id, "entry point"),
        (matches!(block.role, Role::Adapter(_)), "adapter"),
        (block.is_isolated(), "isolated"),
        (block.is_replaced, "replaced"),
    ];
    facts.extend(labels.iter().filter(|(applies, _)| *applies).map(|(_, label)| label.to_string()));
    facts.extend(block.region.map(|region| format!("in region {region}")));
    writeln!(f, "{}", facts.join(", "))?;
    if block.live_ins.values() > 0 {
        writeln!(f, "  live-in: {}", live_ins(&block.live_ins))?;
    }
    block.code().map_or(Ok(()), |code| write_code(f, code))
}

fn describe(event: &Event) -> String {
    match event {
        Event::Started => "started to build blocks".into(),
        Event::Compiled { made, old_regions } => {
            let Compiled { region, blocks, copies, cached_variables } = *made;
            let mut text = format!("compiled {} as region {region}", counted(blocks, "block"));
            if !old_regions.is_empty() {
                text += &format!(", in place of region {}", joined(old_regions));
            }
            if copies > 0 {
                text += &format!(", unrolled to {}", blocks + copies);
            }
            if cached_variables > 0 {
                text += &format!(", with {} in registers", counted(cached_variables, "variable"));
            }
            text
        }
        Event::CannotCompile => "this host runs no native code".into(),
        Event::BudgetSpent => "the compile budget is spent, so the stepper runs alone".into(),
        Event::Invalidated => "dropped all blocks, because something they assume changed".into(),
        Event::Overgrown => "dropped all blocks, because there were too many".into(),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn explain(reason: Reason, block: &Block) -> String {
    match (reason, block.code()) {
        (Reason::Guard(id), Some(code)) => format!("`{}` failed", node(id, &code.values)),
        (Reason::Guard(_) | Reason::Unsupported, _) => "left to the stepper".into(),
        (Reason::NoRoom, _) => "too few steps left, or too little room on a stack".into(),
        (Reason::NoEdge, _) => "too many cases".into(),
        (Reason::Paused, _) => "out of compile budget, or the host's turn".into(),
    }
}
