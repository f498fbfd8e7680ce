// From Markdown's tokens to the elements that the page shows. The page never takes HTML as a string.

import type { MarkedToken, Token, Tokens } from "marked";

import type { Markup } from "../src/course/lesson";

/** It throws for what a lesson cannot have. A link, for one, would lead nowhere in the playground. */
export function markupOf(token: MarkedToken): Markup {
  switch (token.type) {
    case "paragraph":
      return element("p", token.tokens);
    case "strong":
    case "em":
      return element(token.type, token.tokens);
    case "codespan":
      return { tag: "code", children: [token.text] };
    case "table": {
      const head = { tag: "thead", children: [row("th", token.header)] };
      const body = { tag: "tbody", children: token.rows.map((cells) => row("td", cells)) };
      return { tag: "table", children: [head, body] };
    }
    default:
      throw new Error(`a lesson cannot have this ${token.type}: ${token.raw}`);
  }
}

function element(tag: string, tokens: Token[]): Markup {
  const child = (token: MarkedToken) => (token.type === "text" ? token.text : markupOf(token));
  return { tag, children: (tokens as MarkedToken[]).map(child) };
}

function row(tag: "th" | "td", cells: Tokens.TableCell[]): Markup {
  return { tag: "tr", children: cells.map(({ tokens }) => element(tag, tokens)) };
}
