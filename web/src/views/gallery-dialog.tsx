// The gallery's table of tasks and languages. A row opens its task.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { Engine, Stopped } from "../engine/engine";
import { languageNamed, type ShownCell, type ShownTable } from "../engine/toolkit";
import { reason } from "../notice";
import { openTask } from "../work/current";
import { taskNamed } from "../workspace/workspace";
import { Dialog } from "./dialog";
import { Failure } from "./messages";

export function GalleryDialog({ onClose }: { onClose: () => void }) {
  const table = useSignal<ShownTable | undefined>(undefined);
  const failure = useSignal("");
  useEffect(() => {
    const engine = new Engine();
    void fillTable(engine);
    return () => engine.stop();
  }, []);

  async function fillTable(engine: Engine): Promise<void> {
    try {
      table.value = await engine.call((api) => api.galleryTable());
    } catch (error) {
      if (!(error instanceof Stopped)) failure.value = reason(error);
    }
    engine.stop();
  }

  function pick(name: string): void {
    openTask(name, "compare");
    onClose();
  }

  const waiting = failure.value ? "" : "Running every program on its cases…";
  return (
    <Dialog title="All tasks" onClose={onClose}>
      <p class={`gallery-verdict ${table.value?.tone ?? "faint"}`} role="status">
        {table.value?.verdict ?? waiting}
      </p>
      {failure.value && <Failure text={failure.value} />}
      {table.value && <Table table={table.value} onPick={pick} />}
      {table.value?.notes.map((note) => (
        <small key={note}>{note}</small>
      ))}
    </Dialog>
  );
}

function Table({ table, onPick }: { table: ShownTable; onPick: (task: string) => void }) {
  return (
    <table class="gallery">
      <thead>
        <tr>
          <th scope="col">task</th>
          {table.languages.map((name) => (
            <th key={name} scope="col" data-language={name}>
              {languageNamed(name).title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {table.tasks.map(({ label, cells }) => (
          // The whole row takes a click. Its button is for the keyboard, and its click ends up here too.
          <tr key={label} title={taskNamed(label)?.summary} onClick={() => onPick(label)}>
            <th scope="row">
              <button class="quiet">{label}</button>
            </th>
            <Cells cells={cells} />
          </tr>
        ))}
      </tbody>
      <tfoot>
        {table.rankings.map(({ label, cells }) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            <Cells cells={cells} />
          </tr>
        ))}
      </tfoot>
    </table>
  );
}

function Cells({ cells }: { cells: ShownCell[] }) {
  return cells.map(({ word, tone, figures }, index) => (
    <td key={index}>
      <div>
        <span class={`word ${tone}`}>{word}</span>
        {figures.map(({ measure, text, isBest }) => (
          <span key={measure} class="figure">
            {" "}
            <small>{measure}</small> {isBest ? <b>{text}</b> : text}
          </span>
        ))}
      </div>
    </td>
  ));
}
