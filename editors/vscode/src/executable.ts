// Finding the esorun command, without trusting the open folder.
//
// Windows looks for a bare name in the current folder before it looks on the PATH, and a relative
// entry of the PATH leads there on any system. The current folder is the workspace, so a cloned
// repository could bring an `esorun.exe` of its own. Only absolute paths are ever started.

import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";

/** The kinds of file that Windows starts without a shell. */
const WINDOWS_EXTENSIONS = [".exe", ".com"];

/**
 * The absolute path for `command`. A relative path counts from `trustedFolder`, and is refused
 * without one. It throws if there is no such program.
 */
export function findExecutable(
  command: string,
  searchPath: string,
  trustedFolder: string | undefined,
): string {
  const found = candidates(command, searchPath, trustedFolder).flatMap(withExtensions).find(canRun);
  if (found === undefined) {
    throw new Error(`There is no program "${command}". Install esorun, or set esorun.path.`);
  }
  return found;
}

function candidates(
  command: string,
  searchPath: string,
  trustedFolder: string | undefined,
): string[] {
  if (isAbsolute(command)) return [command];
  if (basename(command) === command) {
    // On Windows, an entry may be in quotation marks.
    const folders = searchPath.split(delimiter).map((entry) => entry.replace(/^"(.*)"$/, "$1"));
    return folders.filter((folder) => isAbsolute(folder)).map((folder) => join(folder, command));
  }
  if (trustedFolder === undefined) {
    throw new Error(`The relative path "${command}" counts only in a folder that you trust.`);
  }
  return [resolve(trustedFolder, command)];
}

function withExtensions(path: string): string[] {
  const hasOne = WINDOWS_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(extension));
  if (process.platform !== "win32" || hasOne) return [path];
  return WINDOWS_EXTENSIONS.map((extension) => path + extension);
}

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
