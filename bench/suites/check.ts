/** What `check` costs as templates grow longer, and as programs get more fragments and variables. */
import assert from "node:assert/strict";
import { $, bracket, type Block, type Code } from "staged-js";
import { check } from "staged-js/flow";
import { compile } from "../flow/compile-text.ts";
import { measure, takeTurns, timeCalls } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import { times } from "../times.ts";

const FRAGMENTS = 500;
const LONG = 40;

const repeated = (count: number, statement: (index: number) => string): string =>
  times(count, statement).join("\n");

/** The text of a template of some length. It can name `sum`, `x` and the generator's `index`. */
const TEMPLATES: Record<string, (length: number) => string> = {
  assignments: (length) => repeated(length, (at) => `sum += x * ${at} + index;`),
  "branches and loops": (length) =>
    repeated(length, (at) => `for (let i = 0; i < x; i++) if (i > ${at}) sum *= x; else break;`),
  "variables around a hole": (length) =>
    `${repeated(length, (at) => `const v${at} = x + ${at};`)}
    $(bracket(sum++));
    ${repeated(length, (at) => `if (v${at} < 0) return sum; sum -= v${at};`)}`,
  closures: (length) => repeated(length, (at) => `input.on(${at}, (y) => { sum += x * y; });`),
};

const repeatInLoop = (template: string): Code =>
  compile(`(input) => {
    let sum = 0;
    for (const x of input) $(times(${FRAGMENTS}, (index) => bracket.block(() => { ${template} })));
    return sum;
  }`);

const lengths = Object.entries(TEMPLATES).map(([name, template]) => {
  const [short, long] = [1, LONG].map((length) => repeatInLoop(template(length))) as [Code, Code];
  assert.deepEqual([...check(short), ...check(long)], []);
  return {
    name,
    ...measure({ short: () => check(short), long: () => check(long) }, { rounds: 11 }),
  };
});
table(
  `check: ${FRAGMENTS} fragments of one template, in a loop`,
  lengths.map(({ name, short, long }) => ({
    template: name,
    short: duration(short),
    [`${LONG} times as long`]: ratio(long, short),
  })),
);

const sideBySide = (count: number, make: (call: Code<(f: unknown) => void>) => Block): Code =>
  bracket((call: (f: unknown) => void) => {
    $(times(count, () => make(bracket(call))));
  });

const PROGRAMS: Record<string, (count: number) => Code> = {
  "variables that closures assign": (count) =>
    sideBySide(count, (call) =>
      bracket.block(() => {
        let total = 0;
        $(call)(() => $(bracket(total++)));
        $(call)(total);
      }),
    ),
  "the same, all in one scope": (count) =>
    compile(`(call) => {
      ${repeated(count, (at) => `let v${at} = 0;`)}
      $(bracket.block(() => { ${repeated(count, (at) => `call(() => v${at}++, v${at});`)} }));
    }`),
  mistakes: (count) =>
    sideBySide(count, (call) =>
      bracket.block(() => {
        let value;
        if (Math.random()) $(bracket((value = 1)));
        $(call)(value);
      }),
    ),
};

function timerForEach(count: number, make: (count: number) => Code): () => number {
  const code = make(count);
  return () => timeCalls(() => check(code)) / count;
}

table(
  "check: time for each variable",
  Object.entries(PROGRAMS).map(([program, make]) => {
    const timers = { large: timerForEach(20_000, make), small: timerForEach(5000, make) };
    const { small, large } = takeTurns(timers, 5);
    return { program, "5,000 variables": duration(small), "20,000": duration(large) };
  }),
);
