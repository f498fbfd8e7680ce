// Colours, findings, help and completion, from a worker that runs no program.

import { signal } from "@preact/signals";

import { type Call, Engine } from "../engine/engine";
import type { Analysis, QuickFix, SymbolsAt } from "../engine/toolkit";
import { jobOf, workspace } from "../workspace/workspace";

/** Seconds after which the worker is replaced. */
const TIMEOUT_SECONDS = 10;

/** An analysis, and the text that its positions are in. */
export interface Analysed extends Analysis {
  code: string;
}

/** The latest for each tab, by its id. */
export const analyses = signal(new Map<number, Analysed>());

let engine: Engine | undefined;
let isBusy = false;
let isStale = false;

/** Asks the worker, and if that turns out to be dead, a new one. */
async function ask<T>(request: Call<T>): Promise<T | undefined> {
  for (let attempt = 0; attempt < 2; attempt++) {
    if (engine === undefined || engine.hasEnded) engine = new Engine(TIMEOUT_SECONDS);
    try {
      return await engine.call(request);
    } catch {
      continue;
    }
  }
  return undefined;
}

/**
 * Brings `analyses` up to date. All changes that come while it works are handled together, in one
 * more round.
 */
export async function analyseVisibleTabs(): Promise<void> {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  while (isStale) {
    isStale = false;
    const now = workspace.peek();
    const visible = now.tabs.filter((_, index) => now.mode === "compare" || index === now.active);
    for (const { id, code } of visible) {
      const analysis = await ask((api) => api.analyse(jobOf(now, id)));
      const open = [...analyses.peek()].filter(([id]) => now.tabs.some((tab) => tab.id === id));
      if (analysis) analyses.value = new Map(open).set(id, { ...analysis, code });
    }
  }
  isBusy = false;
}

/** Fixes, and the text that their positions are in. */
export interface FixesFound {
  code: string;
  fixes: QuickFix[];
}

/** The fixes for the first `count` findings of a tab. */
export async function fixesFor(id: number, count: number): Promise<FixesFound> {
  const job = jobOf(workspace.peek(), id);
  const found = await ask((api) => api.fixes(job, count));
  return { code: job.files[job.active]?.code ?? "", fixes: found?.fixes ?? [] };
}

export function helpAt(id: number, position: number): Promise<SymbolsAt | undefined> {
  return ask((api) => api.help(jobOf(workspace.peek(), id), position));
}

export function completeAt(
  id: number,
  position: number,
  asked: boolean,
): Promise<SymbolsAt | undefined> {
  return ask((api) => api.complete(jobOf(workspace.peek(), id), position, asked));
}
