// What leaves the page runs as it ran there, or the page says what it needs.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { link, program } from "./links";
import { nativeEsorun } from "./native";
import { box, scratchFolder, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();
const esorun = nativeEsorun();
const NOTICE = "body > .notice p";
const MAIN = { ...program("merriment", `{lib}\n${box("", ">4Dnp@")}`), name: "main.merry" };
const LIB = { ...program("merriment", `{stdlib}\n${box("D", ">2*@")}`), name: "lib.merry" };

/** Saves the active tab into `folder`. */
async function save(visit: Visit, name: string, folder = scratchFolder()): Promise<string> {
  const saved = await visit.allowSaving();
  await visit.choose("Save");
  await visit.until(() => saved(name).length > 0, true);
  writeFileSync(join(folder, name), saved(name));
  return folder;
}

function outputOf(folder: string, ...args: string[]): string {
  return spawnSync(esorun, args, { cwd: folder, encoding: "utf8" }).stdout;
}

async function outputInPage(visit: Visit): Promise<string> {
  await visit.sees(".run .state", /^(finished|failed)$/);
  return (await visit.texts(".run .output"))[0]!;
}

test("a switch that a fix has turned on goes into the saved file", async () => {
  const visit = await openCode("maentwrog", "1 2 over . . .");
  await visit.click("Turn on prelude");
  const folder = await save(visit, "p.mw");
  await visit.sees(
    NOTICE,
    "Saved p.mw. Its #! line gives `--prelude`, so that it runs as it does here.",
  );
  assert.equal(outputOf(folder, "p.mw"), "1\n2\n1\n");
  await visit.holds("1 2 over . . .");
});

test("the language, the dialect and the seed are saved, and the binary writes the same", async () => {
  const cases: [{ name: string }, string][] = [
    [{ ...program("mirth", "67*."), name: "mine.mw" }, ""],
    [{ ...program("mirth", "67*."), name: "mine" }, ""],
    [program("maentwrog", "#!/usr/bin/env esorun\nrnd . 3 8 max .", ["--prelude"]), "5"],
    [program("maentwrog", "#!esorun --seed 1 -l mirth\nrnd ."), "2"],
    [program("merthese", "eeeeeenUv", ["--extend=tev"]), "9"],
  ];
  for (const [file, seed] of cases) {
    const visit = await open(link([file], { seed }));
    const expected = await outputInPage(visit);
    assert.notEqual(expected, "");
    assert.equal(outputOf(await save(visit, file.name), file.name), expected);
    await visit.page.close();
  }
});

test("Save names the options that a #! line does not take, and with those the binary agrees", async () => {
  const cases: [{ name: string }, string][] = [
    [program("maentwrog", "1 . nothing 2 .", ["--strict"]), "--strict"],
    [program("maentwrog", "rnd ."), "--seed 0"],
    [program("merthese", "#!esorun --retract tev\nnUv", ["--extend=tev"]), "--extend=tev"],
  ];
  for (const [file, options] of cases) {
    const visit = await open(link([file]));
    const expected = await outputInPage(visit);
    const folder = await save(visit, file.name);
    await visit.sees(NOTICE, `Saved ${file.name}. To run it as here, give esorun \`${options}\`.`);
    assert.equal(outputOf(folder, ...options.split(" "), file.name), expected);
    await visit.page.close();
  }
  const snippet = await open("#lang=merriment&code=1np");
  await save(snippet, "program.merry");
  await snippet.sees(NOTICE, /It has no codebox, so esorun runs it only as code after `-e`/);
});

test("Save names the modules of a program, and saves a module as it is", async () => {
  const visit = await open(link([MAIN, LIB]));
  const folder = await save(visit, "main.merry");
  await visit.sees(NOTICE, "Saved main.merry. It needs lib.merry, which you must save too.");
  await visit.click("lib.merry", ".tabs");
  await save(visit, "lib.merry", folder);
  assert.equal(outputOf(folder, "main.merry"), "8");
});

test("Save suite refuses to rename a module, since its import would break", async () => {
  const main = { ...MAIN, code: MAIN.code.replace("{lib}", "{a:b}") };
  const visit = await open(link([main, { ...LIB, name: "a:b.merry" }], { mode: "test" }));
  await visit.click("Save suite");
  await visit.sees(
    NOTICE,
    /^The suite was not saved: a:b.merry cannot have that name .* call it a_b.merry/,
  );
});

test("a golf post shows and counts the modules, and names the seed, from either tab", async () => {
  const bytes = MAIN.code.length + LIB.code.length;
  const fenced = ({ code }: { code: string }) => `\`\`\`\n${code}\n\`\`\`\n\n`;
  for (const active of [0, 1]) {
    const visit = await open(link([MAIN, LIB], { active, seed: "7" }));
    await visit.click("Share");
    await visit.sees("#post", /Try it/);
    const [text] = (await visit.texts("#post"))[0]!.split("[Try it");
    const heading = `# Merriment \`--seed 7\`, ${bytes} bytes\n\n`;
    assert.equal(text, `${heading}${fenced(MAIN)}With the module lib.merry:\n\n${fenced(LIB)}`);
  }
});

test("a run that has drawn random numbers is kept as a case with its seed", async () => {
  for (const seed of ["", "5"]) {
    const visit = await openCode("maentwrog", "rnd .", { seed });
    await visit.writes(/\d/);
    await visit.click("Keep as case");
    await visit.sees(NOTICE, new RegExp(`^Kept as case 1, with --seed ${seed || 0}\\.`));
    await visit.page.type("#seed", "1");
    await visit.click("Test", ".modes");
    await visit.judges("pass");
  }
});
