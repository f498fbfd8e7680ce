// The list of test cases, in which one at a time is open for editing.

import { useState } from "preact/hooks";

import { catalog, type TestCase } from "../engine/toolkit";
import { addCase, areCasesFixed, BLANK_CASE, titleOf } from "../workspace/cases";
import { saveSuite } from "../workspace/files";
import { work } from "../work/current";
import { change, workspace } from "../workspace/workspace";
import { CaseForm } from "./case-form";
import { Icon } from "./icon";
import { SeedField } from "./seed-field";

/** Characters of a text that stand in the list. */
const PREVIEW_LENGTH = 60;

function preview(text: string): string {
  const start = text.slice(0, PREVIEW_LENGTH);
  return JSON.stringify(start) + (start === text ? "" : "…");
}

function summaryOf({ input, output, error }: TestCase): string {
  const expected = [
    ...(output === undefined ? [] : [preview(output)]),
    ...(error === undefined ? [] : ["an error"]),
  ];
  return `${input === "" ? "no input" : preview(input)} → ${expected.join(", ") || "nothing yet"}`;
}

function removeCase(testCase: TestCase, index: number): void {
  const rest = { ...workspace.value, cases: workspace.value.cases.toSpliced(index, 1), task: "" };
  const hasText = Object.values(testCase).some(Boolean);
  if (hasText) work.drop(`Removed ${titleOf(testCase, index)}.`, rest);
  else change(rest);
}

export function CasesPane() {
  const { cases } = workspace.value;
  const isFixed = areCasesFixed();
  const [edited, setEdited] = useState<number | undefined>(undefined);

  function add(): void {
    if (addCase({ ...BLANK_CASE })) setEdited(cases.length);
  }

  function remove(testCase: TestCase, index: number): void {
    removeCase(testCase, index);
    setEdited(undefined);
    document.getElementById("add-case")?.focus();
  }

  return (
    <section class="cases" aria-label="Cases">
      <div class="bar">
        <h2>Cases</h2>
        <button id="add-case" hidden={isFixed} onClick={add}>
          <Icon name="plus" /> Add case
        </button>
        <button
          class="quiet"
          title="Save the programs and cases for esorun test"
          onClick={saveSuite}
        >
          <Icon name="save" /> Save suite
        </button>
        {!isFixed && <SeedField />}
      </div>
      <div class="list">
        <ul>
          {cases.map((testCase, index) => (
            <li key={index}>
              <div class="case-title">
                <b>{titleOf(testCase, index)}</b>
                <code>{summaryOf(testCase)}</code>
                <button
                  class="quiet"
                  hidden={isFixed}
                  aria-label={`${index === edited ? "Done with" : "Edit"} ${titleOf(testCase, index)}`}
                  aria-expanded={index === edited}
                  onClick={() => setEdited(index === edited ? undefined : index)}
                >
                  {index === edited ? "Done" : "Edit"}
                </button>
                <button
                  class="quiet"
                  hidden={isFixed}
                  aria-label={`Remove ${titleOf(testCase, index)}`}
                  onClick={() => remove(testCase, index)}
                >
                  <Icon name="close" />
                </button>
              </div>
              {index === edited && <CaseForm testCase={testCase} index={index} />}
            </li>
          ))}
        </ul>
        <small hidden={isFixed}>
          A case is an input, and the output or error that a program must give for it. There can be{" "}
          {catalog.maxCases}, with {catalog.maxCaseText / 1024} KiB in each text. A program has{" "}
          {catalog.caseSeconds} s for each.
        </small>
      </div>
    </section>
  );
}
