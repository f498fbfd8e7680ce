import { useEffect, useState } from "preact/hooks";

import type { Analysed } from "../activities/analysis";

/** Milliseconds without a keystroke before findings show. A word is wrong until it is finished. */
const DELAY = 300;

/** `analysis`, once typing has paused. One that finds nothing counts at once. */
export function useFindings(analysis: Analysed | undefined): Analysed | undefined {
  const [settled, setSettled] = useState(analysis);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(analysis), analysis?.findings.length ? DELAY : 0);
    return () => clearTimeout(timer);
  }, [analysis]);
  return settled;
}
