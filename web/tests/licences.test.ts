import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { DIST } from "../build/paths";

const read = (name: string) => readFileSync(join(DIST, name), "utf8");

test("every npm package in the bundles has its licence", () => {
  const maps = readdirSync(DIST).filter((name) => name.endsWith(".map"));
  const sources = maps.flatMap((name) => (JSON.parse(read(name)) as { sources: string[] }).sources);
  const packages = sources.flatMap(
    (path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  assert.ok(packages.includes("preact"));
  const licences = read("licences.txt");
  for (const name of packages) assert.ok(licences.includes(` - ${name}@`), name);
});

test("the site has the notices of esorun, the font and the crates", () => {
  const licences = read("licences.txt");
  for (const text of ["The esorun developers", "Renzhi Li", "num-bigint v", "Andrew Gallant"]) {
    assert.ok(licences.includes(text), text);
  }
});
