// The conformance suite, as the binary exports it.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, parse } from "node:path";

import { nativeEsorun } from "./native";

export interface ConformanceCase {
  /** The path of its program within the suite. */
  name: string;
  /** The command line that runs it, in a folder that holds its `files`. */
  args: string[];
  files: Record<string, string>;
  stdin: Buffer;
  output: Buffer;
  fails: boolean;
}

export function exportedConformanceSuite(): ConformanceCase[] {
  const [esorun, cwd] = [nativeEsorun(), mkdtempSync(join(tmpdir(), "esorun-"))];
  execFileSync(esorun, ["export", "conformance", "."], { cwd });
  const names = execFileSync(esorun, ["test", "--list", "--quiet"], { cwd, encoding: "utf8" });
  const cases = names.trim().split("\n");
  const all = cases.map((name) => ({ name, ...read(join(cwd, name)) }));
  rmSync(cwd, { recursive: true });
  return all;
}

function read(program: string): Omit<ConformanceCase, "name"> {
  const { dir, name } = parse(program);
  const beside = (extension: string) => join(dir, `${name}.${extension}`);
  const contents = (file: string) => (existsSync(file) ? readFileSync(file) : Buffer.alloc(0));
  // A program that has modules is called `main`, and has a folder to itself.
  const inFolder = name === "main" ? readdirSync(dirname(program), { recursive: true }) : [];
  const sources = [
    basename(program),
    ...inFolder.map(String).filter((it) => it.endsWith(".merry")),
  ];
  const options = contents(beside("args")).toString().match(/\S+/g) ?? [];
  return {
    args: [...options, basename(program)],
    files: Object.fromEntries(sources.map((it) => [it, readFileSync(join(dir, it), "utf8")])),
    stdin: contents(beside("in")),
    output: contents(beside("out")),
    fails: existsSync(beside("err")),
  };
}
