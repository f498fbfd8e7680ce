// The service worker, which lets the site open with no network.

declare const self: ServiceWorkerGlobalScope;
/** The site's files, apart from the page. The bundler fills this in. */
declare const FILES: string[];

/** Copies of the site in other folders of one origin have caches of their own. */
const FAMILY = `esorun ${self.registration.scope} `;
const CACHE = FAMILY + FILES.join();
const ANY_VARIANT = { ignoreSearch: true, ignoreVary: true };

/** Stores the whole site, unless it is there. Another site of this origin may have cleared it. */
async function store(): Promise<void> {
  const cache = await caches.open(CACHE);
  const requests = [new Request("./", { cache: "reload" }), ...FILES];
  const found = await Promise.all(requests.map((request) => cache.match(request, ANY_VARIANT)));
  if (found.includes(undefined)) await cache.addAll(requests);
}

async function install(): Promise<void> {
  await store();
  await self.skipWaiting();
}

function onFetch(event: FetchEvent): void {
  event.respondWith(answer(event.request));
  // With no network this fails, and the next visit tries again.
  if (event.request.mode === "navigate") event.waitUntil(store().catch(() => {}));
}

async function dropOlderBuilds(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(FAMILY) && name !== CACHE) await caches.delete(name);
  }
}

async function answer(request: Request): Promise<Response> {
  const stored = (key: RequestInfo) => caches.match(key, { cacheName: CACHE, ...ANY_VARIANT });
  if (request.mode !== "navigate") return (await stored(request)) ?? fetch(request);
  // A page comes from the network if it can, so that a new release shows at once.
  const address = request.url.replace(/\/index\.html(?=$|[?#])/, "/");
  return fetch(request).catch(async () => (await stored(address)) ?? Response.error());
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener("fetch", onFetch);

export {};
