// Adding and changing test cases.

import { catalog, type TestCase } from "../engine/toolkit";
import { warn } from "../notice";
import { change, type Tab, workspace } from "./workspace";

export const BLANK_CASE: TestCase = {
  label: "",
  program: "",
  input: "",
  output: "",
  error: undefined,
  args: "",
};

export function titleOf({ label }: TestCase, index: number): string {
  return label.trim() || `case ${index + 1}`;
}

export function isFor({ program }: TestCase, tab: Tab): boolean {
  return program === "" || program === tab.name;
}

/** The cases of a challenge are the lesson's, and cannot be changed. */
export function areCasesFixed(): boolean {
  return workspace.value.lesson?.isChallenge ?? false;
}

/** Why the page cannot hold these cases, if it cannot. */
export function limitExceededBy(cases: TestCase[]): string | undefined {
  if (cases.length > catalog.maxCases) return `there can be ${catalog.maxCases} cases at most`;
  const utf8 = new TextEncoder();
  const texts = cases.flatMap((testCase) => Object.values(testCase) as (string | undefined)[]);
  if (texts.some((text) => utf8.encode(text).length > catalog.maxCaseText))
    return textLimitMessage();
  return undefined;
}

export function textLimitMessage(): string {
  return `each text of a case can have ${catalog.maxCaseText / 1024} KiB at most`;
}

/** Returns whether the cases were within the limits, and warns if they were not. */
function setCases(cases: TestCase[]): boolean {
  const problem = limitExceededBy(cases);
  if (problem) warn(`Nothing was changed: ${problem}.`);
  else change({ cases, task: "" });
  return problem === undefined;
}

export function addCase(testCase: TestCase): boolean {
  return setCases([...workspace.value.cases, testCase]);
}

export function changeCase(index: number, changes: Partial<TestCase>): boolean {
  const { cases } = workspace.value;
  return setCases(cases.map((old, at) => (at === index ? { ...old, ...changes } : old)));
}
