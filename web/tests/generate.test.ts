import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { generateAll, initSync } from "../generated/esorun";
import { link, program } from "./links";
import { nativeEsorun, ROOT } from "./native";
import { useSite } from "./visit";

const { open } = useSite();

test("a text becomes four programs that write it, and the work before is kept", async () => {
  const visit = await open(link([program("mirth", "1.")]));
  await visit.append("2.");
  await visit.choose("Generate");
  await visit.type('<b>"[é]"</b>');
  await visit.click("Generate", "dialog");
  await visit.sees(".verdict", "The outputs agree: 13 bytes.");
  await visit.sees(".tab", "Merriment|Maentwrog|Merthese|Mirth");
  await visit.click("Run", ".modes");
  await visit.writes('<b>"[é]"</b>');

  await visit.choose("My work");
  await visit.sees(".draft code", "1.2.");
});

test("a text that is too long is refused, and stays in the dialog", async () => {
  const visit = await open();
  await visit.choose("Generate");
  await visit.page.$eval("textarea#text", (area) => {
    area.value = "word ".repeat(210_000);
    area.dispatchEvent(new Event("input"));
  });
  await visit.press("Control+Enter");
  await visit.sees("dialog small", /Nothing was generated: the text is too long.*1\.0 MiB/);
  assert.equal(await visit.page.$eval("textarea#text", (area) => area.value.length), 1_050_000);
});

test("the page makes the same programs as the command line", () => {
  initSync({ module: readFileSync(join(ROOT, "web/generated/esorun_bg.wasm")) });
  const esorun = nativeEsorun();
  const prose = readFileSync(join(ROOT, "benches/prose.txt"), "utf8");
  for (const input of ["", "Hello, world!", "\0\r😀]".repeat(500), prose]) {
    const { files } = generateAll(input);
    assert.equal(files.length, 4);
    for (const { language, code } of files) {
      assert.equal(code, execFileSync(esorun, ["generate", "-l", language], { input }).toString());
    }
  }

  const unlike = (_: unknown, n: number) =>
    String.fromCodePoint(0x20000 + (((n * n) % 999_983) >> 1));
  const large = Array.from({ length: 250_000 }, unlike).join("");
  assert.throws(() => generateAll(large), /the Maentwrog program is too long for this page/);
});
