// Programs, links and workers that misbehave.

import assert from "node:assert/strict";
import { test } from "node:test";

import { link, packed, program } from "./links";
import { useSite } from "./visit";

const { open, openCode } = useSite();

test("Stop ends a loop, a flood and one very slow step, and the editor works meanwhile", async () => {
  const slow = program("merriment", `3${":*".repeat(22)}${"::*.".repeat(9999)}`.replace(":*", ""), [
    "-e",
  ]);
  for (const runaway of [
    program("mirth", "[f][f]:f"),
    program("mirth", "[x,999**[]Tf][f]:f", ["--prelude"]),
    slow,
  ]) {
    const visit = await open(link([runaway]));
    await visit.sees(".figures, .run .state", /running/);
    await visit.moveTo(1, 1);
    await visit.type("  ");
    await visit.holds(/^ {2}\S/);
    await visit.page.click("#stop");
    await visit.sees(".run .state", "stopped, since edited");
    // The one that is left analyses the text.
    await visit.until(() => visit.page.workers().length, 1);
    await visit.page.close();
  }
});

test("a flood reaches the output limit, and only its end is shown", async () => {
  const visit = await openCode("mirth", "[[flood\n],f][f]:f");
  await visit.sees(
    ".run .messages",
    /the output limit was reached.*the playground allows 16.0 MiB/,
  );
  await visit.sees(".cut", "Only the end of the output is shown.");
  await visit.writes(`${"flood\n".repeat(1000)}floo`, "failed");
});

test("a memory hog reaches the memory limit, in a run and while it is watched", async () => {
  const visit = await openCode("maentwrog", ": f 1 f 1 ; f");
  await visit.sees(
    ".run .messages",
    /the memory limit was reached.*the playground allows 256.0 MiB/,
  );
  await visit.click("Watch");
  await visit.sees(".watch .state", "paused");
  await visit.click("Continue");
  await visit.sees(".watch .messages", /the memory limit was reached/);
});

test("a flood of warnings is counted", async () => {
  const visit = await openCode("maentwrog", "x ".repeat(300));
  await visit.sees(".run .messages li:nth-child(n+101)", "… and 200 more");
});

test("dead workers are replaced, with the text intact", async () => {
  const visit = await openCode("mirth", "[up], [f][f]:f");
  await visit.writes("up", "running");
  await visit.until(() => visit.page.workers().length, 2);
  for (const worker of visit.page.workers()) {
    await worker.evaluate("setTimeout(() => { throw new Error('made to fail') })");
  }
  await visit.sees(".run .messages", /The worker failed. A new one takes its place/);
  await visit.holds("[up], [f][f]:f");
  await visit.append("");
  await visit.press("Backspace");
  await visit.type("7.");
  await visit.sees(".role-number", "7");
  await visit.press("Control+Enter");
  await visit.writes("up7");
  assert.ok(visit.complaints.splice(0).every((complaint) => complaint.includes("made to fail")));
});

test("a bad link gets a clear message, stays in the address, and costs no work", async () => {
  const visit = await openCode("mirth", "");
  await visit.append("[mine],");
  const good = link([program("mirth", "[a rather longer program],")]);
  const middle = good.length >> 1;
  const cases: [string, RegExp][] = [
    [good.slice(0, -6), /damaged or cut short/],
    [
      good.slice(0, middle) + (good[middle] === "A" ? "B" : "A") + good.slice(middle + 1),
      /damaged/,
    ],
    ["#v1=!!", /damaged/],
    [packed("{"), /damaged/],
    [packed(Buffer.alloc(300 << 20, " ")), /more than 512 KiB/],
    ["#v2=abc", /version 2/],
    [packed("null"), /`programs` is missing or wrong/],
    [link([]), /from 1 to 20 programs/],
    [link(Array(21).fill(program("mirth", ""))), /from 1 to 20 programs/],
    [link([program("mirth", "")], { active: 1 }), /`active`/],
    [link([{ ...program("mirth", ""), code: 5 }]), /`code`/],
    [link([program("mirth", "", ["--max-memory=9G"])]), /is no option of Mirth/],
    ["#lang=mirht&code=1", /no such language; did you mean `mirth`/],
    ["#code=1", /names no language/],
    ["#lang=mirth&code=1%", /`code` has a stray % at character 2; write a % as %25/],
    ["#lang=mirth&code=%FF", /not UTF-8/],
    ["#lang=mirth&code=a&b", /`b` is out of place.*%26/],
  ];
  for (const [fragment, message] of cases) {
    await visit.go(fragment);
    await visit.sees("body > .notice", message);
    await visit.click("Dismiss");
  }
  await visit.holds("[mine],");

  const fresh = await open("#v1=abc");
  await fresh.sees("body > .notice, .cm-line", /^\[mine\],\|This link cannot be opened: /);
  await fresh.writes("mine");
  assert.match(fresh.page.url(), /#v1=abc$/);
});

test("work that is too large for a link or for storage says so", async () => {
  const visit = await openCode("mirth", "");
  await visit.page.$eval("textarea#input", (area) => {
    area.value = "x".repeat(6 << 20);
    area.hidden = true;
    area.dispatchEvent(new Event("input"));
  });
  await visit.sees("body > .notice", /will not store your work/);
  await visit.click("Share");
  await visit.until(() => new URL(visit.page.url()).hash, "");
  await visit.sees(".field small", /No link can be made: it holds more than 512 KiB/);
});

test("markup in a program, its name, its output and a link stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const programs = [
    { ...program("mirth", `[${markup}\u202e\u001b],[${markup}]%[][f]: 10/`), name: markup },
    program("mirth", "1"),
  ];
  const visit = await open(link(programs, { task: markup, input: markup }));
  await visit.writes(`${markup}\\u{202e}\\u{1b}`, "failed");
  await visit.click("Reference");
  await visit.sees(".reference dd", new RegExp(markup.replace(/[()]/g, "\\$&")));
  const steps = [
    () => visit.click("Compare", ".modes").then(() => visit.sees(".remarks", /<img/)),
    () => visit.click("Watch").then(() => visit.sees(".next", /<img/)),
    () => visit.go("#<img>=1").then(() => visit.sees("body > .notice", /%3Cimg/)),
  ];
  for (const step of steps) {
    assert.equal(await visit.page.$("img:not(.cm-widgetBuffer)"), null);
    await step();
  }
});

test("the security policy stops inline scripts and other origins", async () => {
  const visit = await open();
  const other = visit.site.replace("127.0.0.1", "localhost");
  const breached = await visit.page.evaluateHandle(async (other) => {
    const directives: string[] = [];
    addEventListener("securitypolicyviolation", (event) =>
      directives.push(event.effectiveDirective),
    );
    document.body.append(Object.assign(document.createElement("script"), { text: "0" }));
    await fetch(other).catch(String);
    return directives;
  }, other);
  await visit.until(() => breached.jsonValue(), ["script-src-elem", "connect-src"]);
  visit.complaints.length = 0;
});
