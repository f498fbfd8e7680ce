// A worker. It holds one run, debugger or counter of cases at most, and does nothing until it is asked.

import { expose, transfer } from "comlink";

import { analyse, CaseCounter, compare, complete, Debugger, fixes } from "../../generated/esorun";
import { galleryTable, generateAll, help, initSync, judge } from "../../generated/esorun";
import { planTest, Run } from "../../generated/esorun";
import type { Command, RunLength, Job, OpenSuite, TestCase } from "../../generated/esorun";

const utf8 = new TextEncoder();
let run: Run;
let session: Debugger;
let counter: CaseCounter;

const api = {
  load(module: WebAssembly.Module) {
    initSync({ module });
  },

  analyse,
  fixes,
  help,
  complete,
  generateAll,
  planTest,
  judge,
  galleryTable,
  compare: (suite: OpenSuite, input: string) => compare(suite, utf8.encode(input)),

  startRun(job: Job, isCounted: boolean) {
    run = new Run(job, isCounted);
  },
  giveRun: (input: string, closed: boolean) => run.give(utf8.encode(input), closed),
  advance() {
    const progress = run.advance();
    return transfer(progress, [progress.output.buffer]);
  },
  profilesOfRun: () => run.profiles().files,

  startCounter(job: Job) {
    counter = new CaseCounter(job);
  },
  countFile: (job: Job) => counter.include(job),
  countCase: (job: Job, testCase: TestCase, runLength: RunLength) =>
    counter.start(job, testCase, runLength),
  advanceCounter: () => counter.advance(),
  profilesOfCases: () => counter.profiles().files,

  startDebugger(job: Job) {
    session = new Debugger(job);
  },
  addBreakpoints: (file: string, positions: number[]) =>
    session.addBreakpoints(file, Uint32Array.from(positions)),
  giveDebugger: (input: string, closed: boolean) => session.give(utf8.encode(input), closed),
  toggleBreakpoint: (file: string, position: number) => session.toggleBreakpoint(file, position),
  toggleLine: (file: string, from: number, to: number) => session.toggleLine(file, from, to),
  act: (command: Command, file: string) => session.act(command, file),
  outputOfDebugger: () => session.output(),
};

export type Api = typeof api;

expose(api);
