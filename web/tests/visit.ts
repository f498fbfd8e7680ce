// One visitor's window on the site.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, BrowserContext, KeyInput, Page, Viewport } from "puppeteer-core";

import { serve } from "../build/serve";
import { launch } from "./browser";
import { type Language, link, program } from "./links";

/** A wait is over as soon as its condition holds, so this only bounds a failure. */
const TIMEOUT = 30_000;
const DESKTOP = { width: 1400, height: 900 };
export const FILE_PANE = ".file-pane:not([hidden])";

const SCRATCH = mkdtempSync(join(tmpdir(), "esorun-"));
process.once("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A new folder, which is removed when the tests end. */
export function scratchFolder(): string {
  return mkdtempSync(join(SCRATCH, "folder-"));
}

export class Visit {
  /** Uncaught errors, breaches of the security policy, and requests to other origins. */
  readonly complaints: string[] = [];

  constructor(
    readonly page: Page,
    readonly site: string,
  ) {
    page.on("pageerror", (error) => this.complaints.push(String(error)));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) this.complaints.push(message.text());
    });
    page.on("request", (request) => {
      const address = request.url().replace(/^blob:/, "");
      if (!address.startsWith(new URL(site).origin) && !address.startsWith("data:")) {
        this.complaints.push(`a request for ${address}`);
      }
    });
  }

  async go(fragment = ""): Promise<void> {
    await this.page.goto(this.site + fragment);
    await this.page.waitForSelector(".cm-content");
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.page.waitForSelector(".cm-content");
  }

  texts(selector: string): Promise<string[]> {
    return this.page.$$eval(selector, (all) =>
      all.map((one) =>
        one.matches("textarea, input") ? (one as never)["value"] : one.textContent,
      ),
    );
  }

  /** Waits until `read` gives what is `expected`. */
  async until<T>(read: () => Promise<T> | T, expected: T | RegExp): Promise<void> {
    const check = (value: T) =>
      expected instanceof RegExp
        ? assert.match(String(value), expected)
        : assert.deepEqual(value, expected);
    for (const end = Date.now() + TIMEOUT; Date.now() < end; await sleep(20)) {
      try {
        return check(await read());
      } catch {
        continue;
      }
    }
    check(await read());
  }

  /** Waits for the text of all that `selector` finds, joined by `|`. */
  sees(selector: string, expected: string | RegExp): Promise<void> {
    return this.until(async () => (await this.texts(selector)).join("|"), expected);
  }

  async writes(output: string | RegExp, state = "finished"): Promise<void> {
    await this.sees(".run .output", output);
    await this.sees(".run .state", state);
  }

  /** Waits for a test to end with these verdicts, case by case and within a case by program. */
  async judges(verdicts: string): Promise<void> {
    await this.sees(".verdicts button, .test .state", `finished|${verdicts.replaceAll(" ", "|")}`);
  }

  async code(): Promise<string> {
    return (await this.texts(`${FILE_PANE} .cm-line`)).join("\n");
  }

  /** Waits for the text in the editor. */
  holds(code: string | RegExp): Promise<void> {
    return this.until(() => this.code(), code);
  }

  async allowClipboard(): Promise<void> {
    const permissions = ["clipboard-read", "clipboard-sanitized-write"] as const;
    await this.page
      .browserContext()
      .overridePermissions(new URL(this.site).origin, [...permissions]);
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Pastes `text` into the editor, without the system's clipboard. */
  async paste(text: string): Promise<void> {
    await this.page.$eval(
      `${FILE_PANE} .cm-content`,
      (content, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        content.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
      },
      text,
    );
  }

  /** A point `across` the width of a character of the editor, counting from 1. The line must be in view. */
  pointAt(line: number, column: number, across = 0.5): Promise<{ x: number; y: number }> {
    return this.page.$$eval(
      `${FILE_PANE} .cm-line`,
      async (lines, line, column, across) => {
        await document.fonts.ready;
        const range = document.createRange();
        range.selectNodeContents(lines[line - 1]!);
        const { left, width } = range.getBoundingClientRect();
        const { top, height } = lines[line - 1]!.getBoundingClientRect();
        const cell = width / [...lines[line - 1]!.textContent].length;
        return { x: left + (column - 1 + across) * cell, y: top + height / 2 };
      },
      line,
      column,
      across,
    );
  }

  /** Puts `code` in place of all that is in the editor. */
  async rewrite(code: string): Promise<void> {
    await this.page.focus(`${FILE_PANE} .cm-content`);
    await this.press("Control+a");
    await this.paste(code);
    await this.holds(code);
  }

  /** Opens files, given by their names and contents, through Open in the menu. */
  async upload(files: Record<string, string | Buffer>): Promise<void> {
    const folder = scratchFolder();
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
    const [chooser] = await Promise.all([this.page.waitForFileChooser(), this.choose("Open")]);
    await chooser.accept(Object.keys(files).map((name) => join(folder, name)));
  }

  /** Lets the page save files, and returns a way to read one. */
  async allowSaving(): Promise<(name: string) => Buffer> {
    const downloadPath = scratchFolder();
    const session = await this.page.browser().target().createCDPSession();
    const browserContextId = this.page.browserContext().id;
    await session.send("Browser.setDownloadBehavior", {
      behavior: "allow",
      downloadPath,
      browserContextId,
    });
    return (name) => readFileSync(join(downloadPath, name));
  }

  /** Clicks the button with this name. */
  async click(name: string, within = "body"): Promise<void> {
    await this.page.locator(`${within} ::-p-aria([name="${name}"][role="button"])`).click();
  }

  /** Picks a command of the menu. */
  async choose(name: string): Promise<void> {
    await this.click("Menu");
    await this.click(name, ".menu");
  }

  /** Presses keys in turn. One may be a chord, such as `Control+End`. */
  async press(...chords: string[]): Promise<void> {
    for (const chord of chords) {
      const keys = chord.split("+") as KeyInput[];
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.toReversed()) await this.page.keyboard.up(key);
    }
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** Puts the cursor before a character of the editor, counting from 1. */
  async moveTo(line: number, column: number): Promise<void> {
    await this.page.focus(`${FILE_PANE} .cm-content`);
    await this.press("Control+Home", ...Array(line - 1).fill("ArrowDown"));
    await this.press(...Array(column - 1).fill("ArrowRight"));
  }

  async append(text: string): Promise<void> {
    await this.page.focus(`${FILE_PANE} .cm-content`);
    await this.press("Control+End");
    await this.type(text);
  }
}

