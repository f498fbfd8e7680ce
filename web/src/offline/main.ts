// The service worker, which lets the site open with no network.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by the bundler. */
declare const HASHED_FILES: string[];

/** Copies of the site in other folders of one origin have caches of their own. */
const FAMILY = `esorun ${self.registration.scope} `;
const CACHE = FAMILY + HASHED_FILES.join();

async function store(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll([new Request("./", { cache: "reload" }), ...HASHED_FILES]);
  await self.skipWaiting();
}

async function dropOlderBuilds(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(FAMILY) && name !== CACHE) await caches.delete(name);
  }
}

async function answer(request: Request): Promise<Response> {
  const stored = (key: RequestInfo) =>
    caches.match(key, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  if (request.mode !== "navigate") return (await stored(request)) ?? fetch(request);
  // The page itself comes from the network if it can, so that a new release shows at once.
  return fetch(request).catch(async () => (await stored("./")) ?? Response.error());
}

self.addEventListener("install", (event) => event.waitUntil(store()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

export {};
