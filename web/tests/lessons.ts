// The lessons, as the build reads them from `docs/course`.

import { readCourse } from "../build/course";

export const LESSONS = (await readCourse()).flatMap(({ lessons }) => lessons);
