// The playground in Chromium beside the native stepper. `docs/performance.md` has the method.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";

import { serve } from "../build/serve";
import { launch } from "../tests/browser";
import { link } from "../tests/links";
import { nativeEsorun, ROOT } from "../tests/native";

const RUNS = 5;
/** A program of `benches/programs`, and a size at which the stepper takes half a second or so. */
const WORKLOADS: [string, number][] = [
  ["fib.mw", 35],
  ["collatz.mw", 100_000],
  ["sieve.mw", 50],
  ["fib.merry", 31],
  ["collatz.merry", 20_000],
  ["primes.merry", 20_000],
  ["bignum.merry", 30_000],
  ["fib.mrth", 33],
  ["collatz.mrth", 50_000],
  ["lists.mrth", 4000],
];
/** Mirth programs that never end by themselves, or not soon. */
const RUNAWAYS = {
  "an endless loop": "[f][f]:f",
  "a flood of output": "[x,f][f]:f",
  "a memory hog": "[1f][f]:f",
};

async function openProgram(page: Page, site: string, name: string, code: string, input: string) {
  await page.goto("about:blank");
  await page.goto(site + link([{ name, lang: extname(name), code, options: [] }], { input }));
  await page.waitForSelector("#start");
}

/** Seconds from a click on `button` to the first frame in which the run has this `state`. */
async function timeClick(page: Page, button: string, state: string): Promise<number> {
  // The page does the timing, from the moment at which the browser got the click.
  const watch = await page.evaluateHandle((state) => {
    const milliseconds = new Promise<number>((resolve) => {
      addEventListener(
        "click",
        ({ timeStamp }) => {
          const observer = new MutationObserver(() => {
            if (!document.querySelector(`[data-state=${state}]`)) return;
            observer.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - timeStamp));
          });
          observer.observe(document.body, { subtree: true, attributeFilter: ["data-state"] });
        },
        { once: true, capture: true },
      );
    });
    return { milliseconds };
  }, state);
  await page.click(button);
  return (await watch.evaluate(({ milliseconds }) => milliseconds)) / 1000;
}

async function reportSpeed(page: Page, site: string, folder: string): Promise<void> {
  const esorun = nativeEsorun("release");
  let product = 1;
  for (const [name, size] of WORKLOADS) {
    const source = readFileSync(join(ROOT, "benches/programs", name), "utf8");
    const [code, input] = [source.replaceAll("SIZE", String(size)), `${size}\n`];
    writeFileSync(join(folder, name), code);
    await openProgram(page, site, name, code, input);
    await page.waitForSelector("[data-state=finished]");

    let [native, browser] = [Infinity, Infinity];
    for (let run = 0; run < RUNS; run++) {
      const start = performance.now();
      const output = execFileSync(esorun, ["--no-jit", name], { cwd: folder, input }).toString();
      native = Math.min(native, (performance.now() - start) / 1000);
      browser = Math.min(browser, await timeClick(page, "#start", "finished"));
      const shown = await page.$eval(".output", (box) => box.textContent);
      if (shown === "" || !output.endsWith(shown)) throw new Error(`${name}: the outputs differ`);
    }
    product *= browser / native;
    console.log(`  ${name.padEnd(15)} ${browser.toFixed(2)} s  ${(browser / native).toFixed(2)} x`);
  }
  console.log(`speed: ${(product ** (1 / WORKLOADS.length)).toFixed(2)} x the native --no-jit`);
}

async function reportStop(page: Page, site: string): Promise<void> {
  for (const [title, code] of Object.entries(RUNAWAYS)) {
    await openProgram(page, site, "runaway.mrth", code, "");
    let worst = 0;
    for (let run = 0; run < 10; run++) {
      await page.click("#start");
      await sleep(40 + 10 * run);
      worst = Math.max(worst, await timeClick(page, "#stop", "stopped"));
    }
    console.log(`Stop, in ${title}: ${(worst * 1000).toFixed(0)} ms at worst`);
  }
}

const { server, url } = await serve(0);
const chromium = await launch();
const scratch = mkdtempSync(join(tmpdir(), "esorun-"));
try {
  const page = await chromium.newPage();
  await page.setViewport({ width: 1400, height: 900 });
  await reportSpeed(page, url, scratch);
  await reportStop(page, url);
} finally {
  await chromium.close();
  server.close();
  rmSync(scratch, { recursive: true });
}
