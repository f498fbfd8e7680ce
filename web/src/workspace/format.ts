// Version 1 of the stored form of a workspace, which links and drafts share.
//
// Whatever a release has written must open in every later one. `docs/playground.md` has the format.

import { catalog, normalise, type TestCase } from "../engine/toolkit";
import { limitExceededBy } from "./cases";
import { freeName, MAX_NAME, MODES, type Tab, tabOf, taskNamed } from "./workspace";
import type { Workspace } from "./workspace";

export function pack({ mode, tabs, active, input, seed, cases, task, lesson }: Workspace): object {
  const programs = tabs.map(({ name, language, code, options }) => ({
    name,
    lang: language,
    code,
    options,
  }));
  // JSON leaves out a field that is undefined.
  const someCases = cases.length > 0 ? cases : undefined;
  return { mode, programs, active, input, seed, task, cases: someCases, lesson };
}

/** It throws if `packed` is anything else than `pack` could have made. */
export function unpack(packed: unknown): Workspace {
  const programs = listOf(field(packed, "programs"), "programs");
  if (programs.length < 1 || programs.length > catalog.maxPrograms) {
    throw new Error(`it must hold from 1 to ${catalog.maxPrograms} programs`);
  }
  const tabs: Tab[] = [];
  for (const program of programs) {
    const options = [...new Set(listOf(field(program, "options"), "options"))];
    const file = normalise({
      name: freeName(text(program, "name").slice(0, MAX_NAME), tabs),
      language: text(program, "lang"),
      code: text(program, "code"),
      options: options.map((option) => textOf(option, "options")),
    });
    tabs.push(tabOf(file));
  }
  const mode = MODES.find((mode) => mode === field(packed, "mode"));
  if (mode === undefined) throw wrong("mode");
  const active = [...tabs.keys()].find((index) => index === field(packed, "active"));
  if (active === undefined) throw wrong("active");
  const [input, seed, task] = [text(packed, "input"), text(packed, "seed"), text(packed, "task")];
  const cases = unpackCases(field(packed, "cases")) ?? taskNamed(task)?.cases ?? [];
  return { mode, tabs, active, input, seed, cases, task, lesson: unpackLesson(packed) };
}

function unpackCases(packed: unknown): TestCase[] | undefined {
  if (packed === undefined) return undefined;
  const cases = listOf(packed, "cases").map((one) => {
    if (typeof one !== "object" || one === null) throw wrong("cases");
    const optional = (name: string) =>
      field(one, name) === undefined ? undefined : text(one, name);
    return {
      label: optional("label") ?? "",
      program: optional("program") ?? "",
      input: optional("input") ?? "",
      output: optional("output"),
      error: optional("error"),
      args: optional("args") ?? "",
    };
  });
  const problem = limitExceededBy(cases);
  if (problem) throw new Error(problem);
  return cases;
}

export function unpackLesson(packed: unknown): Workspace["lesson"] {
  const lesson = field(packed, "lesson");
  const id = field(lesson, "id");
  if (typeof id !== "string") return undefined;
  return { id, isChallenge: field(lesson, "isChallenge") === true };
}

export function field(record: unknown, name: string): unknown {
  if (typeof record !== "object" || record === null) return undefined;
  return (record as Record<string, unknown>)[name];
}

function text(record: unknown, name: string): string {
  return textOf(field(record, name), name);
}

function textOf(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrong(name);
  return value;
}

function listOf(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw wrong(name);
  return value;
}

function wrong(name: string): Error {
  return new Error(`its field \`${name}\` is missing or wrong`);
}
