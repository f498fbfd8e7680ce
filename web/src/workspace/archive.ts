// A suite's files as one zip archive, since a page can save only one file at a time.

import { strToU8, type UnzipFileInfo, unzipSync, zipSync } from "fflate";

import type { CaseFile } from "../engine/toolkit";

const FOLDER = "suite";
const MAX_MIB = 32;
/** Bytes of an archive, and of all that it holds. */
const MAX_SIZE = MAX_MIB * 1024 * 1024;

export function isArchive({ name }: File): boolean {
  return name.toLowerCase().endsWith(".zip");
}

export function zip(files: [name: string, text: string][]): Uint8Array<ArrayBuffer> {
  const entries = files.map(([name, text]) => [`${FOLDER}/${name}`, strToU8(text)] as const);
  return new Uint8Array(zipSync(Object.fromEntries(entries)));
}

/** The files in `archive`, without their folders. It throws if that is damaged or too large. */
export async function unzip(archive: File): Promise<CaseFile[]> {
  const tooLarge = new Error(`it holds more than ${MAX_MIB} MiB`);
  if (archive.size > MAX_SIZE) throw tooLarge;
  let total = 0;
  const filter = ({ name, size, originalSize }: UnzipFileInfo) => {
    total += Math.max(size, originalSize);
    if (total > MAX_SIZE) throw tooLarge;
    // As in a suite, a name that starts with a dot is left out. A folder has an empty one.
    return /^[^.]/.test(baseName(name));
  };
  const entries = unzipSync(new Uint8Array(await archive.arrayBuffer()), { filter });
  const files = Object.entries(entries).map(([path, bytes]) => ({ name: baseName(path), bytes }));
  if (files.length === 0) throw new Error("it holds no files");
  if (new Set(files.map(({ name }) => name)).size < files.length) {
    throw new Error("it has files of the same name in several folders");
  }
  return files;
}

function baseName(path: string): string {
  return path.split("/").at(-1) ?? path;
}
