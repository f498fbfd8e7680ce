// What the bundler fills in.

/** The file name of the worker's script. */
declare const WORKER_SCRIPT: string;

declare module "*.wasm?url" {
  const url: string;
  export default url;
}

declare module "*.css";
