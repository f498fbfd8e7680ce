import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { link, program } from "./links";
import { nativeEsorun } from "./native";
import { viewOf } from "./screens";
import { useSite } from "./visit";

const { open } = useSite();

test("four programs are on show at once, with the measures and verdict of `compare`", async () => {
  const visit = await open();
  await visit.page.select("#task", "hello");
  await visit.click("Compare", ".modes");
  await visit.sees(".verdict", "The outputs agree: 14 bytes.");
  await visit.sees(".outputs b", "hello.mrth, hello.merry, hello.mw, hello.merth");

  const table = execFileSync(nativeEsorun(), ["compare", "hello"]).toString();
  const rows = [...table.matchAll(/^hello\.\w+ +M\w+ +(\d+)\D+(\d+)\D+(\d+)/gm)];
  for (const column of [1, 2, 3]) {
    const figures = rows.map((row) => row[column]).join("|");
    await visit.sees(`.chart:nth-child(${column}) td:not(.track)`, figures);
  }

  const bars = await visit.page.$$eval(".chart:nth-child(2) .track div", (all) =>
    all.map((bar) => Math.round((214 * bar.clientWidth) / bar.parentElement!.clientWidth / 10)),
  );
  assert.deepEqual(bars, [15, 12, 21, 2]);
  assert.deepEqual(await viewOf(visit, ".editor"), Array(4).fill(true));
  assert.equal(await visit.page.$(".add"), null);
});

test("all get one input, and the first difference and each failure are named", async () => {
  const programs = [
    program("mirth", "^,^,"),
    program("merriment", "ioi1+o", ["-e"]),
    program("maentwrog", "97 .. 1 0 /"),
    program("merthese", " "),
  ];
  const visit = await open(link(programs, { mode: "compare", input: "ab" }));
  await visit.sees(".verdict", "The outputs differ, first at line 1, column 2 (byte 2).");
  await visit.sees(
    ".remarks li",
    /p.mrth goes on "b"\|p.merry goes on "c"\|p.mw ends there\|p.mw stopped: p.mw:1:11: division by zero/,
  );
  await visit.sees(".outputs pre", "ab|ac|a");
});

test("programs can be added and closed", async () => {
  const visit = await open(link([program("mirth", "[merth],")], { mode: "compare" }));
  await visit.sees(".verdict", "There is only one program; it wrote 5 bytes.");
  await visit.page.select(".add select", "merthese");
  await visit.page.locator(".file-pane:nth-child(2) .cm-content").click();
  await visit.type("m");
  await visit.press("Control+Enter");
  await visit.sees(".verdict", "The outputs agree: 5 bytes.");
  await visit.click("Close program.merth");
  await visit.sees(".tab", "Mirth");
});

test("an endless program can be stopped", async () => {
  const visit = await open(link([program("mirth", "[f][f]:f")], { mode: "compare" }));
  await visit.sees(".compare .state", "running");
  await visit.page.click("#stop");
  await visit.sees(".compare .state", "stopped");
});

test("a case with the same input holds the outputs against what it expects", async () => {
  const programs = [program("maentwrog", "52 .. 49 .."), program("mirth", "4.1.")];
  const visit = await open(link(programs, { mode: "compare", cases: [{ output: "42" }] }));
  await visit.sees(
    ".verdict.doubtful",
    "The outputs agree with each other (2 bytes), but differ from the expected output.",
  );
});

test("the gallery's table is that of `compare gallery`, and a row opens its task", async () => {
  const visit = await open();
  await visit.click("Compare", ".modes");
  await visit.click("All tasks");
  const native = execFileSync(nativeEsorun(), ["compare", "gallery"]).toString();
  await visit.sees(".gallery-verdict", native.trimEnd().split("\n").at(-1)!);

  const words = (text: string) => text.replace(/\b(size|steps)\b|[()]/g, "").replace(/\s+/g, "");
  const rows = await visit.texts(".gallery tbody tr");
  assert.deepEqual(rows.map(words), native.split("\n\n")[0]!.split("\n").slice(2).map(words));
  await visit.sees(".gallery tfoot th", /^vs. the best, over \d+ tasks/);

  await visit.click("wordcount", ".gallery");
  await visit.sees(".verdict", "The outputs agree: 3 bytes.");
  await visit.sees(".tab", "Merriment|Mirth");
  assert.equal(await visit.page.$("dialog"), null);
});

test("the gallery's table fits a phone", async () => {
  const visit = await open(link([program("mirth", "")], { mode: "compare" }), {
    width: 360,
    height: 740,
  });
  await visit.click("All tasks");
  await visit.sees(".gallery-verdict", /passed/);
  const overflow = await visit.page.$eval("dialog", (it) => it.scrollWidth - it.clientWidth);
  assert.equal(overflow, 0);
});

test("the Reference finds idioms by a symbol, and a row opens in Compare", async () => {
  const visit = await open(link([program("mirth", "")]));
  await visit.click("Reference");
  await visit.click("Idioms", ".reference");
  await visit.until(async () => (await visit.texts(".idiom")).length >= 40, true);
  await visit.page.type(".reference input", "%");
  await visit.sees(".meanings dd", /^the remainder .*\|\(no such command\)\|.*\|drop the top/);

  await visit.click("Compare: Take the remainder of -7 by 3");
  await visit.sees(".outputs pre", "2|-1");
  await visit.page.locator(".reference input").fill("read code");
  await visit.click("Compare: Read a character, and write its code");
  await visit.sees(".outputs pre", "65");
});
