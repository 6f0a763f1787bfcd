import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

const WORKERD: string = createRequire(import.meta.url)("workerd").default;
const CONFIG = join(import.meta.dirname, "../../../examples/edge-api/wrangler.json");

/** Serves a folder's dist/worker.js on a free port, with the example's settings, while `use` runs. */
export async function whileServing<Result>(
  folder: string,
  use: (origin: string) => Promise<Result>,
): Promise<Result> {
  copyFileSync(CONFIG, join(folder, "wrangler.json"));
  const command = ["serve", "wrangler.json", "--socket-addr=http=127.0.0.1:0", "--control-fd=3"];
  const server = spawn(WORKERD, command, {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  });
  const closed = once(server, "close");
  try {
    for await (const line of createInterface(server.stdio[3] as Readable)) {
      const { event, port } = JSON.parse(line);
      if (event === "listen") return await use(`http://127.0.0.1:${port}`);
    }
    throw new Error("workerd has ended before it listened");
  } finally {
    // After SIGTERM it would wait for the connections that clients keep alive.
    server.kill("SIGKILL");
    await closed;
  }
}
