/** Builds the worker, and calls it with no server in between. */
import "./build.ts";
import type worker from "./worker.ts";

const bundle = new URL("dist/worker.js", import.meta.url);
const app: typeof worker = (await import(bundle.href)).default;

for (const age of [41, 7]) {
  const response = await app.request("/users", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ handle: "user_1", email: "user1@example.org", age }),
  });
  console.log(response.status, await response.text());
}
