// Writes the licence texts of all that the site carries.

import { getLicenseFileText } from "generate-license-file";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { DIST, WEB } from "./paths";

const read = (path: string): Promise<string> => readFile(join(WEB, path), "utf8");

export async function writeLicences(): Promise<void> {
  const parts = [
    "You may use esorun under either of the next two licences. Those of its npm packages, its font\n" +
      "and its Rust crates follow.\n",
    await read("../LICENSE-MIT"),
    await read("../LICENSE-APACHE"),
    // This leaves out `devDependencies`, so whatever ships must be among the `dependencies`.
    await getLicenseFileText(join(WEB, "package.json")),
    await read("THIRD-PARTY-LICENSES.txt"),
  ];
  // A byte order mark tells the browser the encoding, where the server does not.
  await writeFile(join(DIST, "licences.txt"), `\uFEFF${parts.join("\n\n")}`);
}
