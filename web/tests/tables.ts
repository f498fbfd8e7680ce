// The tables of tiny programs that the Rust tests run. `tests/languages/table.rs` has their format.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "./native";

const TABLES = join(ROOT, "tests/languages/tables");

/** One folder for each language, and one for classic Maentwrog. */
export const TABLE_FOLDERS = readdirSync(TABLES);

/** What every row finds on its standard input. */
export const TABLE_INPUT = "aé";

function unescaped(cell: string): string {
  const character = (_: string, digits: string) => String.fromCodePoint(parseInt(digits, 16));
  return cell.replaceAll("⏎", "\n").replace(/\\u\{(\w+)\}/g, character);
}

/** The program of each row, in all the tables of a folder. */
export function programsIn(folder: string): string[] {
  return readdirSync(join(TABLES, folder)).flatMap((table) => {
    const rows = readFileSync(join(TABLES, folder, table), "utf8").trim();
    return rows.split("\n").map((row) => unescaped(row.split("==>")[0]!.trim()));
  });
}
