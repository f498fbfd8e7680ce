//! Faults beyond a branch, which are found by trying inputs.
//!
//! A branch that looks possible often is not: `?` has three ways out, and most uses need only two.
//! So a fault counts only if a [walk](super::walk) with known values comes to it. Such a **trial**
//! forks wherever the program reads, with one copy for each of a list of characters.
//!
//! The number of trials is endless, and their steps are limited. As in a fuzzer, a trial that has
//! come to a new cell gets its next turn sooner than the others.

use std::collections::{HashSet, VecDeque};

use esorun_common::engine::{Fault, MAX_FINDINGS, encode_character};

use super::Analysis;
use super::walk::{Stop, Walk};
use crate::command::{Arithmetic, Command};

/// The steps of all trials together, besides one for each cell of the program.
const STEPS_IN_ALL: usize = 1_000_000;
const STEPS_PER_TURN: usize = 256;
/// What `i` pushes at the end of the input.
const END_OF_INPUT: i64 = -1;
/// The characters that are tried first. Then come those in the program's strings, and all of ASCII.
const LIKELY_INPUT: &str = "a0\0\n 1A\u{10FFFF}";

/// What the trials have found.
#[derive(Default)]
pub struct BranchFaults {
    pub faults: Vec<Fault>,
    /// Whether the program has ended without reading, so that every run has the same fault or none.
    pub are_certain: bool,
}

#[derive(Clone)]
struct Trial {
    walk: Walk,
    bottom: Bottom,
    input: Input,
    /// If it stands at a fork, the index of the value to go on with.
    choice: usize,
    /// Whether it has come to a new cell since its last fork, or in its last turn.
    is_promising: bool,
}

/// What lies under the data that a trial knows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bottom {
    /// The trial began where the program does.
    Nothing,
    /// The trial began in a box that a module offers, and its caller may pass any character.
    Arguments,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    Unread,
    Open,
    Ended,
}

struct Trials<'a> {
    analysis: &'a Analysis<'a>,
    /// The values to try at a fork. The first is [`END_OF_INPUT`].
    choices: Vec<i64>,
    promising: VecDeque<Trial>,
    others: VecDeque<Trial>,
    /// By the index of a cell in the program.
    is_visited: Vec<bool>,
    steps_left: usize,
    /// Each place and direction in which a trial has stopped, so that a fault is reported once.
    stops: HashSet<(u32, Option<[i64; 2]>)>,
    found: BranchFaults,
}

impl Analysis<'_> {
    /// The faults that trials come to. `may_be_called` has the answer for each codebox.
    pub fn branch_faults(&self, may_be_called: &[bool]) -> BranchFaults {
        let own: Vec<_> = (0..may_be_called.len())
            .filter(|&it| may_be_called[it] && !self.is_bundled[it])
            .collect();
        if !own.iter().any(|&index| self.codeboxes[index].may_fail) {
            return BranchFaults::default();
        }
        let helpers: HashSet<_> = (own.iter())
            .flat_map(|&caller| {
                let callees = self.codeboxes[caller].callees.iter();
                callees.map(|&callee| callee as usize).filter(move |&callee| callee != caller)
            })
            .collect();
        // Each box has a trial of its own, since one from the main box may never get as far.
        let first_trial = |&index: &usize| {
            let bottom = match self.is_module {
                false if index == 0 => Bottom::Nothing,
                true if !helpers.contains(&index) => Bottom::Arguments,
                _ => Bottom::Unknown,
            };
            let walk = Walk::new(self.program.starts[index]?);
            Some(Trial { walk, bottom, input: Input::Unread, choice: 0, is_promising: true })
        };
        let trials = Trials {
            analysis: self,
            choices: self.choices(),
            promising: own.iter().filter_map(first_trial).collect(),
            others: VecDeque::new(),
            is_visited: vec![false; self.program.cells.len()],
            steps_left: STEPS_IN_ALL + self.program.cells.len(),
            stops: HashSet::new(),
            found: BranchFaults::default(),
        };
        trials.run()
    }

    fn choices(&self) -> Vec<i64> {
        let cells = self.program.cells.iter();
        let quoted = cells.filter(|cell| self.reach(cell.offset as usize).as_text);
        let characters =
            LIKELY_INPUT.chars().chain(quoted.map(|cell| cell.character)).chain('\0'..='\x7F');
        let mut seen = HashSet::new();
        let codes = characters.filter(|&character| seen.insert(character)).map(|it| it as i64);
        std::iter::once(END_OF_INPUT).chain(codes).collect()
    }
}

