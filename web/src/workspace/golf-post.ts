// The texts that share a workspace.

import { isSnippet, languageNamed } from "../engine/toolkit";
import { isFor } from "./cases";
import { addressWith, writeLink } from "./link";
import type { Tab, Workspace } from "./workspace";

export function byteCount(code: string): string {
  const bytes = new TextEncoder().encode(code).length;
  return bytes === 1 ? "1 byte" : `${bytes} bytes`;
}

export async function addressOf(workspace: Workspace): Promise<string> {
  return addressWith(await writeLink(workspace));
}

/** `tab` without what would mislead in a post: blanks at its end, which no reader can see or needs. */
function trimmed(tab: Tab): Tab {
  let end = tab.code.length;
  while (end > 0 && " \t\n".includes(tab.code.charAt(end - 1))) end--;
  // `-e` makes no difference to a program that has a codebox.
  const options = tab.options.filter((option) => option !== "-e" || isSnippet(tab));
  return { ...tab, code: tab.code.slice(0, end), options };
}

/** Markdown for a code-golf answer. Its link holds only `answer` and the tabs that are named in `imports`. */
export async function golfPost(
  workspace: Workspace,
  answer: Tab,
  imports: string[],
): Promise<string> {
  const modules = workspace.tabs.filter(
    (other) => other !== answer && imports.includes(other.name),
  );
  const tab = trimmed(answer);
  const address = await addressOf({
    ...workspace,
    mode: "run",
    tabs: [tab, ...modules],
    active: 0,
    cases: workspace.cases.filter((testCase) => isFor(testCase, tab)),
    task: "",
  });
  const options = tab.options.length > 0 ? ` \`${tab.options.join(" ")}\`` : "";
  // A fence that is longer than any run of backticks in the code cannot be closed by it.
  const longest = (tab.code.match(/`+/g) ?? []).reduce(
    (most, run) => Math.max(most, run.length),
    2,
  );
  const fence = "`".repeat(longest + 1);
  return [
    `# ${languageNamed(tab.language).title}${options}, ${byteCount(tab.code)}`,
    `${fence}\n${tab.code}\n${fence}`,
    `[Try it in esorun](${address})\n`,
  ].join("\n\n");
}
