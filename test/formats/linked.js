// The source of link-N/linked.js. Its calls take exits for changed data, for errors and after an await.
"use specialize";
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";

const UNIT = Symbol("unit");
const scale = (by, x) => x * by;
const operators = new Map([["double", scale.bind(null, 2)]]);

class Rule {
  #steps;
  constructor(...steps) {
    this.#steps = steps;
    this[UNIT] = "kg";
  }
  *steps() {
    yield* this.#steps;
  }
  apply(x, onStep) {
    const trail = [];
    for (const step of this.steps()) {
      try {
        x = step.name ? operators.get(step.name)(x) : x + step.add;
        onStep(() => trail.push(x));
      } catch (error) {
        trail.push(error.message);
      }
    }
    return `${x} ${this[UNIT]} [${trail}]`;
  }
}

const last = { add: 1 };
const rule = new Rule({ name: "double" }, last);
const later = async (x, onStep) => rule.apply(await x, onStep);
const examples = [[1, (note) => note()]];

const now = run.atBuild(
  specialize(
    bracket((x, onStep) => rule.apply(x, onStep)),
    { examples },
  ),
);
const soon = run.atBuild(
  specialize(
    bracket(async (x, onStep) => await later(x, onStep)),
    { examples },
  ),
);

export async function outcomes() {
  let isUnfolded = true;
  const watch = (note) => ((isUnfolded &&= !/\bRule\.apply\b/.test(new Error().stack)), note());
  const fail = () => {
    throw new Error("failed");
  };
  const results = [now(3, watch), await soon(3, watch), now(3, fail)];
  last.add = 10;
  return [...results, now(3, watch), await soon(3, watch), isUnfolded];
}
