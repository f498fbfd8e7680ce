import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { contentOf, link, program } from "./links";
import pinned from "./pinned-links.json" with { type: "json" };
import { FILE_PANE, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();
const folder = mkdtempSync(join(tmpdir(), "esorun-"));
after(() => rmSync(folder, { recursive: true }));

async function upload(visit: Visit, name: string, bytes: Buffer): Promise<void> {
  writeFileSync(join(folder, name), bytes);
  const [chooser] = await Promise.all([visit.page.waitForFileChooser(), visit.click("Open")]);
  await chooser.accept([join(folder, name)]);
}

// Links are stored data. Add to this list, and never change or remove an entry.
for (const { fragment, sees } of pinned) {
  test(`a link of a release opens: ${fragment.slice(0, 40)}`, async () => {
    const visit = await open(fragment);
    for (const [selector, text] of Object.entries(sees)) await visit.sees(selector, text);
  });
}

test("the address follows the programs, options, input and seed", async () => {
  const visit = await open("#lang=mirth&code=1");
  await visit.append("2+.é");
  await visit.page.click("summary");
  await visit.page.click('[name="--prelude"]');
  await visit.page.type("#input", "a\nb");
  await visit.page.type("#seed", "5");
  await visit.click("Watch");
  const programs = [{ name: "program.mrth", lang: "mirth", code: "12+.é", options: ["--prelude"] }];
  const expected = { mode: "watch", programs, active: 0, input: "a\nb", seed: "5", task: "" };
  await visit.until(() => contentOf(visit.page.url()), expected);

  const other = await open(new URL(visit.page.url()).hash);
  await other.sees(".cm-line, #seed, #input, .watch .state", "12+.é|paused|5|a\nb");
});

test("a golf post has the byte count, a fence that holds, and a link to that program", async () => {
  const programs = [program("maentwrog", "1 ."), program("mirth", "[é```],", ["--prelude"])];
  const visit = await open(link(programs, { active: 1 }));
  const origin = new URL(visit.site).origin;
  await visit.page
    .browserContext()
    .overridePermissions(origin, ["clipboard-read", "clipboard-sanitized-write"]);
  await visit.click("Share");
  await visit.click("Copy Code-golf post", "dialog");
  await visit.sees(".field small", "|Copied.");
  const post = await visit.page.evaluate(() => navigator.clipboard.readText());
  const [text, address] = post.split("[Try it in esorun](");
  assert.equal(text, "# Mirth `--prelude`, 8 bytes\n\n````\n[é```],\n````\n\n");
  assert.deepEqual(contentOf(address!.slice(0, -2)).programs, [programs[1]]);
});

test("files are decoded as the command line does, and saved", async () => {
  const visit = await openCode("mirth", "");
  await upload(visit, "wide.MW", Buffer.from("\ufeffrem é ;\r\n7 .\r\n\x1a", "utf16le"));
  await visit.holds("rem é ;\n7 .\n");
  await visit.writes("7\n");

  const session = await visit.page.browser().target().createCDPSession();
  const browserContextId = visit.page.browserContext().id;
  await session.send("Browser.setDownloadBehavior", {
    behavior: "allow",
    downloadPath: join(folder, "saved"),
    browserContextId,
  });
  await visit.click("Save");
  await visit.until(() => readFileSync(join(folder, "saved/wide.MW"), "utf8"), "rem é ;\n7 .\n");

  await upload(visit, "script", Buffer.from("#!esorun -l mirth\n[\x80],", "latin1"));
  await visit.writes("€");
  await visit.sees("body > .notice", "script is not UTF-8; it is read as Windows-1252.");
  await visit.click("Save output");
  await visit.until(() => readFileSync(join(folder, "saved/script.out"), "utf8"), "€");
});

test("a file that is no program is refused, and nothing changes", async () => {
  const visit = await openCode("mirth", "1.");
  await upload(visit, "a.mw", Buffer.from([0x7f, 0, 0, 0xff, 1]));
  await visit.sees("body > .notice", /a.mw:1:1: this is a binary file/);
  await upload(visit, "b.mw", Buffer.alloc((1 << 20) + 1, " "));
  await visit.sees("body > .notice", /b.mw:1:1: the source size limit was reached/);
  await visit.sees(".tab, .cm-line", "Mirth|1.");
});

test("work survives a reload at once, and comes back at the bare address", async () => {
  const visit = await openCode("mirth", "1");
  await visit.append("2..");
  await visit.reload();
  await visit.writes("21");
  await visit.append(" ");
  const later = await open();
  await later.holds("12.. ");
  await later.click("My work");
  await later.sees(".draft code", "12.. ");
});

test("work survives a reload that began just before the address was written", async () => {
  const visit = await openCode("mirth", "1");
  const before = visit.page.url();
  await visit.append("2..");
  await visit.until(() => contentOf(visit.page.url()).programs[0]!.code, "12..");
  await visit.page.evaluate(`history.replaceState(null, "", ${JSON.stringify(before)})`);
  await visit.reload();
  await visit.writes("21");
});

test("a link that is entered just as the address is written is not lost", async () => {
  const visit = await openCode("mirth", "1");
  // Making a link ends with `btoa`, so this changes the address at the worst moment.
  await visit.page.evaluate(`{
    const original = btoa;
    btoa = (text) => {
      btoa = original;
      location.hash = "lang=mw&code=5";
      return original(text);
    };
  }`);
  await visit.page.click(".modes button:last-child");
  await visit.holds("5");
});

test("a reload leaves a link that cannot be opened in the address, and says why again", async () => {
  const visit = await openCode("mirth", "1.");
  await visit.go("#v1=broken");
  await visit.sees("body > .notice", /This link cannot be opened/);
  await visit.reload();
  await visit.sees("body > .notice", /This link cannot be opened/);
  assert.match(visit.page.url(), /#v1=broken$/);
});

test("neither a link, nor edits to it, nor a task or a closed tab replaces earlier work", async () => {
  const visit = await open(link([program("mirth", "[mine"), program("merthese", "")]));
  await visit.append("],");
  await visit.click("Close p.mrth");
  await visit.append("m");
  await visit.go("#lang=mw&code=5");
  await visit.holds("5");
  await visit.append(" .");
  await visit.page.select("#task", "hello");
  await visit.sees(`${FILE_PANE} summary b`, "hello.mw");

  await visit.click("My work");
  await visit.sees(".draft code", "5 .|m|[mine],");
  visit.page.once("dialog", (dialog) => dialog.accept());
  await visit.click("Delete p.merth", "dialog");
  await visit.sees(".draft code", "5 .|[mine],");
  await visit.page.click("li:last-child .draft");
  await visit.writes("mine");
});

test("two windows on one draft keep both versions", async () => {
  const first = await openCode("mirth", "");
  await first.append("1");
  const second = await open();
  await second.append("b");
  await first.page.bringToFront();
  await first.append("a");
  await first.click("My work");
  await first.sees(".draft code", "1a|1b");
});
