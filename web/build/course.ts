// Turns the Markdown of `docs/course` into the lessons of the page.

import { readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";

import { lexer, type MarkedToken, type Token, type Tokens, walkTokens } from "marked";

import type { Block, Challenge, Chapter, Example, Lesson, Listing } from "../src/course/lesson";
import { markupOf } from "./markup";
import { GENERATED, WEB } from "./paths";

const COURSE = join(WEB, "../docs/course");
/** The command of an example and its output. The first group is its input, if it has any. */
const CONSOLE = /^\$ (?:printf '([^'\\%]*)' \| )?esorun .*\n([^]*)$/;

export async function writeCourse(): Promise<void> {
  await writeFile(join(GENERATED, "course.json"), JSON.stringify(await readCourse()));
}

/** The chapters are the pages that the table in the course's README links to. */
export async function readCourse(): Promise<Chapter[]> {
  const table = (await tokensOf("README.md")).filter(({ type }) => type === "table");
  return Promise.all(linksIn(table).map(chapter));
}

async function tokensOf(page: string): Promise<MarkedToken[]> {
  const tokens = lexer(await readFile(join(COURSE, page), "utf8")) as MarkedToken[];
  return tokens.filter(({ type }) => type !== "space");
}

function linksIn(tokens: Token[]): string[] {
  const links: string[] = [];
  void walkTokens(tokens, (token) => {
    if (token.type === "link") links.push((token as Tokens.Link).href);
  });
  return links;
}

/** `tokens` in runs. Each run but the first starts with a token that `isStart`. */
function splitBefore(tokens: MarkedToken[], isStart: (token: MarkedToken) => boolean) {
  const runs: MarkedToken[][] = [[]];
  for (const token of tokens) {
    if (isStart(token)) runs.push([]);
    runs.at(-1)?.push(token);
  }
  return runs;
}

function isHeading(depth: number) {
  return (token: MarkedToken) => token.type === "heading" && token.depth === depth;
}

function titleOf([heading]: MarkedToken[]): string {
  if (heading?.type !== "heading") throw new Error("a heading is missing");
  return heading.text;
}

/** What stands before the first lesson, or after a rule, is only for those who read the Markdown. */
async function chapter(page: string): Promise<Chapter> {
  const [body = []] = splitBefore(await tokensOf(page), ({ type }) => type === "hr");
  const [introduction = [], ...sections] = splitBefore(body, isHeading(2));
  const lessons = sections.map((section) => {
    try {
      return lesson(basename(page, ".md"), section);
    } catch (cause) {
      const problem = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`docs/course/${page}, in "${titleOf(section)}": ${problem}`, { cause });
    }
  });
  return { title: titleOf(introduction), lessons };
}

function lesson(chapterName: string, section: MarkedToken[]): Lesson {
  const title = titleOf(section);
  const anchor = title.toLowerCase().replaceAll(" ", "-");
  const [text = [], task] = splitBefore(section.slice(1), isHeading(3));
  if (task === undefined) throw new Error("there is no ### Challenge");
  return { id: `${chapterName}/${anchor}`, title, text: blocks(text), challenge: challenge(task) };
}

function blocks(tokens: MarkedToken[]): Block[] {
  const all: Block[] = [];
  /** The programs since the last console block. */
  const waiting: Listing[] = [];
  for (const token of tokens) {
    if (token.type !== "code") {
      all.push(markupOf(token));
    } else if (token.lang === "console") {
      all.push(example(waiting.splice(0), token.text));
    } else {
      waiting.push(listing(token));
    }
  }
  if (waiting.length > 0) throw new Error("no console block runs the last program");
  if (all.every((block) => "tag" in block)) throw new Error("there is no example");
  return all;
}

function listing({ lang = "", text }: Tokens.Code): Listing {
  const [language, name] = lang.split(" ");
  if (!language || !name) throw new Error("a code block needs a language and a file name");
  return { name, language, code: `${text}\n` };
}

function example(programs: Listing[], console: string): Example {
  const [, input = "", output] = CONSOLE.exec(console) ?? [];
  if (output === undefined || programs.length === 0) {
    throw new Error("a console block must follow a program, and run it with one command");
  }
  return { programs, input, output };
}

function challenge(section: MarkedToken[]): Challenge {
  const opensDetails = ({ type, raw }: MarkedToken) => type === "html" && raw.includes("<details>");
  const [task = [], hint, solution] = splitBefore(section, opensDetails);
  const table = task.find((token) => token.type === "table");
  if (!table || !hint || !solution) throw new Error("it needs cases, a hint and a solution");
  const paragraphs = (part: MarkedToken[]) =>
    part.filter(({ type }) => type === "paragraph").map(markupOf);
  const listings = (part: MarkedToken[]) =>
    part.filter((token) => token.type === "code").map(listing);
  return {
    task: paragraphs(task),
    programs: listings(task),
    cases: table.rows.map((row) => ({
      input: row.length > 1 ? textOf(row[0]) : "",
      output: textOf(row.at(-1)),
    })),
    hint: paragraphs(hint),
    solution: listings(solution),
  };
}

/** A cell is empty, or holds code in which `\n` stands for a newline. */
function textOf(cell: Tokens.TableCell | undefined): string {
  return (cell?.text ?? "").slice(1, -1).replaceAll("\\n", "\n");
}
