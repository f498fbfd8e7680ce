// From a text to a program in each language that writes it.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

import { Engine, Stopped } from "../engine/engine";
import { reason } from "../notice";
import { work } from "../work/current";
import { activeTab, BLANK, tabOf } from "../workspace/workspace";
import { Dialog } from "./dialog";

/** The text outlasts the dialog, so that it can be changed and tried again. */
let lastText = "Hello, world!";

export function GenerateDialog({ onClose }: { onClose: () => void }) {
  const remark = useSignal("");
  /** The worker, while it is at work. */
  const engine = useSignal<Engine | undefined>(undefined);
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    area.current?.focus();
    area.current?.select();
    return () => engine.value?.stop();
  }, []);

  async function generate(): Promise<void> {
    if (engine.value) return;
    const worker = (engine.value = new Engine());
    remark.value = "Generating…";
    try {
      const { files } = await worker.call((api) => api.generateAll(lastText));
      const same = files.findIndex(({ language }) => language === activeTab.value.language);
      const active = Math.max(same, 0);
      work.open({ ...BLANK, mode: "compare", tabs: files.map(tabOf), active });
      onClose();
    } catch (error) {
      if (!(error instanceof Stopped)) remark.value = `Nothing was generated: ${reason(error)}.`;
    }
    worker.stop();
    engine.value = undefined;
  }

  return (
    <Dialog title="Generate" onClose={onClose}>
      <p>Each language gets a short program that writes your text. They open side by side.</p>
      <section class="field">
        <div>
          <label for="text">Text</label>
          <small role="status">{remark}</small>
          <button disabled={engine.value !== undefined} onClick={() => void generate()}>
            Generate
          </button>
        </div>
        <textarea
          id="text"
          ref={area}
          rows={8}
          spellcheck={false}
          defaultValue={lastText}
          onInput={({ currentTarget }) => (lastText = currentTarget.value)}
          onKeyDown={({ key, ctrlKey, metaKey }) => {
            if (key === "Enter" && (ctrlKey || metaKey)) void generate();
          }}
        />
      </section>
    </Dialog>
  );
}
