// Builds the binding as WebAssembly, with its JavaScript and its types.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

import { GENERATED, WEB } from "./paths";

const TARGET = "wasm32-unknown-unknown";
const TARGET_FOLDER = join(WEB, "target");

/** A Cargo that can build for the target. */
interface Toolchain {
  cargo: string;
  options: string[];
  env: Record<string, string>;
  folder: string;
}

/** The output of a command, or nothing if it is missing or fails. */
function ask(command: string, ...args: string[]): string | undefined {
  const result = spawnSync(command, args, { cwd: WEB, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

function run(command: string, args: string[], env: Record<string, string> = {}): void {
  const options = { cwd: WEB, env: { ...process.env, ...env } };
  if (spawnSync(command, args, { ...options, stdio: "inherit" }).status !== 0) {
    throw new Error(`this failed: ${command} ${args.join(" ")}`);
  }
}

function findToolchain(): Toolchain {
  const library = ask("rustc", "--print", "target-libdir", "--target", TARGET);
  if (library === undefined || ask("cargo", "--version") === undefined) {
    throw new Error("Rust is missing: `rustc` and `cargo` must be on the PATH (https://rustup.rs)");
  }
  if (existsSync(library) || ask("rustup", "target", "add", TARGET) !== undefined) {
    return { cargo: "cargo", options: [], env: {}, folder: TARGET_FOLDER };
  }
  if (ask("dpkg", "-s", "rustc-web", "cargo-web", "rust-web-src") !== undefined) {
    // Debian's Rust has no linker for the target, so it borrows that of the other one.
    const linker = join(ask("rustc", "--print", "target-libdir") ?? "", "../bin/rust-lld");
    return {
      cargo: "/usr/bin/cargo",
      options: ["-Zbuild-std=std,panic_abort"],
      env: {
        RUSTC: "/usr/bin/rustc",
        RUSTC_BOOTSTRAP: "1",
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
      },
      // Two compilers in one folder would each rebuild what the other had made.
      folder: join(TARGET_FOLDER, "debian"),
    };
  }
  throw new Error(
    `Rust's standard library for ${TARGET} is missing, and \`rustup target add ${TARGET}\` ` +
      "could not get it. On Debian, the packages rustc-web, cargo-web and rust-web-src can stand in.",
  );
}

export function buildWasm(): void {
  const { cargo, options, env, folder } = findToolchain();
  const what = ["--package", "esorun-binding", "--profile", "page", "--target", TARGET];
  run(cargo, ["build", "--locked", ...what, "--target-dir", folder, ...options], env);
  const module = join(folder, TARGET, "page", "esorun_binding.wasm");
  run("cargo", ["run", "--locked", "--package", "esorun-bindgen", "--", module, GENERATED]);
}
