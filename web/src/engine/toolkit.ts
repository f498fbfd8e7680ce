// The toolkit on the page's own thread. Only what is quick runs here; programs run in workers.

import init, { catalog as readCatalog } from "../../generated/esorun";
import type { Catalog, LanguageInfo } from "../../generated/esorun";

export {
  editGrid,
  excerpt,
  fileToSave,
  findIdioms,
  importsOf,
  isSnippet,
  mend,
  normalise,
  openFiles,
  programsFor,
  showOutput,
  suiteToFiles,
} from "../../generated/esorun";
export type * from "../../generated/esorun";

export let catalog: Catalog;

/** Nothing else here may be used before this has finished. */
export async function startToolkit(module: WebAssembly.Module): Promise<void> {
  await init({ module_or_path: module });
  catalog = readCatalog();
}

export function languageNamed(name: string): LanguageInfo {
  const language = catalog.languages.find((language) => language.name === name);
  if (language === undefined) throw new Error(`there is no language ${name}`);
  return language;
}
