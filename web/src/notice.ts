// The one message at the top of the page.

import { signal } from "@preact/signals";

export const notice = signal<string | undefined>(undefined);

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
