import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { findExecutable } from "../src/executable";

const NAME = process.platform === "win32" ? "esorun.exe" : "esorun";
const root = mkdtempSync(join(tmpdir(), "esorun-"));
const cloned = join(root, "cloned");
const installed = join(root, "installed");
for (const folder of [cloned, join(cloned, "bin"), installed]) {
  mkdirSync(folder);
  writeFileSync(join(folder, NAME), "", { mode: 0o755 });
}
process.chdir(cloned);
after(() => {
  process.chdir(tmpdir());
  rmSync(root, { recursive: true });
});

void test("a bare name is sought only in the absolute entries of PATH", () => {
  const relative = ["", ".", "bin"].join(delimiter);
  const found = findExecutable("esorun", [relative, root, installed].join(delimiter), cloned);
  assert.equal(found, join(installed, NAME));
  assert.throws(() => findExecutable("esorun", relative, cloned), /no program "esorun"/);
});

void test("a relative path counts only in a trusted folder, and an absolute one always", () => {
  assert.equal(findExecutable("bin/esorun", "", cloned), join(cloned, "bin", NAME));
  assert.throws(() => findExecutable("./esorun", installed, undefined), /folder that you trust/);
  assert.equal(findExecutable(join(installed, "esorun"), "", undefined), join(installed, NAME));
});
