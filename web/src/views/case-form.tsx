// The fields of one test case.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { TestCase } from "../engine/toolkit";
import { changeCase } from "../workspace/cases";
import { workspace } from "../workspace/workspace";

type Field = HTMLInputElement | HTMLTextAreaElement;
type TextName = "label" | "input" | "output" | "error" | "args";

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
  const checkbox = (name: "output" | "error") => ({
    name: `expects-${name}`,
    checked: testCase[name] !== undefined,
    onChange({ currentTarget }: { currentTarget: HTMLInputElement }) {
      hiddenTexts[name] = testCase[name] ?? hiddenTexts[name];
      changeCase(index, { [name]: currentTarget.checked ? hiddenTexts[name] : undefined });
    },
  });

  const names = workspace.value.tabs.map(({ name }) => name);
  const isClosed = testCase.program !== "" && !names.includes(testCase.program);
  return (
    <div class="case-form" ref={form}>
      <label class="wide">
        Input
        <textarea rows={2} placeholder="None" {...textField("input")} />
      </label>
      <div class="wide">
        <label class="choice">
          <input type="checkbox" {...checkbox("output")} /> It must write exactly this output
        </label>
        {testCase.output !== undefined && (
          <textarea
            rows={2}
            aria-label="Expected output"
            placeholder="Nothing"
            {...textField("output")}
          />
        )}
      </div>
      <div class="wide">
        <label class="choice">
          <input type="checkbox" {...checkbox("error")} /> It must fail, with a message that
          contains this
        </label>
        {testCase.error !== undefined && (
          <textarea
            rows={1}
            aria-label="Expected error"
            placeholder="Any error"
            {...textField("error")}
          />
        )}
      </div>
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
