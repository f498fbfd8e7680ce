// Builds the site into `dist`.

import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { bundle } from "./bundle";
import { writeCourse } from "./course";
import { cutFont } from "./font";
import { writeLicences } from "./licences";
import { DIST, GENERATED } from "./paths";
import { buildWasm } from "./wasm";

/** The most that a visitor may have to download, in KiB. */
const BUDGET = 1024;

async function gzippedKiB(): Promise<number> {
  let bytes = 0;
  for (const name of await readdir(DIST)) {
    if (!name.endsWith(".map")) bytes += gzipSync(await readFile(join(DIST, name))).length;
  }
  return Math.ceil(bytes / 1024);
}

try {
  await mkdir(GENERATED, { recursive: true });
  await writeCourse();
  buildWasm();
  await cutFont();
  await rm(DIST, { recursive: true, force: true });
  await mkdir(DIST);
  // The service worker stores the files that are there when it is bundled.
  await writeLicences();
  await bundle();
  const size = await gzippedKiB();
  if (size > BUDGET) throw new Error(`the site takes ${size} KiB gzipped, but may take ${BUDGET}`);
  console.log(`Built ${DIST}: ${size} KiB gzipped.`);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
