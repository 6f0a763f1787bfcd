/** start-bundle BUNDLE: loads a bundle of many-schemas.ts, and calls each of its functions twice. */
import { timeCalls } from "../../measure.ts";
import { times } from "../../times.ts";
import { SCHEMAS, validInput } from "../many-schemas.ts";
import { loadBundle } from "./load-bundle.ts";

/** Times are in nanoseconds. */
export interface Start {
  readonly load: number;
  readonly firstCalls: number;
  readonly results: readonly { readonly success: boolean }[];
}

// Through JSON, as the examples went, which drops the keys that are undefined.
const inputs: unknown[] = JSON.parse(
  JSON.stringify(times(SCHEMAS, (at) => validInput(at, 2 + at))),
);

const start = performance.now();
const calls = Object.values(await loadBundle(process.argv[2]!));
const load = (performance.now() - start) * 1e6;

let results: unknown[] = [];
// zod fills its caches in the first call, so the link is made in the second.
const callAll = (): unknown[] => (results = calls.map((call, at) => call(inputs[at])));
const firstCalls = timeCalls(() => times(2, callAll));
console.log(JSON.stringify({ load, firstCalls, results }));
