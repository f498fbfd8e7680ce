// The screens that most visitors have, and what is in view on one.

import type { Visit } from "./visit";

export const PHONE = { width: 390, height: 720, isMobile: true, hasTouch: true };
export const SMALL_LAPTOP = { width: 1024, height: 700 };
export const SCREENS = [
  PHONE,
  SMALL_LAPTOP,
  { width: 1366, height: 657 },
  { width: 1920, height: 1080 },
];

/** For each element that `selector` finds, whether all of its height shows with no scrolling. */
export function viewOf(visit: Visit, selector: string): Promise<boolean[]> {
  return visit.page.$$eval(selector, (all) =>
    Promise.all(
      all.map(
        (one) =>
          new Promise<boolean>((resolve) => {
            new IntersectionObserver(([entry], observer) => {
              observer.disconnect();
              const { intersectionRect: shown, boundingClientRect: whole } = entry!;
              const isDrawn = one.checkVisibility({ visibilityProperty: true });
              resolve(isDrawn && shown.width > 0 && shown.height > whole.height - 1);
            }).observe(one);
          }),
      ),
    ),
  );
}

/** Waits until each selector finds something, and all of that is in view. */
export function shows(visit: Visit, ...selectors: string[]): Promise<void> {
  return visit.until(async () => {
    const missing = [];
    for (const selector of selectors) {
      const view = await viewOf(visit, selector);
      if (view.length === 0 || view.includes(false)) missing.push(selector);
    }
    return missing;
  }, []);
}

/** Waits until the active editor shows at least `count` lines. */
export function showsLines(visit: Visit, count: number): Promise<void> {
  const shown = async () => (await viewOf(visit, ".active .cm-line")).filter(Boolean).length;
  return visit.until(async () => Math.min(await shown(), count), count);
}
