// A suite's files as one zip archive, since a page can save only one file at a time.

import { strToU8, zipSync } from "fflate";

const FOLDER = "suite";

export function zip(files: [name: string, text: string][]): Uint8Array<ArrayBuffer> {
  const entries = files.map(([name, text]) => [`${FOLDER}/${name}`, strToU8(text)] as const);
  return new Uint8Array(zipSync(Object.fromEntries(entries)));
}
