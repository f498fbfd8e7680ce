// The link and the code-golf post, ready to copy.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import { programToRun } from "../activities/current";
import { reason } from "../notice";
import { addressOf, golfPost } from "../workspace/golf-post";
import { addressWith, lessonLink } from "../workspace/link";
import { writeAddress } from "../work/current";
import { workspace } from "../workspace/workspace";
import { Dialog } from "./dialog";

export function ShareDialog({ onClose }: { onClose: () => void }) {
  const { lesson } = workspace.value;
  useEffect(writeAddress, []);
  return (
    <Dialog title="Share" onClose={onClose}>
      <p>
        A link holds the programs, their options, the input, the seed and the cases. No server keeps
        them.
      </p>
      {lesson && (
        <Copyable
          id="lesson-link"
          title="Link to this lesson"
          rows={1}
          make={() => Promise.resolve(addressWith(lessonLink(lesson.id)))}
        />
      )}
      <Copyable id="link" title="Link" rows={3} make={() => addressOf(workspace.value)} />
      <Copyable
        id="post"
        title="Code-golf post"
        rows={9}
        make={() => golfPost(workspace.value, programToRun())}
      />
    </Dialog>
  );
}

interface CopyableProps {
  id: string;
  title: string;
  rows: number;
  make: () => Promise<string>;
}

function Copyable({ id, title, rows, make }: CopyableProps) {
  const text = useSignal("");
  const remark = useSignal("");
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    make().then(
      (made) => (text.value = made),
      (error: unknown) => (remark.value = `No link can be made: ${reason(error)}.`),
    );
  }, []);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text.value);
      remark.value = "Copied.";
    } catch {
      area.current?.select();
      remark.value = "The browser would not copy it, so it is selected.";
    }
  }

  return (
    <section class="field">
      <div>
        <label for={id}>{title}</label>
        <small role="status">{remark}</small>
        <button aria-label={`Copy ${title}`} disabled={!text.value} onClick={() => void copy()}>
          Copy
        </button>
      </div>
      <textarea id={id} ref={area} rows={rows} readOnly value={text.value} />
    </section>
  );
}
