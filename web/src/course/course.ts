// The lessons, and the workspaces that they open.

import course from "../../generated/course.json";
import { BLANK_CASE } from "../workspace/cases";
import { BLANK, type Tab, tabOf, type Workspace } from "../workspace/workspace";
import type { Chapter, Example, Lesson, Listing } from "./lesson";

export const CHAPTERS: Chapter[] = course;
export const LESSONS = CHAPTERS.flatMap(({ lessons }) => lessons);

/** Learners often write a loop that never ends. This stops it long before the time limit would. */
const CHALLENGE_LIMIT = "--max-steps 1M";

export function lessonNamed(id: string | undefined): Lesson | undefined {
  return LESSONS.find((lesson) => lesson.id === id);
}

export function lessonAfter(lesson: Lesson): Lesson | undefined {
  return LESSONS[LESSONS.indexOf(lesson) + 1];
}

/** Whether `tab` holds one of the lesson's examples, or its solution, unchanged. */
export function isGiven({ text, challenge }: Lesson, tab: Tab): boolean {
  const examples = text.flatMap((block) => ("programs" in block ? block.programs : []));
  return [...examples, ...challenge.solution].some(({ code }) => code === tab.code);
}

function tabsOf(programs: Listing[]): Tab[] {
  return programs.map((program) => tabOf({ ...program, options: [] }));
}

export function exampleWorkspace({ id }: Lesson, { programs, input }: Example): Workspace {
  const mode = programs.length > 1 ? "compare" : "run";
  return { ...BLANK, mode, tabs: tabsOf(programs), input, lesson: { id, isChallenge: false } };
}

/** What a lesson opens with. The build makes sure that each has an example. */
export function firstWorkspace(lesson: Lesson): Workspace {
  return exampleWorkspace(lesson, lesson.text.find((block) => "programs" in block) as Example);
}

/** The challenge with its starting programs. Run and Watch get the input of its first case. */
export function challengeWorkspace({ id, challenge }: Lesson): Workspace {
  return {
    ...BLANK,
    mode: "test",
    tabs: tabsOf(challenge.programs),
    input: challenge.cases[0]?.input ?? "",
    cases: challenge.cases.map((texts) => ({ ...BLANK_CASE, ...texts, args: CHALLENGE_LIMIT })),
    lesson: { id, isChallenge: true },
  };
}

/** The solution, with the challenge's cases. It is no attempt, so it solves nothing. */
export function solutionWorkspace(lesson: Lesson): Workspace {
  const tabs = tabsOf(lesson.challenge.solution);
  return { ...challengeWorkspace(lesson), tabs, lesson: { id: lesson.id, isChallenge: false } };
}
