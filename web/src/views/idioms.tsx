// The Reference's idioms: how each language does the same small thing.

import { Fragment } from "preact";
import { useMemo } from "preact/hooks";

import { findIdioms, type IdiomCell, languageNamed, type ShownIdiom } from "../engine/toolkit";
import { work } from "../work/current";
import { BLANK, tabOf } from "../workspace/workspace";

function openInCompare({ cells, input }: ShownIdiom): void {
  const tabs = cells.flatMap(({ file }) => (file ? [tabOf(file)] : []));
  work.open({ ...BLANK, mode: "compare", tabs, input });
}

export function Idioms({ query }: { query: string }) {
  const { meanings, idioms } = useMemo(() => findIdioms(query), [query]);
  return (
    <div class="idioms">
      {meanings.length > 0 && (
        <section class="meanings">
          <h3>
            What <code>{query}</code> does
          </h3>
          <Cells cells={meanings} />
        </section>
      )}
      {idioms.map((idiom, index) => (
        <Fragment key={idiom.title}>
          {idiom.topic !== idioms[index - 1]?.topic && <h3>{idiom.topic}</h3>}
          <Idiom idiom={idiom} />
        </Fragment>
      ))}
      {meanings.length + idioms.length === 0 && <p class="faint">Nothing fits.</p>}
    </div>
  );
}

function Idiom({ idiom }: { idiom: ShownIdiom }) {
  return (
    <section class="idiom">
      <div class="title">
        <h4>
          {idiom.title} <small>→ {idiom.summary}</small>
        </h4>
        <button aria-label={`Compare: ${idiom.title}`} onClick={() => openInCompare(idiom)}>
          Compare
        </button>
      </div>
      <Cells cells={idiom.cells} />
    </section>
  );
}

function Cells({ cells }: { cells: IdiomCell[] }) {
  return (
    <dl>
      {cells.map(({ language, file, text }) => (
        <div key={language} data-language={language}>
          <dt>{languageNamed(language).title}</dt>
          <dd>
            {file && <pre>{file.code}</pre>}
            <small>{text}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
