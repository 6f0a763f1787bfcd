/** race-bundles LIBRARY PLAIN SPECIALIZED KIND…: races two bundles on those kinds of input. */
import type { Evaluate } from "../../interpreters/libraries.ts";
import { mapValues } from "../../map-values.ts";
import { race, type Pace, type Times } from "../../race.ts";
import type { Inputs } from "../../schemas/data.ts";
import { forgetZodGlobals } from "../../schemas/zod-globals.ts";
import { INPUTS } from "../inputs.ts";
import { loadBundle, type Calls } from "./load-bundle.ts";

/** By the kind of input, and then by the name of the call. */
export type Races = Record<keyof Inputs, Record<string, Record<"original" | "specialized", Times>>>;

/** Invalid inputs are slow, and run only without eval, where nothing learns. So they get fewer calls. */
const PACES: Record<keyof Inputs, Pace> = {
  usual: { warmUpMilliseconds: 150, batchMilliseconds: 3 },
  invalid: { warmUpMilliseconds: 150, batchMilliseconds: 3, firstCalls: 2000 },
};

const [library, plainPath, specializedPath, ...kinds] = process.argv.slice(2);

/** zod probes for eval as it makes its first schema. It must find none, for one yardstick in all runs. */
async function loadWithoutEval(path: string): Promise<Calls> {
  const original = Function;
  const refuse = (): never => {
    throw new EvalError("Code generation from strings is disallowed");
  };
  globalThis.Function = new Proxy(original, { apply: refuse, construct: refuse });
  const calls = await loadBundle(path);
  globalThis.Function = original;
  return calls;
}

/** date-fns throws on an invalid date. */
const catching =
  (call: Evaluate): Evaluate =>
  (input) => {
    try {
      return call(input);
    } catch (error) {
      return (error as Error).message;
    }
  };

const plain = await loadWithoutEval(plainPath!);
forgetZodGlobals();
const specialized = await loadBundle(specializedPath!);

const racesOn = (kind: keyof Inputs): Races[keyof Inputs] =>
  mapValues(INPUTS[library!]!, (inputs, name) => {
    const calls = { original: plain[name]!, specialized: specialized[name]! };
    const contenders = kind === "invalid" ? mapValues(calls, catching) : calls;
    return race<"specialized">(contenders, inputs[kind], JSON.stringify, PACES[kind]);
  });

const races = kinds.map((kind) => [kind, racesOn(kind as keyof Inputs)]);
console.log(JSON.stringify(Object.fromEntries(races)));
