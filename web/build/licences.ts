// Writes the terms of the software that the site carries.

import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { FONT_PACKAGE } from "./font";
import { DIST, WEB } from "./paths";
import { ask } from "./wasm";

async function section(title: string, folder: string): Promise<string> {
  const names = (await readdir(folder)).filter((name) => /^licen[sc]e/i.test(name));
  const texts = await Promise.all(names.map((name) => readFile(join(folder, name), "utf8")));
  return `== ${title} ==\n\n${texts.join("\n")}`;
}

function crates(): string {
  const tree = ["tree", "--locked", "--package", "esorun-binding", "--prefix", "none"];
  const lines = ask("cargo", ...tree, "--edges", "normal,no-proc-macro", "--format", "{p}: {l}");
  // The project's own crates come with their paths.
  const others = lines?.split("\n").filter((line) => !/^esorun|\(\*\)$/.test(line));
  return `== Rust crates ==\n\n${[...new Set(others)].sort().join("\n")}\n`;
}

/** `sources` are the files that were bundled. */
export async function writeLicences(sources: string[]): Promise<void> {
  const packageOf = (path: string) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [];
  const packages = [...new Set(sources.flatMap(packageOf))].sort();
  const sections = await Promise.all([
    section("esorun", join(WEB, "..")),
    section("Iosevka, the font", FONT_PACKAGE),
    ...packages.map((name) => section(name, join(WEB, "node_modules", name))),
  ]);
  await writeFile(join(DIST, "licences.txt"), [...sections, crates()].join("\n\n"));
}
