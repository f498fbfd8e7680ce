// The times of Compare. The workers get a made-up clock, so that the machine's load does not matter.

import assert from "node:assert/strict";
import { test } from "node:test";

import { useSite, type Visit } from "./visit";

const { open } = useSite();

/** Compares the first task. `tick` is the code for the milliseconds that pass before reading `n`. */
async function compareWithClock(tick: string): Promise<Visit> {
  const visit = await open();
  const clock = `{ let now = 0, n = 0; performance.now = () => (n++, now += ${tick}); }`;
  // The page makes its workers from a blob of their script.
  await visit.page.evaluateOnNewDocument(`Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [${JSON.stringify(clock)}, ...parts] : parts, options);
    }
  }`);
  await visit.reload();
  await visit.click("Compare", ".modes");
  await visit.sees(".verdict", /agree/);
  return visit;
}

test("the bars of Compare have the measured lengths, with their spread", async () => {
  const visit = await compareWithClock("0.01 + 0.004 * Math.sin(n / 300)");
  await visit.sees("caption", "code size|bytes|steps|time|peak memory");
  const rows = await visit.page.$$eval(".chart:nth-child(4) tr", (all) =>
    all.map((row) => {
      const spread = row.querySelector<HTMLElement>(".spread")?.style;
      const length = parseFloat(row.querySelector<HTMLElement>(".track div")!.style.width);
      const ends = spread && [parseFloat(spread.left), 100 - parseFloat(spread.right)];
      return { figure: row.querySelector("td")!.textContent, length, ends };
    }),
  );
  const units: Record<string, number> = { ns: 1e-3, µs: 1, ms: 1e3 };
  const times = rows.map(({ figure }) => {
    const [number, unit] = figure.split(" ");
    return Number(number) * units[unit!]!;
  });
  assert.ok(
    times.every((time) => time > 0),
    times.join(),
  );
  const scale = Math.max(...rows.map(({ length }) => length)) / Math.max(...times);
  rows.forEach(({ length }, index) => {
    // The figures are rounded, to a tenth of a microsecond or to three digits.
    const error = Math.abs(length / scale - times[index]!);
    assert.ok(error <= 0.1 + 0.03 * times[index]!, JSON.stringify(rows));
  });
  assert.ok(rows.some(({ ends }) => ends));
  for (const { length, ends = [length, length] } of rows) {
    assert.ok(ends[0]! <= length + 0.01 && length <= ends[1]! + 0.01, JSON.stringify(rows));
  }
});

test("a stall at the start is outvoted by later runs", async () => {
  const visit = await compareWithClock("n > 6 && n < 15 ? 30 : 0.01");
  await visit.sees(".chart:nth-child(4) td:not(.track)", /^([\d.]+ µs[^|]*\|?){4}$/);
});

test("times that vary widely are left out, and the note says so", async () => {
  const visit = await compareWithClock("0.01 * 30 ** Math.sin(n / 300)");
  await visit.sees("caption", "code size|bytes|steps|peak memory");
  await visit.sees(".compare .body > small", /times are left out/);
});
