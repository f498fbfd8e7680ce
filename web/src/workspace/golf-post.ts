// The texts that share a workspace.

import { importsOf, isSnippet, languageNamed } from "../engine/toolkit";
import { isFor } from "./cases";
import { addressWith, writeLink } from "./link";
import { jobOf, type Tab, type Workspace } from "./workspace";

export function byteCount(code: string): string {
  const bytes = new TextEncoder().encode(code).length;
  return bytes === 1 ? "1 byte" : `${bytes} bytes`;
}

export async function addressOf(workspace: Workspace): Promise<string> {
  return addressWith(await writeLink({ workspace }));
}

/** `tab` without what would mislead in a post: blanks at its end, which no reader can see or needs. */
function trimmed(tab: Tab): Tab {
  let end = tab.code.length;
  while (end > 0 && " \t\n".includes(tab.code.charAt(end - 1))) end--;
  // `-e` makes no difference to a program that has a codebox.
  const options = tab.options.filter((option) => option !== "-e" || isSnippet(tab));
  return { ...tab, code: tab.code.slice(0, end), options };
}

/** `text` with nothing in it that Markdown would take for markup. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|$]/g, "\\$&").replace(/\s/g, " ");
}

/** A fence that is longer than any run of backticks in the code cannot be closed by it. */
function fenced(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${code}\n${fence}`;
}

/** Markdown for a code-golf answer: the program at `index`, and the modules that it imports. */
export async function golfPost(workspace: Workspace, index: number): Promise<string> {
  const imports = importsOf({ ...jobOf(workspace), active: index, seed: "" });
  const modules = workspace.tabs.filter(({ name }) => imports.includes(name)).map(trimmed);
  const tab = trimmed(workspace.tabs[index] as Tab);
  const tabs = [tab, ...modules];
  const address = await addressOf({
    ...workspace,
    mode: "run",
    tabs,
    active: 0,
    cases: workspace.cases.filter((testCase) => isFor(testCase, tab)),
    task: "",
  });
  const options = [
    ...tab.options,
    ...(/^\d+$/.test(workspace.seed) ? [`--seed ${workspace.seed}`] : []),
  ];
  const flags = options.length > 0 ? ` \`${options.join(" ")}\`` : "";
  const size = byteCount(tabs.map(({ code }) => code).join(""));
  return [
    `# ${languageNamed(tab.language).title}${flags}, ${size}`,
    fenced(tab.code),
    ...modules.map(({ name, code }) => `With the module ${escaped(name)}:\n\n${fenced(code)}`),
    `[Try it in esorun](${address})\n`,
  ].join("\n\n");
}
