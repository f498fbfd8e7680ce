// One program: its options, its editor, and what the toolkit has to say about it.

import { useState } from "preact/hooks";

import { analyses } from "../activities/analysis";
import { profileOf } from "../activities/current";
import { languageNamed } from "../engine/toolkit";
import type { Tab } from "../workspace/workspace";
import { Editor } from "./editor";
import { FileBar } from "./file-bar";
import { Findings } from "./findings";
import { GridTools } from "./grid-tools";
import { ProfileLegend } from "./profile";
import { useFindings } from "./use-findings";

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
  const { hasGrid } = languageNamed(tab.language);
  const profile = profileOf(tab);
  return (
    <article
      class={isActive ? "file-pane active" : "file-pane"}
      hidden={!isVisible}
      data-language={tab.language}
      onFocusIn={onFocus}
    >
      <FileBar tab={tab} cursor={cursor} fixed={analysis?.fixedSwitches ?? []} />
      <Editor tab={tab} analysis={analysis} findings={findings} onCursor={setCursor} />
      <Findings tab={tab} analysis={findings} />
      {profile && <ProfileLegend tab={tab} profile={profile} />}
      {hasGrid && !profile && <GridTools tab={tab} palette={analysis?.palette ?? []} />}
    </article>
  );
}
