// The site with no network.

import { test } from "node:test";

import { serve } from "../build/serve";
import { useSite, type Visit } from "./visit";

const { open } = useSite();

/** Opens the site from a server of its own, which is gone once `whileOnline` has finished. */
async function openAndGoOffline(whileOnline: (visit: Visit) => Promise<void> = async () => {}) {
  const { server, url } = await serve(0, "/elsewhere/");
  try {
    const visit = await open("#lang=mirth&code=1.", undefined, url);
    await visit.page.evaluate("navigator.serviceWorker.ready.then(() => {})");
    await whileOnline(visit);
    return visit;
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

test("once loaded, it runs and reloads with the server gone", async () => {
  const visit = await openAndGoOffline();
  await visit.append("2.");
  await visit.press("Control+Enter");
  await visit.writes("12");
  await visit.reload();
  await visit.writes("12");
  await visit.page.select("#task", "hello");
  await visit.writes("Hello, world!\n");
});

test("the link to the licences leads to them with the server gone", async () => {
  const visit = await openAndGoOffline();
  await visit.page.setCacheEnabled(false);
  await visit.page.goto(`${visit.site}index.html`);
  await visit.choose("Help");
  await Promise.all([visit.page.waitForNavigation(), visit.page.click("dialog a")]);
  await visit.sees("body", /^You may use esorun under either/);
});

test("a cache that another site has cleared is filled again at the next visit", async () => {
  const visit = await openAndGoOffline(async (visit) => {
    await visit.page.evaluate(async () => {
      for (const name of await caches.keys()) await caches.delete(name);
    });
    await visit.reload();
    await visit.until(() => visit.page.evaluate("caches.match('./').then(Boolean)"), true);
  });
  await visit.page.setCacheEnabled(false);
  await visit.reload();
  await visit.writes("1");
});
