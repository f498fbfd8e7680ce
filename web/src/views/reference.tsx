// Beside the editor: the active language's operators and library commands, or the idioms of all.

import { useSignal } from "@preact/signals";

import { analyses } from "../activities/analysis";
import { catalog, type Chapter, type Entry, languageNamed } from "../engine/toolkit";
import { activeTab } from "../workspace/workspace";
import { Icon } from "./icon";
import { Idioms } from "./idioms";
import { REFERENCE_PARTS, referencePart, toggleReference } from "./side-panels";

export function Reference() {
  const query = useSignal("");
  const { language } = activeTab.value;
  const showsIdioms = referencePart.value === "Idioms";
  const Part = showsIdioms ? Idioms : Operators;
  return (
    <aside
      class="reference panel"
      aria-label="Reference"
      data-language={showsIdioms ? undefined : language}
    >
      <div class="bar">
        <h2>{showsIdioms ? "All languages" : languageNamed(language).title}</h2>
        <input
          type="search"
          class="end"
          aria-label="Search the reference"
          placeholder="Search"
          value={query.value}
          onInput={({ currentTarget }) => (query.value = currentTarget.value)}
        />
        <button class="quiet" aria-label="Close the reference" onClick={toggleReference}>
          <Icon name="close" />
        </button>
      </div>
      <div class="parts" role="group" aria-label="Part of the reference">
        {REFERENCE_PARTS.map((each) => (
          <button
            key={each}
            class="quiet"
            aria-pressed={each === referencePart.value}
            onClick={() => (referencePart.value = each)}
          >
            {each}
          </button>
        ))}
      </div>
      <div class="body" tabIndex={0}>
        <Part query={query.value.trim()} />
        <footer>
          Programs run in your browser, with {catalog.limits}; only the command line can raise these
          limits. <a href="licences.txt">Licences</a>
        </footer>
      </div>
    </aside>
  );
}

function Operators({ query }: { query: string }) {
  const tab = activeTab.value;
  const { model, author, reference } = languageNamed(tab.language);
  const own = { title: "In this program", entries: analyses.value.get(tab.id)?.definitions ?? [] };
  const wanted = query.toLowerCase();
  const fits = ({ name, summary }: Entry) => `${name} ${summary}`.toLowerCase().includes(wanted);
  const chapters = [own, ...reference]
    .map((chapter) => ({ ...chapter, entries: chapter.entries.filter(fits) }))
    .filter(({ entries }) => entries.length > 0);
  return (
    <>
      <p class="about">
        By {author}: {model}.
      </p>
      {chapters.map((chapter) => (
        <Entries key={chapter.title} chapter={chapter} />
      ))}
      {chapters.length === 0 && <p class="faint">Nothing fits.</p>}
    </>
  );
}

function Entries({ chapter }: { chapter: Chapter }) {
  return (
    <>
      <h3>{chapter.title}</h3>
      <dl>
        {chapter.entries.map(({ name, effect, summary, origin }, index) => (
          <div key={index}>
            <dt>
              <code class="name">{name}</code>
            </dt>
            <dd>
              {summary || origin} <code>{effect}</code>
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}