/** Sets up a server and a browser for a file of tests. Each test starts with empty storage. */
export function useSite(kind: "chrome" | "firefox" = "chrome") {
  let browser: Browser;
  let served: Awaited<ReturnType<typeof serve>>;
  let context: BrowserContext | undefined;
  const visits: Visit[] = [];

  before(async () => {
    served = await serve(0, "/some/folder/");
    browser = await launch(kind);
  });
  afterEach(async () => {
    await context?.close();
    context = undefined;
    assert.deepEqual(
      visits.splice(0).flatMap((visit) => visit.complaints),
      [],
    );
  });
  after(async () => {
    await browser.close();
    served.server.close();
  });

  async function open(fragment = "", viewport: Viewport = DESKTOP, site = served.url) {
    context ??= await browser.createBrowserContext();
    const visit = new Visit(await context.newPage(), site);
    visits.push(visit);
    await visit.page.setViewport(viewport);
    await visit.go(fragment);
    return visit;
  }

  const openCode = (language: Language, code: string, rest: object = {}) =>
    open(link([program(language, code)], rest));
  /** A task of the gallery, in Run. */
  async function openTask(name: string, viewport?: Viewport) {
    const visit = await open("", viewport);
    await visit.page.select("#task", name);
    await visit.click("Merriment", ".tabs");
    await visit.sees(".run .state", "finished");
    return visit;
  }
  return { open, openCode, openTask };
}

/** A Merriment box that is entered in its first column. */
export function box(name: string, ...rows: string[]): string {
  const width = [...rows[0]!].length;
  const border = "#".repeat(width + 2);
  const inside = [name.padEnd(width), "v".padEnd(width, "="), ...rows];
  return [border, ...inside.map((row) => `#${row}#`), border].join("\n");
}
