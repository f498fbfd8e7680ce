// Bundles the page, its worker and its service worker.
//
// Every file but `index.html`, `offline.js` and `licences.txt` has its hash in its name, so no cache can
// mix two builds.

import { build, type BuildOptions, type Metafile } from "esbuild";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";

import { DIST, WEB } from "./paths";

const COMMON = {
  absWorkingDir: WEB,
  outdir: DIST,
  bundle: true,
  minify: true,
  sourcemap: "linked",
  metafile: true,
  // The styles need `:has()`, which Firefox has from this version on.
  target: ["chrome111", "firefox121", "safari16.4"],
  entryNames: "[name]-[hash]",
  loader: { ".wasm": "file", ".woff2": "file", ".svg": "file" },
} satisfies BuildOptions;

function output(metafile: Metafile, extension: string): string {
  const path = Object.keys(metafile.outputs).find((path) => path.endsWith(extension));
  if (path === undefined) throw new Error(`the bundle has no ${extension} file`);
  return basename(path);
}

export async function bundle(): Promise<void> {
  const worker = await build({ ...COMMON, entryPoints: { worker: "src/engine/worker.ts" } });
  const { metafile } = await build({
    ...COMMON,
    format: "esm",
    entryPoints: { page: "src/main.tsx" },
    define: { WORKER_SCRIPT: JSON.stringify(output(worker.metafile, ".js")) },
  });

  const template = await readFile(join(WEB, "src/index.html"), "utf8");
  const html = template.replace(/built(\.\w+)/g, (_, extension: string) =>
    output(metafile, extension),
  );
  await writeFile(join(DIST, "index.html"), html);

  const files = (await readdir(DIST)).filter((name) => !/\.(map|html)$/.test(name));
  await build({
    ...COMMON,
    entryNames: "[name]",
    entryPoints: { offline: "src/offline/main.ts" },
    define: { FILES: JSON.stringify(files) },
  });
}
