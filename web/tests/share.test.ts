import assert from "node:assert/strict";
import { test } from "node:test";

import { contentOf, link, program } from "./links";
import pinned from "./pinned-links.json" with { type: "json" };
import { box, useSite } from "./visit";

const { open, openCode } = useSite();
// Links are stored data. Add to this list, and never change or remove an entry.
for (const { fragment, sees } of pinned) {
  test(`a link of a release opens: ${fragment.slice(0, 40)}`, async () => {
    const visit = await open(fragment);
    for (const [selector, text] of Object.entries(sees)) await visit.sees(selector, text);
  });
}

test("the address follows the programs, options, input and seed", async () => {
  const visit = await open("#lang=mirth&code=1");
  await visit.append("2+.é");
  await visit.click("Options", ".active");
  await visit.page.click('[name="--prelude"]');
  await visit.page.type("#input", "a\nb");
  await visit.page.type("#seed", "5");
  await visit.click("Watch");
  const programs = [{ name: "program.mrth", lang: "mirth", code: "12+.é", options: ["--prelude"] }];
  const expected = { mode: "watch", programs, active: 0, input: "a\nb", seed: "5", task: "" };
  const inAddress = () => ({ ...contentOf(visit.page.url()), origin: undefined });
  await visit.until(inAddress, { ...expected, origin: undefined });

  const other = await open(new URL(visit.page.url()).hash);
  await other.sees(".cm-line, #seed, #input, .watch .state", "12+.é|paused|a\nb|5");
});

test("a link opens after what chat and Markdown do to it, unless it has lost data", async () => {
  const links = Array.from({ length: 99 }, (_, n) => link([program("mirth", `[${n}],`)]));
  const good = links.find((it) => /_./.test(it))!;
  const visit = await open();
  const damages = [
    ...[".", "),", "?utm_source=x", "&utm_source=x", "__", "-", "%29", "=", "…"].map(
      (end) => good + end,
    ),
    good.replaceAll("_", "\\_"),
    good.replaceAll("_", "%5C_"),
    good.replaceAll("_", "%5F").replace("=", "%3D"),
    `${good.slice(0, 40)}%0D%0A${good.slice(40)}`,
    `${good} and so on`,
  ];
  for (const damaged of damages) {
    await visit.go("#lang=mirth&code=0.");
    await visit.writes("0");
    await visit.go(damaged);
    await visit.writes(String(links.indexOf(good)));
  }
  for (const cut of [good.replace("_", ""), `${good.slice(0, -2)}.`, `${good.slice(0, 50)}…`]) {
    await visit.go(cut);
    await visit.sees("body > .notice", /damaged or cut short/);
    await visit.click("Dismiss");
  }
});

test("a golf post counts what it shows, and names -e only where that matters", async () => {
  const cases: [object, string, string][] = [
    [program("mirth", "12+. \n"), "# Mirth, 4 bytes", "12+."],
    [program("merriment", box("", "@"), ["-e"]), "# Merriment, 19 bytes", box("", "@")],
    [program("merriment", "1np", ["-e"]), "# Merriment `-e`, 3 bytes", "1np"],
  ];
  for (const [answer, heading, code] of cases) {
    const visit = await open(link([answer]));
    await visit.click("Share");
    await visit.sees("#post", /Try it/);
    const [text, address] = (await visit.texts("#post"))[0]!.split("[Try it in esorun](");
    assert.equal(text, `${heading}\n\n\`\`\`\n${code}\n\`\`\`\n\n`);
    assert.equal(contentOf(address!.slice(0, -2)).programs[0]!.code, code);
  }
});

test("a golf post has the byte count, a fence that holds, and a link to that program", async () => {
  const programs = [program("maentwrog", "1 ."), program("mirth", "[é```],", ["--prelude"])];
  const visit = await open(link(programs, { active: 1 }));
  await visit.allowClipboard();
  await visit.click("Share");
  await visit.click("Copy Code-golf post", "dialog");
  await visit.sees(".field small", "|Copied.");
  const post = await visit.clipboard();
  const [text, address] = post.split("[Try it in esorun](");
  assert.equal(text, "# Mirth `--prelude`, 8 bytes\n\n````\n[é```],\n````\n\n");
  assert.deepEqual(contentOf(address!.slice(0, -2)).programs, [programs[1]]);
});

test("files are decoded as the command line does, and saved", async () => {
  const visit = await openCode("mirth", "");
  await visit.upload({ "wide.MW": Buffer.from("\ufeffrem é ;\r\n7 .\r\n\x1a", "utf16le") });
  await visit.holds("rem é ;\n7 .\n");
  await visit.writes("7\n");

  const saved = await visit.allowSaving();
  await visit.choose("Save");
  await visit.until(() => saved("wide.MW").toString(), "rem é ;\n7 .\n");

  await visit.upload({ script: Buffer.from("#!esorun -l mirth\n[\x80],", "latin1") });
  await visit.writes("€");
  await visit.sees("body > .notice", /^script is not UTF-8; it is read as Windows-1252./);
  await visit.click("Save output");
  await visit.until(() => saved("script.out").toString(), "€");
});

test("a file that is no program is refused, and nothing changes", async () => {
  const visit = await openCode("mirth", "1.");
  await visit.upload({ "a.mw": Buffer.from([0x7f, 0, 0, 0xff, 1]) });
  await visit.sees("body > .notice", /a.mw:1:1: this is a binary file/);
  await visit.upload({ "b.mw": Buffer.alloc((1 << 20) + 1, " ") });
  await visit.sees("body > .notice", /b.mw:1:1: the source size limit was reached/);
  await visit.sees(".tab, .cm-line", "Mirth|1.");
});

test("a reload leaves a link that cannot be opened in the address, and says why again", async () => {
  const visit = await openCode("mirth", "1.");
  await visit.go("#v1=broken");
  await visit.sees("body > .notice", /This link cannot be opened/);
  await visit.reload();
  await visit.sees("body > .notice", /This link cannot be opened/);
  assert.match(visit.page.url(), /#v1=broken$/);
});
