// Suites as trees of files: as archives, and as `esorun test` judges them.

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { zipSync } from "fflate";

import { nativeEsorun } from "./native";
import { scratchFolder } from "./visit";

/** The contents of each file, by its path. */
export type Tree = Record<string, string | Uint8Array>;
/** The status of each case, by its name. */
export type Verdicts = Record<string, string>;

const esorun = nativeEsorun();

export function archiveOf(tree: Tree, folder = ""): Buffer {
  const entries = Object.entries(tree).map(([path, it]) => [folder + path, Buffer.from(it)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

/** A new folder that holds `tree`. */
export function folderOf(tree: Tree): string {
  const folder = scratchFolder();
  for (const [path, contents] of Object.entries(tree)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** `tree` after `esorun test --bless`. */
export function blessed(tree: Tree): Tree {
  const cwd = folderOf(tree);
  spawnSync(esorun, ["test", "--bless"], { cwd });
  const paths = readdirSync(cwd, { recursive: true }).map(String);
  const files = paths.filter((path) => statSync(join(cwd, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(cwd, path), "utf8")]));
}

/** What `esorun test` makes of a tree, or of the folder at a path. */
export function nativeReport(tree: Tree | string): { verdicts: Verdicts; unused: string[] } {
  const cwd = typeof tree === "string" ? tree : folderOf(tree);
  const { stdout } = spawnSync(esorun, ["test", "--format", "json"], { cwd });
  const { tests, unused } = JSON.parse(stdout.toString());
  const verdicts = Object.fromEntries(tests.map(({ name, status }: never) => [name, status]));
  return { verdicts, unused };
}
