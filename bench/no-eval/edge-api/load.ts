/** A client that keeps some connections alive and busy. `fetch` would take longer than the server does. */
import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { times } from "../../times.ts";

export const CONNECTIONS = 16;

const agent = new Agent({ keepAlive: true });
const headers = { "content-type": "application/json" };

export const post = (url: string, body: Buffer): Promise<Buffer[]> =>
  new Promise((resolve, reject) => {
    const sent = request(url, { method: "POST", agent, headers }, (response) => {
      assert.equal(response.statusCode, 201);
      const chunks: Buffer[] = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("end", () => resolve(chunks));
    });
    sent.on("error", reject).end(body);
  });

/** Posts the bodies in turn for a while, and gives the nanoseconds from one answer to the next. */
export async function timeRequests(
  url: string,
  bodies: readonly Buffer[],
  milliseconds: number,
): Promise<number> {
  const start = performance.now();
  let count = 0;
  await Promise.all(
    times(CONNECTIONS, async () => {
      while (performance.now() - start < milliseconds)
        await post(url, bodies[count++ % bodies.length]!);
    }),
  );
  return ((performance.now() - start) * 1e6) / count;
}
