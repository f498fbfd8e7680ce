// What the playground is, what its modes do, and its keys.

import { catalog } from "../engine/toolkit";
import { Dialog } from "./dialog";
import { CONTROLS } from "./watch-controls";

type Rows = [term: string, meaning: string][];

const MODES: Rows = [
  ["Run", "runs the program in the open tab."],
  ["Compare", "runs all programs on one input, and measures them side by side."],
  ["Test", "runs all programs on all of your cases, and shows which pass."],
  ["Watch", "goes through a run step by step, forward and back."],
];

const KEYS: Record<string, Rows> = {
  Keys: [
    ["Ctrl-Enter", "run, compare, test or watch again"],
    ["Esc", "stop"],
    ["Ctrl-S", "save the open tab as a file"],
    ["Ctrl-Space", "list the commands, in the editor"],
  ],
  "Keys in Watch, outside a field for text": [
    ["p", "play or pause"],
    ...CONTROLS.map(({ key, title }): Rows[number] => [key, title.toLowerCase()]),
    ["F9", "breakpoint at the cursor, in the editor"],
  ],
  "Keys in a Merriment codebox": [
    ["Alt and an arrow", "turn the direction of typing"],
    ["Backspace", "go back one cell, and blank it"],
    ["Enter", "add a row"],
    ["Shift and arrows", "select a rectangle, to cut, copy or delete"],
  ],
};

function Terms({ rows }: { rows: Rows }) {
  return (
    <dl class="terms">
      {rows.map(([term, meaning]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

export function HelpDialog({ onClose }: { onClose: () => void }) {
  const languages: Rows = catalog.languages.map(({ title, model, author }) => [
    title,
    `By ${author}: ${model}.`,
  ]);
  return (
    <Dialog title="Help" onClose={onClose}>
      <p>
        esorun runs four esoteric programming languages, which were made for fun and for the puzzle
        of it. <b>Learn</b> teaches them from nothing, and <b>Reference</b> lists their commands.
      </p>
      <Terms rows={languages} />
      <h3>The buttons above the results</h3>
      <Terms rows={MODES} />
      {Object.entries(KEYS).map(([where, rows]) => (
        <section key={where} class="keys">
          <h3>{where}</h3>
          <Terms rows={rows} />
        </section>
      ))}
      <small>
        On a Mac, Cmd stands for Ctrl in Ctrl-Enter and Ctrl-S. Programs never leave your browser.{" "}
        <a href="licences.txt">Licences</a>
      </small>
    </Dialog>
  );
}
