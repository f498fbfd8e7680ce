// One program: its options, its editor, and what the toolkit has to say about it.

import { useEffect, useState } from "preact/hooks";

import { analyses, helpAt } from "../activities/analysis";
import { Explanation } from "../editor/hover-and-completion";
import { type Entry, languageNamed } from "../engine/toolkit";
import { byteCount } from "../workspace/golf-post";
import type { Tab } from "../workspace/workspace";
import { Editor } from "./editor";
import { Findings } from "./findings";
import { GridTools } from "./grid-tools";
import { Options } from "./options";
import { ProfileLegend } from "./profile";
import { useFindings } from "./use-findings";

/** Milliseconds that the cursor rests before its line of help is fetched. */
const HELP_DELAY = 100;

interface Props {
  tab: Tab;
  isActive: boolean;
  isVisible: boolean;
  onFocus: () => void;
}

export function Program({ tab, isActive, isVisible, onFocus }: Props) {
  const [cursor, setCursor] = useState<number | undefined>(undefined);
  const analysis = analyses.value.get(tab.id);
  const findings = useFindings(analysis);
  const language = languageNamed(tab.language);
  return (
    <article
      class={isActive ? "file-pane active" : "file-pane"}
      hidden={!isVisible}
      data-language={tab.language}
      onFocusIn={onFocus}
    >
      <Options tab={tab} fixed={analysis?.fixedSwitches ?? []} />
      <Editor tab={tab} analysis={analysis} findings={findings} onCursor={setCursor} />
      <ProfileLegend tab={tab} />
      <Findings tab={tab} analysis={findings} />
      {language.hasGrid && <GridTools tab={tab} palette={language.palette} />}
      <div class="status">
        <HelpLine tab={tab} cursor={cursor} />
        <span class="bytes">{byteCount(tab.code)}</span>
      </div>
    </article>
  );
}

/** What hovering would show, for those who have no mouse. */
function HelpLine({ tab, cursor }: { tab: Tab; cursor: number | undefined }) {
  const [entry, setEntry] = useState<Entry | undefined>(undefined);
  useEffect(() => {
    if (cursor === undefined) return undefined;
    const fetchHelp = async () => {
      const help =
        (await helpAt(tab.id, cursor)) ?? (await helpAt(tab.id, Math.max(cursor - 1, 0)));
      setEntry(help?.entries[0]);
    };
    const timer = setTimeout(() => void fetchHelp(), HELP_DELAY);
    return () => clearTimeout(timer);
  }, [tab, cursor]);
  return <span class="help">{entry && <Explanation entry={entry} />}</span>;
}
