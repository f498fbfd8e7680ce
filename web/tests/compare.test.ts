import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { link, program } from "./links";
import { nativeEsorun } from "./native";
import { useSite } from "./visit";

const { open } = useSite();

test("four programs stand side by side, with the measures and verdict of `compare`", async () => {
  const visit = await open();
  await visit.page.select("#task", "hello");
  await visit.click("Compare", ".modes");
  await visit.sees(".verdict", "The outputs agree: 14 bytes.");
  await visit.sees("caption", "bytes|characters|steps|time|peak memory");

  const table = execFileSync(nativeEsorun(), ["compare", "hello"]).toString();
  const rows = [...table.matchAll(/^hello\.\w+ +M\w+ +(\d+)\D+(\d+)\D+(\d+)/gm)];
  for (const column of [1, 2, 3]) {
    const figures = rows.map((row) => row[column]).join("|");
    await visit.sees(`.chart:nth-child(${column}) td:not(.track)`, figures);
  }
  const times = await visit.texts(".chart:nth-child(4) td:not(.track)");
  assert.ok(
    times.every((time) => parseFloat(time) > 0),
    times.join(),
  );

  const bars = await visit.page.$$eval(".chart:first-child .track div", (all) =>
    all.map((bar) => Math.round((214 * bar.clientWidth) / bar.parentElement!.clientWidth / 10)),
  );
  assert.deepEqual(bars, [15, 12, 21, 2]);
  const tops = await visit.page.$$eval(".file-pane", (all) => all.map((pane) => pane.offsetTop));
  assert.deepEqual(tops, Array(4).fill(tops[0]));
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
