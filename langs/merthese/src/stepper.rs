//! The definition of Merthese: one operator at a time.

use std::rc::Rc;

use esorun_common::engine::{Fault, Memory, Read, Run, Tracer};
use esorun_common::{Outcome, Span};

use crate::directive::Directive;
use crate::machine::{Merthese, Task};
use crate::operator::{DirectiveKind, Op, Takes, rot13, seek, taken_by};

pub const NEWLINE: &[u8] = if cfg!(windows) { b"\r\n" } else { b"\n" };
/// The memory counted for a task, with room for its entry among the calls.
const TASK_BYTES: usize = size_of::<Task>() + size_of::<u32>();
/// How many steps of the inner loop take as long as one step here, and as a directive.
const STEP_WORK: usize = 4;
const DIRECTIVE_WORK: usize = 1000;

/// What follows an operator.
enum Next {
    GoOn,
    /// The operator reads, and has to wait for input.
    Wait,
    /// The next operator in the code runs this many times.
    Repeat(u32),
    /// This code of a user's module runs.
    Call(Span),
}

impl Merthese {
    pub fn advance(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Outcome, Fault> {
        loop {
            // This is only a shortcut. Without it, every program would do the same, but more slowly.
            self.run_inner_loop(run, tracer)?;

            self.skip_to_next_step();
            let at_end = self.tasks.is_empty() && self.code.next == self.code.end;
            match (at_end, &self.directive) {
                (true, None) => return Ok(Outcome::Finished),
                _ if run.left == 0 => return Ok(Outcome::Paused),
                (true, Some(directive)) => {
                    tracer.step(run.left, || self.traced_step());
                    self.run_directive(directive.clone(), run)?;
                }
                (false, _) => {
                    tracer.step(run.left, || self.traced_step());
                    if !self.step(run, tracer)? {
                        return Ok(Outcome::NeedsInput);
                    }
                }
            }
            run.left -= 1;
        }
    }

    /// Moves past what is no step: ignored characters, and the ends of `run` code.
    pub fn skip_to_next_step(&mut self) {
        while let None | Some(Task::Return(_)) = self.tasks.last() {
            let rest = self.code.rest();
            self.code.next += rest.find(|c| self.modules.is_operator(c)).unwrap_or(rest.len());
            match self.tasks.last() {
                Some(&Task::Return(back)) if self.code.next == self.code.end => {
                    self.finish_task();
                    self.calls.pop();
                    self.enter(back);
                }
                _ => return,
            }
        }
    }

    /// Takes one step, and returns false if it must wait for input.
    fn step(&mut self, run: &mut Run<'_>, tracer: &mut impl Tracer) -> Result<bool, Fault> {
        run.charge(STEP_WORK);
        let task = self.tasks.last().copied().filter(|task| !matches!(task, Task::Return(_)));
        if let Some(Task::Turns { start, .. }) = task {
            self.code.next = start as usize;
        }
        let before = self.code.next;
        let random = self.random.clone();
        let (at, character) = match task {
            Some(Task::Chained { at, .. }) => (at, None),
            Some(Task::Character { at, character }) => (at, Some(character)),
            _ => ((self.code.base + before) as u32, self.code.take()),
        };
        let choices = character.and_then(|character| self.modules.choices.get(&character));
        let chain = choices.map(|choices| choices.chain.clone()).unwrap_or_default();
        let op = match (task, choices) {
            (Some(Task::Chained { op, .. }), _) => Some(op),
            (_, Some(choices)) if !choices.picks.is_empty() => {
                Some(self.random.pick(&choices.picks))
            }
            _ => None,
        };

        // The operator comes first, so that if it waits or fails, the machine still points at this step.
        let next = match op.map_or(Ok(Next::GoOn), |op| self.perform(op, run)) {
            stopped @ (Ok(Next::Wait) | Err(_)) => {
                self.code.next = before;
                self.random = random;
                return stopped.map(|_| false);
            }
            Ok(next) => next,
        };
        match self.tasks.last_mut().filter(|_| task.is_some()) {
            Some(Task::Turns { left: left @ 2.., .. }) => *left -= 1,
            Some(_) => self.finish_task(),
            None => {}
        }
        run.charge(chain.len());
        let chained =
            chain.into_iter().rev().try_for_each(|op| self.add_task(Task::Chained { at, op }));
        let scheduled = chained.and_then(|()| match next {
            Next::GoOn | Next::Wait => Ok(()),
            Next::Repeat(left) => self.add_task(Task::Turns { left, start: self.code.next as u32 }),
            Next::Call(code) => self.call_code(code, at, run),
        });
        if let Some(op @ (Op::Print(_) | Op::Run(_))) = op {
            tracer.call(|| self.traced_call(op, at, character));
        }
        // Memory can still run out here, when the machine already points past this step.
        scheduled.map(|()| true).map_err(|fault| self.placed(fault, at))
    }

    #[cold]
    fn placed(&self, fault: Fault, at: u32) -> Fault {
        let sources = &self.core.sources;
        fault.at(sources.place(sources.character(at as usize)))
    }

    /// What each operator does, in the order of the manual's table.
    fn perform(&mut self, op: Op, run: &mut Run<'_>) -> Result<Next, Fault> {
        match op {
            Op::Merth => run.write(b"merth")?,
            Op::Newline => run.write(NEWLINE)?,
            Op::Space => run.write(b" ")?,
            Op::Word => {
                for _ in 0..self.length() {
                    run.write(&[b'a' + self.random.below(26) as u8])?;
                }
            }
            Op::Seek => {
                let skipped = seek(self.code.rest().as_bytes());
                run.charge(skipped);
                self.code.next += skipped;
            }

            Op::WriteCharacter => run.write_character(self.accumulator)?,
            Op::Increment => self.add(1),
            Op::Reset => self.accumulator = 0,
            Op::WriteNumber => run.write_number(self.accumulator)?,

            Op::AddNext => {
                let code = self.code.take().map_or(0, |character| character as i64);
                self.add(code);
            }
            Op::Input => match run.read_character() {
                Read::Character(code) => self.accumulator = code,
                Read::End => self.accumulator = 0,
                Read::Wait => return Ok(Next::Wait),
            },
            Op::Nikky => run.write(b"nikky")?,
            Op::Loop => match self.code.take().map(u32::from) {
                Some(turns @ 1..) if self.code.next < self.code.end => {
                    return Ok(Next::Repeat(turns));
                }
                _ => drop(self.code.take()),
            },

            Op::Sequence => {
                let length = self.length();
                (0..length)
                    .try_for_each(|n| run.write_character(self.accumulator.wrapping_add(n)))?;
                let kept = self.random.pick(&[0, length]);
                self.add(kept);
            }
            Op::Punctuation => run.write(&[self.random.pick(b".,;:-!?'")])?,
            Op::Rot13 => run.write_character(rot13(self.accumulator))?,

            Op::Ashbad => run.write(b"ASHBAD IZ SMRT")?,

            Op::Print(text) => run.write(self.core.sources.text(text).as_bytes())?,
            Op::Run(code) => return Ok(Next::Call(code)),
        }
        Ok(Next::GoOn)
    }

    /// Starts the `code` of a user's module, for the operator at the offset `at`.
    fn call_code(&mut self, code: Span, at: u32, run: &mut Run<'_>) -> Result<(), Fault> {
        let rest = self.code.rest();
        let is_tail_call =
            matches!(self.tasks.last(), Some(Task::Return(_))) && rest.trim_start().is_empty();
        if !is_tail_call {
            self.add_task(Task::Return(Span::new(self.code.base + self.code.next, rest.len())))?;
            self.calls.push(at);
        }
        run.charge(code.range().len());
        self.enter(code);
        Ok(())
    }

    fn run_directive(&mut self, directive: Directive, run: &mut Run<'_>) -> Result<(), Fault> {
        let base = self.code.base;
        let source = Rc::clone(&self.code.source);
        run.charge(DIRECTIVE_WORK);
        directive.apply(base, &source, &mut self.modules)?;
        if directive.kind == DirectiveKind::Nikky {
            self.add_random_line((base + directive.line.start) as u32, run)?;
        }
        self.core.exited = directive.kind == DirectiveKind::Exit;
        self.resume_program(if self.core.exited {
            source.text().len()
        } else {
            directive.end(&source)
        });
        Ok(())
    }

    fn add_random_line(&mut self, at: u32, run: &mut Run<'_>) -> Result<(), Fault> {
        let stands_alone = |&character: &char| taken_by(character).all(|it| it == Takes::Nothing);
        let usable: Vec<char> = self.modules.choices.keys().copied().filter(stands_alone).collect();
        run.charge(usable.len());
        let length = if usable.is_empty() { 0 } else { 1 + self.random.below(13) };
        let line: String = (0..length).map(|_| self.random.pick(&usable)).collect();
        run.notice(format!("nikky: {line}"));
        line.chars()
            .rev()
            .try_for_each(|character| self.add_task(Task::Character { at, character }))
    }

    /// A random length, which the language defines as a uniform number in [0, 13.4), rounded down.
    /// That range is 67 fifths, of which the last two give 13.
    fn length(&mut self) -> i64 {
        self.random.below(67) as i64 / 5
    }

    fn add(&mut self, amount: i64) {
        self.accumulator = self.accumulator.wrapping_add(amount);
    }

    fn add_task(&mut self, task: Task) -> Result<(), Fault> {
        self.core.memory.claim(TASK_BYTES)?;
        self.tasks.try_reserve(1).map_err(|_| Memory::refused())?;
        self.tasks.push(task);
        Ok(())
    }

    fn finish_task(&mut self) {
        self.tasks.pop();
        self.core.memory.release(TASK_BYTES);
    }

    pub fn drop_tasks(&mut self) {
        self.core.memory.release(self.tasks.len() * TASK_BYTES);
        self.tasks.clear();
        self.calls.clear();
    }
}
