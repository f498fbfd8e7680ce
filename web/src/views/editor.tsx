// Ties one CodeMirror editor to its tab. The editor owns the text, and the workspace follows it.

import { EditorView, placeholder, type ViewUpdate } from "@codemirror/view";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { type Analysed, completeAt, helpAt } from "../activities/analysis";
import { activity, profileOf, showsProfiles } from "../activities/current";
import { Run } from "../activities/run";
import { breakpoints, Watch } from "../activities/watch";
import { showColours } from "../editor/colours";
import { showFindings } from "../editor/findings";
import { codeOf, gridMode, refusalIn } from "../editor/grid";
import { oneCellEach } from "../editor/grid/cell-width";
import { showScene } from "../editor/debugger-marks";
import { roomForPaths, showProfile } from "../editor/profile-marks";
import { createEditor, type Host, settings } from "../editor/setup";
import { languageNamed, type Message } from "../engine/toolkit";
import { warn } from "../notice";
import { changeTab, isBlank, type Tab } from "../workspace/workspace";
import { editors, overwrites } from "./editors";

interface Props {
  tab: Tab;
  analysis: Analysed | undefined;
  findings: Analysed | undefined;
  onCursor: (position: number) => void;
}

/** The name under which the activity has this very text, if it has. */
function nameInActivity(id: number, code: string): string | undefined {
  return activity.value?.workspace.tabs.find((tab) => tab.id === id && tab.code === code)?.name;
}

/** The Watch whose scene is about this very text. */
function watchOf(id: number, code: string): Watch | undefined {
  const [current, name] = [activity.value, nameInActivity(id, code)];
  const isIt = current instanceof Watch && name && current.scene.value?.file === name;
  return isIt ? current : undefined;
}

/** What the last run said, if it had this very text. */
function runMessages(tab: Tab): Message[] | undefined {
  const current = activity.value;
  const isIt = current instanceof Run && nameInActivity(tab.id, tab.code) === tab.name;
  return isIt && !isBlank(tab) ? current.shown.value.messages : undefined;
}

function hostFor(id: number, onCursor: Props["onCursor"]): Host {
  const watch = () => watchOf(id, editors.get(id)?.state.doc.toString() ?? "");
  return {
    help: (position) => helpAt(id, position),
    complete: (position, asked) => completeAt(id, position, asked),
    toggleBreakpoint: (position) => watch()?.toggleBreakpoint(position),
    toggleLine: (from, to) => watch()?.toggleLine(from, to),
    update({ state, changes, docChanged, selectionSet, transactions }: ViewUpdate) {
      const refusal = transactions.map(refusalIn).find((refusal) => refusal !== undefined);
      if (refusal) warn(`Nothing was changed: ${refusal}. Turn Overwrite off to edit it as text.`);
      if (docChanged) {
        breakpoints.set(id, breakpoints.get(id)?.map((at) => changes.mapPos(at, 1)) ?? []);
        changeTab(id, { code: codeOf(state) });
      }
      if (docChanged || selectionSet) onCursor(state.selection.main.head);
    },
  };
}

export function Editor({ tab, analysis, findings, onCursor }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useMemo(() => createEditor(tab.code, hostFor(tab.id, onCursor)), []);
  // Positions are valid only in the text that they were worked out for.
  const isCurrent = (code: string | undefined) => code === view.state.doc.toString();

  useLayoutEffect(() => {
    parent.current?.append(view.dom);
    editors.set(tab.id, view);
    return () => {
      editors.delete(tab.id);
      breakpoints.delete(tab.id);
      view.destroy();
    };
  }, []);

  // This holds through edits, which hide the profile, so that the grid does not move under the cursor.
  const hasRoomForPaths = showsProfiles.value && languageNamed(tab.language).hasGrid;
  useLayoutEffect(() => {
    const { name, title, hasGrid } = languageNamed(tab.language);
    const extensions = [
      hasGrid
        ? [gridMode.of({ language: name, overwrites: overwrites.value }), oneCellEach]
        : EditorView.lineWrapping,
      hasRoomForPaths ? roomForPaths : [],
      placeholder(hasGrid ? "Press New box to begin." : `Write ${title} here.`),
      // Without `tabindex`, accessibility checkers take the editor for a region that keys cannot scroll.
      EditorView.contentAttributes.of({ "aria-label": `${tab.name}, in ${title}`, tabindex: "0" }),
    ];
    view.dispatch({ effects: settings.reconfigure(extensions) });
  }, [tab.language, tab.name, overwrites.value, hasRoomForPaths]);

  useLayoutEffect(() => {
    if (analysis && isCurrent(analysis.code)) showColours(view, analysis.colours);
  }, [analysis]);

  const fromRun = runMessages(tab);
  useLayoutEffect(() => {
    if (!findings || !isCurrent(findings.code)) return;
    const isNew = ({ place, text }: Message) =>
      !findings.findings.some((found) => found.place === place && found.text === text);
    const extra = isCurrent(tab.code) ? (fromRun?.filter(isNew) ?? []) : [];
    showFindings(view, tab.name, [...findings.findings, ...extra]);
  }, [findings, fromRun]);

  const scene = watchOf(tab.id, tab.code)?.scene.value;
  const isWatching = activity.value instanceof Watch && !activity.value.failure.value;
  const shownTime = useRef<number | undefined>(undefined);
  useLayoutEffect(() => {
    if (scene && isCurrent(tab.code)) {
      breakpoints.set(
        tab.id,
        scene.breakpoints.map(({ from }) => from),
      );
      // A restart after an edit must not scroll away from the cursor.
      showScene(view, scene, scene.time !== shownTime.current && !view.hasFocus);
      shownTime.current = scene.time;
    } else if (!isWatching) {
      showScene(view, undefined, false);
      shownTime.current = undefined;
    }
  }, [scene, isWatching]);

  const profile = profileOf(tab);
  useLayoutEffect(() => showProfile(view, isCurrent(tab.code) ? profile : undefined), [profile]);

  return <div class="editor" ref={parent} />;
}
