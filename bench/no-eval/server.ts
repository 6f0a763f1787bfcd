/** examples/edge-api in workerd. The client runs on the same machine. */
import assert from "node:assert/strict";
import { ratio, table } from "../report.ts";
import { median, type Samples } from "../samples.ts";
import { times } from "../times.ts";
import { order, user } from "./edge-api/bodies.ts";
import { buildWorkers } from "./edge-api/build.ts";
import { CONNECTIONS, post, timeRequests } from "./edge-api/load.ts";
import { whileServing } from "./edge-api/workerd.ts";

const ROUNDS = 11;
const ROUND_MILLISECONDS = 200;
const WARM_UP_MILLISECONDS = 1500;

const WORKLOADS = [
  { name: "a user", path: "/users", make: user },
  { name: "an order of 200 items", path: "/orders", make: (at: number) => order(at, 200) },
];

const perSecond = (samples: Samples): string =>
  Number((1e9 / median(samples)).toPrecision(3)).toLocaleString("en");

/** Gives the samples for each URL. */
async function raceServers(urls: string[], bodies: Buffer[]): Promise<Samples[]> {
  for (const body of bodies) {
    const answers = await Promise.all(urls.map((url) => post(url, body)));
    assert.deepEqual(Buffer.concat(answers[1]!), Buffer.concat(answers[0]!));
  }
  for (const url of urls) await timeRequests(url, bodies, WARM_UP_MILLISECONDS);
  const samples = urls.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const at of round % 2 ? [1, 0] : [0, 1])
      samples[at]!.push(await timeRequests(urls[at]!, bodies, ROUND_MILLISECONDS));
  }
  return samples;
}

async function reportOn(origins: string[]): Promise<void> {
  const rows = [];
  for (const { name, path, make } of WORKLOADS) {
    const bodies = times(24, (at) => Buffer.from(JSON.stringify(make(at))));
    const urls = origins.map((origin) => origin + path);
    const [plain, specialized] = await raceServers(urls, bodies);
    rows.push({
      body: name,
      bytes: Math.round(median(bodies.map(({ length }) => length))),
      plain: perSecond(plain!),
      specialized: perSecond(specialized!),
      "speed-up": ratio(plain!, specialized!),
    });
  }
  table(`Requests per second of the edge API in workerd, on ${CONNECTIONS} connections`, rows);
}

export async function reportServer(folder: string): Promise<void> {
  const { plain, specialized } = await buildWorkers(folder);
  await whileServing(plain, (first) =>
    whileServing(specialized, (second) => reportOn([first, second])),
  );
}
