// The one message at the foot of the page.

import { signal } from "@preact/signals";

export interface Notice {
  text: string;
  /** Whether it is about work that has left the screen, and that Back returns to. */
  leadsBack?: boolean;
  /** Whether it only confirms that something was done. */
  isConfirmation?: boolean;
}

export const notice = signal<Notice | undefined>(undefined);

/** Whether it is no warning. */
export function isMild(notice: Notice | undefined): boolean {
  return Boolean(notice?.leadsBack || notice?.isConfirmation);
}

export function warn(text: string): void {
  notice.value = { text };
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
