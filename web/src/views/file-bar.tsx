// The line above an editor: the file's name and size, help for the cursor, and the way to its options.

import { useEffect, useState } from "preact/hooks";

import { helpAt } from "../activities/analysis";
import { profileOf } from "../activities/current";
import { Explanation } from "../editor/hover-and-completion";
import type { Entry } from "../engine/toolkit";
import { byteCount } from "../workspace/golf-post";
import type { Tab } from "../workspace/workspace";
import { Icon } from "./icon";
import { Options } from "./options";

/** Milliseconds that the cursor rests before its line of help is fetched. */
const HELP_DELAY = 100;

interface Props {
  tab: Tab;
  cursor: number | undefined;
  /** The switches that its `#!` line turns on. */
  fixed: string[];
}

export function FileBar({ tab, cursor, fixed }: Props) {
  const [showsOptions, setShowsOptions] = useState(false);
  return (
    <>
      <div class="file-bar">
        <span class="file">
          <b class="file-name">{tab.name}</b> <code>{tab.options.join(" ")}</code>
        </span>
        <span class="help">{cursor !== undefined && <Help tab={tab} cursor={cursor} />}</span>
        <span class="bytes">{byteCount(tab.code)}</span>
        <button
          class="quiet"
          aria-expanded={showsOptions}
          onClick={() => setShowsOptions(!showsOptions)}
        >
          Options <Icon name="down" />
        </button>
      </div>
      {showsOptions && <Options tab={tab} fixed={fixed} />}
    </>
  );
}

/** What hovering would show, for those who have no mouse: the count of a profile, and the meaning. */
function Help({ tab, cursor }: { tab: Tab; cursor: number }) {
  const [entry, setEntry] = useState<Entry | undefined>(undefined);
  const before = Math.max(cursor - 1, 0);
  useEffect(() => {
    const fetchHelp = async () => {
      const help = (await helpAt(tab.id, cursor)) ?? (await helpAt(tab.id, before));
      setEntry(help?.entries[0]);
    };
    const timer = setTimeout(() => void fetchHelp(), HELP_DELAY);
    return () => clearTimeout(timer);
  }, [tab, cursor]);

  const markAt = (position: number) =>
    profileOf(tab)?.marks.findLast(({ extent }) => extent.from <= position && position < extent.to);
  const count = (markAt(cursor) ?? markAt(before))?.tooltip;
  return (
    <>
      {count && <b class="count">{count}</b>}
      {entry && <Explanation entry={entry} />}
    </>
  );
}
