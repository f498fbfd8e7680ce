// What the toolkit finds in a program, with a button for each fix.

import { useEffect, useState } from "preact/hooks";

import { type Analysed, fixesFor, type FixesFound } from "../activities/analysis";
import type { Message, QuickFix } from "../engine/toolkit";
import { changeTab, type Tab, workspace } from "../workspace/workspace";
import { inEditor } from "./editors";
import { Messages } from "./messages";

const LISTED = 20;

export function Findings({ tab, analysis }: { tab: Tab; analysis: Analysed | undefined }) {
  const findings = analysis?.findings ?? [];
  const fixes = useFixes(tab, analysis);
  const buttonsFor = ({ place }: Message) =>
    fixes
      .filter((fix) => fix.place === place)
      .map((fix) => (
        <button key={fix.title} class="fix" onClick={() => apply(tab, fix)}>
          {fix.title}
        </button>
      ));
  return (
    <div class="findings">
      <Messages
        tabs={workspace.value.tabs}
        messages={findings.slice(0, LISTED)}
        more={findings.length - LISTED}
        buttonsFor={buttonsFor}
      />
    </div>
  );
}

/** A fix has positions, so it is offered only for the text that it was worked out for. */
function useFixes(tab: Tab, analysis: Analysed | undefined): QuickFix[] {
  const [found, setFound] = useState<FixesFound>();
  const isCurrent = analysis?.code === tab.code;
  useEffect(() => {
    if (!isCurrent || analysis.findings.length === 0) return;
    void fixesFor(tab.id, LISTED).then(setFound);
  }, [analysis, isCurrent]);
  return found?.code === tab.code ? found.fixes : [];
}

function apply(tab: Tab, { changes, switch: wanted }: QuickFix): void {
  if (wanted) changeTab(tab.id, { options: [...new Set([...tab.options, wanted])] });
  inEditor(tab.id, (view) => view.dispatch({ changes }));
}
