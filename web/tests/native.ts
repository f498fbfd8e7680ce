// The command-line esorun, which the playground must agree with.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

/** The path in `ESORUN`, or else that of a build with this profile. */
export function nativeEsorun(profile: "dev" | "release" = "dev"): string {
  if (process.env.ESORUN) return process.env.ESORUN;
  execFileSync("cargo", ["build", "--locked", "--profile", profile], { cwd: ROOT });
  return join(ROOT, "target", profile === "dev" ? "debug" : "release", "esorun");
}
