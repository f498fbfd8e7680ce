// Fetching the toolkit's module and the worker's script.

import moduleUrl from "../../generated/esorun_bg.wasm?url";
import { startToolkit } from "./toolkit";

/** A new worker is made from these two, so it needs no network. */
export let compiled: WebAssembly.Module;
export let workerUrl: string;

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answers ${response.status} for ${url}`);
  return response.arrayBuffer();
}

export async function loadToolkit(): Promise<void> {
  const [binary, script] = await Promise.all([download(moduleUrl), download(WORKER_SCRIPT)]);
  workerUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  compiled = await WebAssembly.compile(binary);
  await startToolkit(compiled);
}
