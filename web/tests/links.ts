// Links, made from `docs/playground.md` and not from the page's own code.

import { deflateSync, inflateSync } from "node:zlib";

const EXTENSIONS = { merriment: "merry", maentwrog: "mw", merthese: "merth", mirth: "mrth" };

export type Language = keyof typeof EXTENSIONS;

export function program(lang: Language, code: string, options: string[] = []) {
  return { name: `p.${EXTENSIONS[lang]}`, lang, code, options };
}

export function packed(json: string | Buffer): string {
  return `#v1=${deflateSync(json).toString("base64url")}`;
}

export function link(programs: object[], rest: object = {}): string {
  const defaults = { mode: "run", active: 0, input: "", seed: "", task: "" };
  return packed(JSON.stringify({ ...defaults, programs, ...rest }));
}

export function contentOf(
  address: string,
): Record<string, unknown> & { programs: { code: string }[] } {
  const payload = address.slice(address.indexOf("#v1=") + 4);
  return JSON.parse(inflateSync(Buffer.from(payload, "base64url")).toString()) as never;
}
