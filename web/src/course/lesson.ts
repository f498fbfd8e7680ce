// The course as the build hands it to the page. `docs/course/README.md` says how a lesson is written.

export interface Chapter {
  title: string;
  lessons: Lesson[];
}

export interface Lesson {
  /** As in `mirth/quotes`: its page, and the anchor of its heading. */
  id: string;
  title: string;
  text: Block[];
  challenge: Challenge;
}

export type Block = Markup | Example;

/** An element such as a paragraph or a table, with what is inside it. */
export interface Markup {
  tag: string;
  children: (Markup | string)[];
}

export interface Listing {
  name: string;
  language: string;
  code: string;
}

/** One program to run, or several to compare. */
export interface Example {
  programs: Listing[];
  input: string;
  /** What the command line writes for it. */
  output: string;
}

export interface Challenge {
  task: Markup[];
  /** What the learner starts from. Each of these programs must come to pass every case. */
  programs: Listing[];
  cases: { input: string; output: string }[];
  hint: Markup[];
  solution: Listing[];
}
