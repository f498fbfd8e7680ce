// Opening archives as people make them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";

import { ROOT } from "./native";
import { archiveOf, folderOf, nativeReport, type Tree } from "./suites";
import { box, FILE_PANE, scratchFolder, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

const NOTICE = "body > .notice";
const SEVEN: Tree = { "sum.mw": "3 4 + .", "sum.out": "7\n" };
const importer = (module: string) => `{arrows}\n{${module}}\n${box("", ">N@")}`;
const NEWLINE = `{arrows}\n${box("N", ">↊o@")}`;

/** What `zip -r` makes of `folder`. */
function zipped(folder: string, ...options: string[]): Buffer {
  const archive = join(scratchFolder(), "made.zip");
  execFileSync("zip", ["-qr", ...options, archive, basename(folder)], { cwd: dirname(folder) });
  return readFileSync(archive);
}

async function passes(visit: Visit, summary: string): Promise<void> {
  await visit.sees(".test .state, .verdict", `finished|${summary}`);
}

test("every folder of the gallery, zipped as it is, has the cases of esorun test", async () => {
  const examples = join(ROOT, "examples");
  const tasks = readdirSync(examples).filter((name) => /^[a-z0-9-]+$/.test(name) && name !== "src");
  assert.ok(tasks.length >= 20);
  const visit = await open();
  for (const task of tasks) {
    const { verdicts } = nativeReport(join(examples, task));
    const programs = new Set(Object.keys(verdicts).map((name) => name.split(":")[0]));
    await visit.upload({ [`${task}.zip`]: zipped(join(examples, task)) });
    await visit.until(async () => new Set(await visit.texts(".verdicts th[title]")), programs);
    await passes(visit, `${Object.keys(verdicts).length} passed, 0 failed`);
    await visit.sees(NOTICE, /Left out, as neither a program nor a file of a case: about\.txt\./);
  }
});

test("of a repository, the suite is opened and the rest is named", async () => {
  const rest = { LICENSE: "MIT", Makefile: "all:", "README.md": "#", ".github/ci.yml": "on:" };
  const visit = await open();
  await visit.upload({ "repo.zip": zipped(folderOf({ ...SEVEN, ...rest, "<b>.out": "" })) });
  await visit.judges("pass");
  await visit.sees(
    NOTICE,
    /no program: <b>\.out\..*: LICENSE, Makefile, README\.md\..*hidden: \.github\./,
  );

  await visit.upload({ "two.mw": "2 .", "two.out": "3\n", "README.md": "#" });
  await visit.judges("fail");
  await visit.sees(NOTICE, /nor a file of a case: README\.md\./);
});

test("each of many programs runs on its own case, and those that do not fit are named", async () => {
  const programs = (count: number) => {
    const numbers = Array.from({ length: count }, (_, index) => index + 10);
    return Object.fromEntries(
      numbers.flatMap((n) => [
        [`p${n}.mw`, `${n} .`],
        [`p${n}.out`, `${n}\n`],
      ]),
    );
  };
  const visit = await open();
  await visit.upload(programs(5));
  await passes(visit, "5 passed, 0 failed");
  await visit.until(() => visit.page.evaluate(() => JSON.stringify(localStorage)), /p14\.mw/);
  await visit.reload();
  await visit.click("Compare", ".modes");
  await visit.sees(".tab [aria-pressed]", "p10.mw|p11.mw|p12.mw|p13.mw|p14.mw");
  await visit.sees(`${FILE_PANE} .cm-line`, "10 .");

  await visit.upload({ "many.zip": archiveOf({ ...programs(22), "no-case.mw": "1" }) });
  await passes(visit, "20 passed, 0 failed");
  await visit.sees(
    NOTICE,
    /20 programs at most: p30\.mw, p31\.mw, no-case\.mw\..*p13\.mw and 1 more is kept/,
  );
});

test("names, folders and links come out as they do when the archive is unpacked", async () => {
  const accented = { "a.merry": importer("café"), "a.out": "\n", "café.merry": NEWLINE };
  const fromFinder = Object.entries(accented).map(([path, text]) => [
    `t/${path.normalize("NFD")}`,
    text,
  ]);
  const linked = folderOf({
    "x/a.merry": importer("lib"),
    "answer.txt": "\n",
    ".store/lib.merry": NEWLINE,
  });
  symlinkSync("../answer.txt", join(linked, "x/a.out"));
  symlinkSync("../.store/lib.merry", join(linked, "x/lib.merry"));
  const twins = { "a\\p.mw": "1 .", "a\\p.out": "1\n", "b\\p.mw": "2 .", "b\\p.out": "2\n" };

  for (const [archive, names, summary] of [
    [zipped(folderOf(accented)), "a.merry|café.merry", "1 passed, 0 failed, 1 skipped"],
    [
      archiveOf({ ...Object.fromEntries(fromFinder), "__MACOSX/t/._a.out": "" }),
      "a.merry|café.merry",
      "1 passed, 0 failed, 1 skipped",
    ],
    [zipped(linked, "--symlinks"), "x/a.merry|x/lib.merry", "1 passed, 0 failed, 1 skipped"],
    [archiveOf(twins), "a/p.mw|b/p.mw", "2 passed, 0 failed"],
  ] as const) {
    const visit = await open();
    await visit.upload({ "t.zip": archive });
    await visit.sees(".tab [aria-pressed]", names);
    await visit.sees(".verdict.good", summary);
  }
});

test("a program whose only box is called main is skipped with the reason, and nothing is green", async () => {
  const visit = await open();
  await visit.upload({ ...SEVEN, "m.merry": `{arrows}\n${box("main", ">@  ")}` });
  await visit.sees(".verdict.faint", "1 passed, 0 failed, 1 skipped");
  await visit.sees(".skipped-tabs li", "m.merry skipped: a module: it has no main codebox");
  await visit.click("Compare", ".modes");
  await visit.sees(".compare .remarks li", "m.merry skipped: a module: it has no main codebox");
  await visit.sees(".compare .verdict.faint", /only one program/);
});

test("an option of another language fails the case", async () => {
  const visit = await open();
  await visit.upload({ "a.mrth": "7.", "a.out": "7", "a.args": "--classic" });
  await visit.judges("fail");
  await visit.sees(".trial", /--classic is an option of Maentwrog, not of Mirth/);
});

test("an archive that is damaged, encrypted, empty or huge is refused, and the work stays", async () => {
  const visit = await openCode("mirth", "7.");
  const stored = zipped(folderOf(SEVEN), "-0");
  const altered = Buffer.from(stored);
  altered.write("5", stored.indexOf("3 4 +"));
  for (const [name, bytes, reason] of [
    ["cut.zip", stored.subarray(0, -30), "it is damaged"],
    ["text.zip", Buffer.from("hello"), "it is damaged, or is no zip archive"],
    ["altered.zip", altered, "it is damaged, in .*sum.mw"],
    ["secret.zip", zipped(folderOf(SEVEN), "--password", "x"), "it is encrypted"],
    [
      "bzip2.zip",
      zipped(folderOf({ "a.mw": "1 ".repeat(999) }), "-Z", "bzip2"),
      "it is packed in an unusual way",
    ],
    ["empty.zip", archiveOf({}), "it holds no files"],
    ["huge.zip", archiveOf({ "a.in": new Uint8Array(33 << 20) }), "it holds more than 32 MiB"],
  ] as const) {
    await visit.upload({ [name]: bytes });
    await visit.sees(NOTICE, new RegExp(`${name} cannot be opened: ${reason}`));
    await visit.holds("7.");
  }
  await visit.upload({ "odd.zip": archiveOf({ ".a.mw": "1", "../b.mw": "2" }) });
  await visit.sees(NOTICE, /leads outside: \.\.\/b\.mw\..*hidden: \.a\.mw\./);
  await visit.holds("7.");
});