impl Trials<'_> {
    fn run(mut self) -> BranchFaults {
        while self.steps_left > 0
            && !self.found.are_certain
            && self.found.faults.len() < MAX_FINDINGS
        {
            match [self.promising.pop_front(), self.others.pop_front()] {
                [None, None] => break,
                pair => pair.into_iter().flatten().for_each(|trial| self.take_turn(trial)),
            }
        }
        self.found
    }

    fn take_turn(&mut self, mut trial: Trial) {
        for _ in 0..STEPS_PER_TURN {
            self.spend(1);
            if trial.is_sure_to_fail(self.analysis) {
                return self.end(&trial, None);
            }
            match self.step(&mut trial) {
                Ok(()) => {}
                Err(Stop::UnknownTurn) => return,
                Err(stop) => return self.end(&trial, Some(stop)),
            }
        }
        let is_promising = std::mem::take(&mut trial.is_promising);
        self.queue(is_promising).push_back(trial);
    }

    fn step(&mut self, trial: &mut Trial) -> Result<(), Stop> {
        let program = self.analysis.program;
        let index = trial.walk.pointer.frame().index as usize;
        let is_new = !std::mem::replace(&mut self.is_visited[index], true);
        trial.is_promising |= is_new;
        match trial.walk.command(program) {
            Some(command) if trial.bottom == Bottom::Arguments && trial.lacks_operand(command) => {
                // A box may well rely on its caller not to pass a negative number.
                trial.choice = trial.choice.max(1);
                let argument = self.fork(trial);
                trial.walk.data.values.insert(0, Some(argument));
                Ok(())
            }
            Some(Command::Input) => {
                let code =
                    if trial.input == Input::Ended { END_OF_INPUT } else { self.fork(trial) };
                trial.input = if code == END_OF_INPUT { Input::Ended } else { Input::Open };
                trial.walk.data.values.push(Some(code));
                trial.walk.move_on()
            }
            Some(Command::Call(callee))
                if is_new && self.analysis.codeboxes[callee as usize].can_be_skipped() =>
            {
                // The call may take more steps than there are, so a copy goes on after it.
                let mut after = Trial { bottom: Bottom::Unknown, ..self.copy(trial) };
                if after.walk.skip_call().is_ok() {
                    self.others.push_back(after);
                }
                trial.walk.step(program)
            }
            _ => trial.walk.step(program),
        }
    }

    /// Gives the value that `trial` goes on with, and leaves a copy to try the next one.
    fn fork(&mut self, trial: &mut Trial) -> i64 {
        let choice = std::mem::take(&mut trial.choice);
        if choice + 1 < self.choices.len() {
            let next = Trial { choice: choice + 1, ..self.copy(trial) };
            self.queue(trial.is_promising).push_back(next);
        }
        trial.is_promising = false;
        self.choices[choice]
    }

    /// Notes that the run which `trial` stands for ends here. Without a `stop`, it fails for a reason
    /// that `check` does not report.
    fn end(&mut self, trial: &Trial, stop: Option<Stop>) {
        let pointer = trial.walk.pointer;
        if self.found.are_certain {
            return;
        }
        if trial.bottom == Bottom::Nothing && trial.input == Input::Unread {
            self.found = BranchFaults { faults: Vec::new(), are_certain: true };
            self.stops.clear();
        }
        let Some(stop) = stop else { return };
        let direction =
            (stop == Stop::LeftCodebox).then(|| [pointer.vx, pointer.vy].map(i64::signum));
        if !self.analysis.is_bundled[pointer.area.codebox as usize]
            && self.stops.insert((pointer.frame().index, direction))
        {
            self.found.faults.extend(self.analysis.fault(&trial.walk, stop));
        }
    }

    fn copy(&mut self, trial: &Trial) -> Trial {
        self.spend(trial.walk.size());
        trial.clone()
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    fn queue(&mut self, is_promising: bool) -> &mut VecDeque<Trial> {
        if is_promising { &mut self.promising } else { &mut self.others }
    }
}

impl Trial {
    fn lacks_operand(&self, command: Command) -> bool {
        self.walk.data.values.len() < command.operands()
    }

    /// Whether a run fails at the next step because of its values. A program may do that on purpose,
    /// and then needs no `@` after it.
    fn is_sure_to_fail(&self, analysis: &Analysis<'_>) -> bool {
        let top = self.walk.data.peek(0);
        let Some(command) = self.walk.command(analysis.program) else { return false };
        match command {
            _ if self.bottom == Bottom::Nothing && self.lacks_operand(command) => true,
            Command::FromVelocity => {
                self.bottom == Bottom::Nothing && self.walk.velocities.values.is_empty()
            }
            Command::Arithmetic(operation) => operation == Arithmetic::Divide && top == Some(0),
            Command::Output => {
                top.is_some_and(|code| encode_character(code, &mut [0; 4]).is_none())
            }
            Command::Nothing | Command::Digit(_) | Command::IsPositive | Command::Duplicate => {
                false
            }
            Command::Pop | Command::Swap | Command::ToVelocity | Command::Quote => false,
            Command::Input | Command::Debug => false,
            // The walk itself stops at the faults of these.
            Command::Call(_) | Command::Return | Command::Unknown | Command::Edge => false,
        }
    }
}
