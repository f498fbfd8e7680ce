// The fields of one test case.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { TestCase } from "../engine/toolkit";
import { changeCase } from "../workspace/cases";
import { workspace } from "../workspace/workspace";

type Field = HTMLInputElement | HTMLTextAreaElement;
type TextName = "label" | "input" | "output" | "error" | "args";

/** The words beside each checkbox, and the attributes of the text field that it shows. */
const EXPECTATIONS = {
  output: {
    choice: "It must write exactly this output",
    rows: 2,
    "aria-label": "Expected output",
    placeholder: "Nothing",
  },
  error: {
    choice: "It must fail, with a message that contains this",
    rows: 1,
    "aria-label": "Expected error",
    placeholder: "Any error but a limit",
  },
};

export function CaseForm({ testCase, index }: { testCase: TestCase; index: number }) {
  const form = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    form.current?.querySelector("textarea")?.focus({ preventScroll: true });
    form.current?.parentElement?.scrollIntoView({ block: "nearest" });
  }, []);
  /** The texts of the expectations that were switched off, for when they are switched on again. */
  const hiddenTexts = useRef({ output: "", error: "" }).current;

  const textField = (name: TextName) => ({
    name,
    value: testCase[name] ?? "",
    autocapitalize: "off" as const,
    spellcheck: false,
    onInput({ currentTarget }: { currentTarget: Field }) {
      const isTaken = changeCase(index, { [name]: currentTarget.value });
      if (!isTaken) currentTarget.value = testCase[name] ?? "";
    },
  });
  function expectationField(name: keyof typeof EXPECTATIONS) {
    const { choice, ...textarea } = EXPECTATIONS[name];
    const toggle = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
      hiddenTexts[name] = testCase[name] ?? hiddenTexts[name];
      changeCase(index, { [name]: currentTarget.checked ? hiddenTexts[name] : undefined });
    };
    const isExpected = testCase[name] !== undefined;
    return (
      <div class="wide">
        <label class="choice">
          <input type="checkbox" name={`expects-${name}`} checked={isExpected} onChange={toggle} />{" "}
          {choice}
        </label>
        {isExpected && <textarea {...textarea} {...textField(name)} />}
      </div>
    );
  }

  const names = workspace.value.tabs.map(({ name }) => name);
  const isClosed = testCase.program !== "" && !names.includes(testCase.program);
  return (
    <div class="case-form" ref={form}>
      <label class="wide">
        Input
        <textarea rows={2} placeholder="None" {...textField("input")} />
      </label>
      {expectationField("output")}
      {expectationField("error")}
      <label>
        Name
        <input placeholder={`case ${index + 1}`} {...textField("label")} />
      </label>
      <label>
        For
        <select
          name="program"
          value={testCase.program}
          onChange={({ currentTarget }) => changeCase(index, { program: currentTarget.value })}
        >
          <option value="">every program</option>
          {names.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
          {isClosed && (
            <option value={testCase.program}>{testCase.program}, which is closed</option>
          )}
        </select>
      </label>
      <label>
        Options
        <input placeholder="as in .args" {...textField("args")} />
      </label>
    </div>
  );
}
