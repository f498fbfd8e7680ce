// Cuts the page's font down to the characters that it needs.
//
// Iosevka has every glyph of the four languages. Its arrows and `‰` are two cells wide unless its
// feature NWID is on, as the page's styles have it.

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import subsetFont from "subset-font";

import { GENERATED, WEB } from "./paths";

const FONT_PACKAGE = join(WEB, "node_modules/@fontsource/iosevka");
/** Latin-1, and the digits of Merriment's base commands. The libraries' sources add the rest. */
const ALWAYS = `${range(0x20, 0x7e)}${range(0xa0, 0xff)}↊↋←↑→↓↖↗↘↙…–—‘’“”•€�`;
const LIBRARIES = ["arrows", "stdlib", "number", "shmove"];

function range(first: number, last: number): string {
  return String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, n) => first + n));
}

export async function cutFont(): Promise<void> {
  let characters = ALWAYS;
  for (const name of LIBRARIES) {
    characters += await readFile(join(WEB, `../stdlib/${name}.merry`), "utf8");
  }
  // The editor has to know which characters come from other fonts.
  const list = JSON.stringify([...new Set(characters)].join(""));
  await writeFile(join(GENERATED, "font-characters.json"), list);
  for (const weight of [400, 700]) {
    const whole = await readFile(join(FONT_PACKAGE, `files/iosevka-latin-${weight}-normal.woff2`));
    const cut = await subsetFont(whole, characters, {
      targetFormat: "woff2",
      keepFeatures: ["NWID"],
    });
    await writeFile(join(GENERATED, `iosevka-${weight}.woff2`), cut);
  }
}
