import { test } from "node:test";

import { contentOf, link, program } from "./links";
import { box, useSite } from "./visit";

const { open } = useSite("firefox");

test("Firefox opens a link, draws in a box, runs, compares and steps", async () => {
  const code = `{stdlib}\n${box("", "> ")}`;
  const visit = await open(link([program("merriment", code), program("mirth", "67*.")]));
  await visit.moveTo(5, 3);
  await visit.type("67*np@");
  await visit.press("Control+Enter");
  await visit.writes("42");
  await visit.sees(".role-number", "67");
  const address = () => visit.page.evaluate(() => location.href);
  await visit.until(async () => contentOf(await address()).programs[0]!.code, />67\*np@#/);

  await visit.page.click(".modes button:nth-child(2)");
  await visit.sees(".verdict", "The outputs agree: 2 bytes.");
  await visit.page.click(".modes button:nth-child(3)");
  await visit.sees(".pointer", ">");
  await visit.page.click(".controls .step");
  await visit.sees(".pointer", "6");
});
