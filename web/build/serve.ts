// A static server for `dist`, on this machine alone.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";

import { DIST } from "./paths";

/** Serves the site under `folder`, which starts and ends with `/`. Port 0 is any free one. */
export async function serve(port: number, folder = "/"): Promise<{ server: Server; url: string }> {
  if (!existsSync(join(DIST, "index.html"))) {
    throw new Error("the site is not built; run `npm --prefix web run build`");
  }
  const files = sirv(DIST, { dev: true });
  const server = createServer((request, response) => {
    if (request.url?.startsWith(folder)) {
      request.url = request.url.slice(folder.length - 1);
      files(request, response);
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}` };
}
