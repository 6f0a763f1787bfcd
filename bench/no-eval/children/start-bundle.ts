/** start-bundle BUNDLE: loads a bundle of many-schemas.ts, and calls each of its functions once. */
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
const firstCalls = timeCalls(() => (results = calls.map((call, at) => call(inputs[at]))));
console.log(JSON.stringify({ load, firstCalls, results }));
