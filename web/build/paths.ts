import { join } from "node:path";

export const WEB = join(import.meta.dirname, "..");
/** What the page's source imports, but is made by the build. */
export const GENERATED = join(WEB, "generated");
export const DIST = join(WEB, "dist");
