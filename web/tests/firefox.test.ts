import { test } from "node:test";

import { contentOf, link, program } from "./links";
import { box, useSite } from "./visit";

const { open } = useSite("firefox");

test("Firefox types into the cell that is clicked, moves a rectangle, and goes back to it", async () => {
  const visit = await open(link([program("merriment", box("", "abc ", "def "))]));
  const { x, y } = await visit.pointAt(4, 2, 0.9);
  await visit.page.mouse.click(x, y);
  await visit.press("Shift+ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight", "Control+x");
  await visit.holds(box("", "  c ", "  f "));
  await visit.press("End", "Control+v");
  await visit.holds(box("", "  cab", "  fde"));
  await visit.page.select("#task", "hello");
  await visit.page.locator(".notice button").click();
  await visit.holds(box("", "  cab", "  fde"));
});

test("Firefox opens a link, draws in a box, runs, compares, tests and steps", async () => {
  const code = `{stdlib}\n${box("", "> ")}`;
  const visit = await open(link([program("merriment", code), program("mirth", "67*.")]));
  await visit.moveTo(5, 3);
  await visit.type("67*np@");
  await visit.press("Control+Enter");
  await visit.writes("42");
  await visit.sees(".role-number", "67");
  const address = () => visit.page.evaluate(() => location.href);
  await visit.until(async () => contentOf(await address()).programs[0]!.code, />67\*np@#/);

  await visit.page.click(".run .bar button:nth-of-type(2)");
  await visit.page.click(".modes button:nth-child(2)");
  await visit.sees(".verdict", "The outputs agree: 2 bytes.");
  await visit.page.click(".modes button:nth-child(3)");
  await visit.judges("pass pass");
  await visit.page.click(".modes button:nth-child(4)");
  await visit.sees(".pointer", ">");
  await visit.page.click(".controls .step");
  await visit.sees(".pointer", "6");
});
