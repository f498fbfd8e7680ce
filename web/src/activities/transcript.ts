// A run's output, with the lines that were typed in between.

import { showOutput } from "../engine/toolkit";

/** What is shown of one end of an output. More would make the page slow to draw. */
const MAX_CHARACTERS = 20_000;
const MAX_LINES = 1000;
/** Bytes that are enough for that, in any script. */
const SHOWN_BYTES = 4 * MAX_CHARACTERS + 4;

export interface Piece {
  text: string;
  isTyped: boolean;
}

export interface Tail {
  pieces: Piece[];
  /** Whether its start is left out. */
  isCut: boolean;
}

/** The end of `pieces` that may be shown. */
export function tailOf(pieces: Piece[]): Tail {
  const shown: Piece[] = [];
  let characters = MAX_CHARACTERS;
  let lineEnds = MAX_LINES;
  for (const piece of pieces.toReversed()) {
    const fitting = piece.text.slice(Math.max(piece.text.length - characters, 0));
    const lines = fitting.split("\n").slice(-1 - lineEnds);
    const text = lines.join("\n");
    shown.unshift({ ...piece, text });
    if (text.length < piece.text.length) return { pieces: shown, isCut: true };
    characters -= text.length;
    lineEnds -= lines.length - 1;
  }
  return { pieces: shown, isCut: false };
}

export class Transcript {
  /** All of the output. */
  readonly chunks: Uint8Array<ArrayBuffer>[] = [];
  /** The pieces up to the last line that was typed. */
  readonly #earlier: Piece[] = [];
  /** The end of the output since then. A chunk may end within a character, so this is still bytes. */
  #recent = new Uint8Array();

  static of(output: Uint8Array<ArrayBuffer>): Transcript {
    const transcript = new Transcript();
    transcript.write(output);
    return transcript;
  }

  write(chunk: Uint8Array<ArrayBuffer>): void {
    if (chunk.length === 0) return;
    this.chunks.push(chunk);
    const added = chunk.subarray(-SHOWN_BYTES);
    const joined = new Uint8Array(this.#recent.length + added.length);
    joined.set(this.#recent);
    joined.set(added, this.#recent.length);
    this.#recent = joined.subarray(-SHOWN_BYTES);
  }

  echo(text: string): void {
    this.#earlier.push(this.#latest(), { text, isTyped: true });
    this.#recent = new Uint8Array();
  }

  tail(): Tail {
    return tailOf([...this.#earlier, this.#latest()]);
  }

  /** As much of the start of the output as may be shown. */
  head(): string {
    const bytes = new Uint8Array(SHOWN_BYTES);
    let length = 0;
    for (const chunk of this.chunks) {
      if (length === bytes.length) break;
      const part = chunk.subarray(0, bytes.length - length);
      bytes.set(part, length);
      length += part.length;
    }
    const text = showOutput(bytes.subarray(0, length)).slice(0, MAX_CHARACTERS);
    return text.split("\n", MAX_LINES).join("\n");
  }

  /** All of the output as text. With `fatal`, it throws if that is not UTF-8. */
  text({ fatal } = { fatal: false }): string {
    const decoder = new TextDecoder("utf-8", { fatal, ignoreBOM: true });
    const parts = this.chunks.map((chunk) => decoder.decode(chunk, { stream: true }));
    return parts.join("") + decoder.decode();
  }

  #latest(): Piece {
    return { text: showOutput(this.#recent), isTyped: false };
  }
}
