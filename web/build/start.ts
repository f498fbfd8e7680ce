// Serves the site, on the port in `PORT` or else on 8080.

import { serve } from "./serve";

try {
  const { url } = await serve(Number(process.env.PORT ?? 8080));
  console.log(`The playground is at ${url}`);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
