import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { Icon } from "./icon";

/** Milliseconds for which the button says how it went. */
const REPORT_TIME = 2000;

interface Props {
  /** What is copied, for those who cannot see where the button stands. */
  what: string;
  isEmpty: boolean;
  text: () => string | Promise<string>;
}

export function CopyButton({ what, isEmpty, text }: Props) {
  const report = useSignal<string | undefined>(undefined);
  useEffect(() => {
    const timer = setTimeout(() => (report.value = undefined), REPORT_TIME);
    return () => clearTimeout(timer);
  }, [report.value]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(await text());
      report.value = "Copied";
    } catch {
      report.value = "The browser would not copy it";
    }
  }

  return (
    <button
      class="quiet copy"
      aria-label={report.value ?? `Copy ${what}`}
      aria-live="polite"
      disabled={isEmpty}
      onClick={() => void copy()}
    >
      <Icon name="copy" /> {report.value ?? <span class="if-wide">Copy</span>}
    </button>
  );
}
