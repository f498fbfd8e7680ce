// A workspace as the fragment of an address, and back.

import { firstWorkspace, lessonNamed } from "../course/course";
import { languageNamed, normalise } from "../engine/toolkit";
import { field, pack, unpack } from "./format";
import { BLANK, blankFile, tabOf, type Workspace } from "./workspace";

/** The bytes that a link may hold once it is inflated. */
const MAX_SIZE = 512 * 1024;
const TOO_LARGE = `it holds more than ${MAX_SIZE / 1024} KiB`;
const DAMAGED = "it is damaged or cut short";
const PLAIN_KEYS = ["lang", "code", "input", "seed", "options"];

/** The version of a piece of work that a link was made from. A bookmark of it may be long outdated. */
export interface Origin {
  workId: string;
  time: number;
}

export interface Link {
  workspace: Workspace;
  origin?: Origin;
}

/** The fragment, without its `#`. It throws if the workspace is too large for a link. */
export async function writeLink({ workspace, origin }: Link): Promise<string> {
  const json = new Blob([JSON.stringify({ ...pack(outsideTheCourse(workspace)), origin })]);
  if (json.size > MAX_SIZE) throw new Error(TOO_LARGE);
  const deflated = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await deflated.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The fragment that opens a lesson. */
export function lessonLink(id: string): string {
  return `lesson=${id}`;
}

/** The address of this page, with another fragment. */
export function addressWith(fragment: string): string {
  return new URL(`#${fragment}`, location.href).href;
}

/** Without this, a shared solution would open its lesson, and count as solved for whoever opens it. */
function outsideTheCourse(workspace: Workspace): Workspace {
  return { ...workspace, lesson: undefined };
}

/** It throws with the reason why `fragment` cannot be opened. */
export async function readLink(fragment: string): Promise<Link> {
  const text = unescaped(fragment);
  const [, id] = /^lesson=([\w/-]*)/.exec(text) ?? [];
  if (id !== undefined) return { workspace: readLesson(id) };
  const [, version, rest = ""] = /^v(\d{1,6})=(.*)$/s.exec(text) ?? [];
  if (version === undefined) return { workspace: readPlain(fragment) };
  if (version !== "1") throw new Error(`it has version ${version}, and this playground reads 1`);
  for (const payload of possiblePayloads(rest)) {
    const inflated = await inflate(payload).catch(() => undefined);
    if (inflated === "too large") throw new Error(TOO_LARGE);
    if (inflated === undefined) continue;
    return { workspace: outsideTheCourse(unpack(inflated.json)), origin: originIn(inflated.json) };
  }
  throw new Error(DAMAGED);
}

function originIn(json: unknown): Origin | undefined {
  const [workId, time] = ["workId", "time"].map((name) => field(field(json, "origin"), name));
  // A link may come from anyone, so it cannot pass for an attempt at a challenge.
  const isRandomId = typeof workId === "string" && /^[0-9a-f-]{1,32}$/.test(workId);
  return isRandomId && typeof time === "number" ? { workId, time } : undefined;
}

function readLesson(id: string): Workspace {
  const lesson = lessonNamed(id);
  if (lesson) return firstWorkspace(lesson);
  throw new Error(`there is no lesson \`${id.slice(0, 60)}\`. Learn lists them all`);
}

/** `fragment` without the escapes that Markdown and mail programs add. */
function unescaped(fragment: string): string {
  const decode = (escape: string) => String.fromCharCode(parseInt(escape.slice(1), 16));
  return fragment.replace(/%[0-7][0-9a-f]/gi, decode).replaceAll("\\", "");
}

/**
 * A link may have gained something at its end, or been wrapped over several lines. Trying each
 * reading is safe, since the payload has a checksum.
 */
function possiblePayloads(text: string): Set<string> {
  const payloads = new Set<string>();
  for (const reading of [text, text.replace(/\s/g, "")]) {
    let payload = /^[\w-]*/.exec(reading)?.[0] ?? "";
    payloads.add(payload);
    // A final `_` or `-` may belong to the payload, or be the end of emphasis or a dash.
    for (let dropped = 0; dropped < 3 && /[_-]$/.test(payload); dropped++) {
      payload = payload.slice(0, -1);
      payloads.add(payload);
    }
  }
  return payloads;
}

/** It throws if `payload` is damaged. No more than {@link MAX_SIZE} is ever inflated. */
async function inflate(payload: string): Promise<{ json: unknown } | "too large"> {
  const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const reader = inPieces(bytes).pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    size += part.value.length;
    if (size > MAX_SIZE) {
      await reader.cancel();
      return "too large";
    }
  }
  return { json: JSON.parse(await new Blob(parts).text()) };
}

/** A browser inflates each piece at one go, to as much as a thousand times its size. */
function inPieces(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  const piece = 1024;
  return new ReadableStream({
    start(controller) {
      for (let at = 0; at < bytes.length; at += piece)
        controller.enqueue(bytes.slice(at, at + piece));
      controller.close();
    },
  });
}

/** A link that was written by hand. `URLSearchParams` would read each `+` of the code as a space. */
function readPlain(fragment: string): Workspace {
  if (fragment.length > 3 * MAX_SIZE) throw new Error(TOO_LARGE);
  const values = new Map<string, string>();
  for (const part of fragment.split("&").filter((part) => part !== "")) {
    const [key = "", ...rest] = part.split("=");
    if (!PLAIN_KEYS.includes(key) || values.has(key)) {
      throw new Error(
        `\`${key.slice(0, 40)}\` is out of place. A link has each of ${PLAIN_KEYS.join(", ")} ` +
          "once at most; write an & in a value as %26",
      );
    }
    values.set(key, percentDecoded(key, rest.join("=")));
  }
  if (new Blob([...values.values()]).size > MAX_SIZE) throw new Error(TOO_LARGE);

  const language = values.get("lang");
  if (language === undefined)
    throw new Error("it names no language, as in #lang=mirth&code=12%2B.");
  const options = [...new Set(values.get("options")?.match(/\S+/g))];
  const file = normalise({ name: "", language, code: values.get("code") ?? "", options });
  // Code in a link is read as code after `-e` is.
  const takesSnippets = languageNamed(file.language).options.some(({ option }) => option === "-e");
  const tab = tabOf({
    ...file,
    name: blankFile(file.language).name,
    options: [...new Set(takesSnippets ? ["-e", ...options] : options)],
  });
  return {
    ...BLANK,
    tabs: [tab],
    input: values.get("input") ?? "",
    seed: values.get("seed") ?? "",
  };
}

function percentDecoded(key: string, value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    const stray = value.search(/%(?![0-9a-f]{2})/i);
    throw new Error(
      stray < 0
        ? `its \`${key}\` is not UTF-8`
        : `its \`${key}\` has a stray % at character ${stray + 1}; write a % as %25`,
    );
  }
}
