// The toolkit on the page's own thread. Only what is quick runs here; programs run in workers.

import init, { catalog as readCatalog } from "../../generated/esorun";
import type { Catalog, LanguageInfo } from "../../generated/esorun";
import moduleUrl from "../../generated/esorun_bg.wasm?url";

export {
  editGrid,
  excerpt,
  findIdioms,
  isSnippet,
  mend,
  normalise,
  openFiles,
  showOutput,
  suiteToFiles,
} from "../../generated/esorun";
export type * from "../../generated/esorun";

export let catalog: Catalog;
/** A new worker is made from these two, so it needs no network. */
export let compiled: WebAssembly.Module;
export let workerUrl: string;

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answers ${response.status} for ${url}`);
  return response.arrayBuffer();
}

/** Nothing else here may be used before this has finished. */
export async function loadToolkit(): Promise<void> {
  const [binary, script] = await Promise.all([download(moduleUrl), download(WORKER_SCRIPT)]);
  workerUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  compiled = await WebAssembly.compile(binary);
  await init({ module_or_path: compiled });
  catalog = readCatalog();
}

export function languageNamed(name: string): LanguageInfo {
  const language = catalog.languages.find((language) => language.name === name);
  if (language === undefined) throw new Error(`there is no language ${name}`);
  return language;
}
