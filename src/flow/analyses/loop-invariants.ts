/**
 * Loop invariants (Aktemur, section 4.2.5). An assignment is invariant in its innermost loop if each
 * operand is a constant, has no definition in the loop, or has just one, which is invariant.
 *
 * Until its loop is complete, an assignment keeps the definition that reaches each of its operands.
 * Variable x has key 2x, with the definition that reaches the end. Assignment n has key 2n + 1.
 */
import { asAnalysis, type Codec } from "../framework/analysis.ts";
import type { Assignment } from "../framework/legend.ts";
import { renameKey } from "../framework/program.ts";
import { StepFlag } from "../framework/steps.ts";
import { Table } from "../framework/table.ts";

/** In place of a definition: more than one reaches, or only those from before. */
const [SEVERAL, EARLIER] = [-1, -2];

type Operand = readonly [variable: number, definition: number];

/** An assignment whose loop is complete and in which it is invariant has no operands left. */
type Entry = number | readonly Operand[] | typeof INVARIANT;
const INVARIANT = true;

const definitionIn = (state: Table<Entry>, key: number): number =>
  (state.get(2 * key) as number | undefined) ?? EARLIER;

/** The waiting assignments of `path` whose operands turn out to be invariant. */
function settle(repeated: Table<Entry>, path: Table<Entry>): Table<Entry> {
  const settled = new Table<Entry>();
  const dependents = new Map<number, number[]>();
  const waiting = new Map<number, number>();
  const ready: number[] = [];
  const { keys, values } = path.entries();
  values.forEach((entry, at) => {
    const key = keys[at]!;
    if (typeof entry !== "object") return settled.set(key, entry === INVARIANT ? entry : SEVERAL);
    const changing = entry.filter(
      ([variable, from]) => from !== EARLIER || repeated.get(2 * variable) !== undefined,
    );
    waiting.set(key, changing.length);
    if (!changing.length) ready.push(key);
    for (const [, from] of changing)
      if (from >= 0 && !dependents.get(2 * from + 1)?.push(key))
        dependents.set(2 * from + 1, [key]);
  });
  for (const key of ready) {
    settled.set(key, INVARIANT);
    for (const next of dependents.get(key) ?? [])
      if (!waiting.set(next, waiting.get(next)! - 1).get(next)) ready.push(next);
  }
  return settled;
}

const codec: Codec<Entry> = {
  write({ values }, out) {
    for (const entry of values) {
      if (typeof entry === "number") out.signed(entry);
      else out.number(Number(entry === INVARIANT));
      if (typeof entry === "object")
        out.list(entry, ([variable, from]) => {
          out.number(variable);
          out.signed(from);
        });
    }
  },
  parse: (input, keys) =>
    keys.map((key) =>
      key % 2 === 0
        ? input.signed()
        : input.number() === 1 || input.list((): Operand => [input.number(), input.signed()]),
    ),
};

export const loopInvariants = /*#__PURE__*/ asAnalysis<Entry, Assignment[]>({
  id: 6,
  codec,
  evaluates: "assignments",
  assign(state, key, { index, value, flags }, instance, { expressions }) {
    const id = instance.base + index;
    const expression = value && !(flags & StepFlag.EMPTY) && expressions.of(value, instance);
    if (expression && !state.isAbsolute)
      state.set(
        2 * id + 1,
        expression.variables.map((operand) => [operand, definitionIn(state, operand)]),
      );
    state.set(2 * key, id);
  },
  disturbedBy: "writes",
  disturb: (state, key) => state.set(2 * key, SEVERAL),

  meet(a, b, key) {
    if (key % 2 === 0) return SEVERAL;
    if (typeof a !== "object" || typeof b !== "object") return a ?? b;
    return a.map(([variable, from], at) => [variable, from === b[at]![1] ? from : SEVERAL]);
  },

  extend(state, { keys, values }, instance) {
    const base = instance?.base ?? 0;
    const rename = (key: number): number => renameKey(instance, key);
    const operand = ([variable, from]: Operand): Operand => [
      rename(variable),
      from === EARLIER ? definitionIn(state, rename(variable)) : from < 0 ? from : from + base,
    ];
    values.forEach((entry, at) => {
      if (entry === INVARIANT) state.set(keys[at]! + 2 * base, entry);
      else if (typeof entry === "object" && !state.isAbsolute)
        state.set(keys[at]! + 2 * base, entry.map(operand));
    });
    values.forEach((entry, at) => {
      if (typeof entry === "number")
        state.set(2 * rename(keys[at]! / 2), entry < 0 ? entry : entry + base);
    });
  },

  repeat: (body) => settle(body, body),
  leave(repeated, path, workspace) {
    const whole = repeated.fork();
    loopInvariants.extend(whole, settle(repeated, path).entries(), undefined, workspace);
    return whole;
  },

  present: ({ keys, values }, legend) =>
    keys.filter((_, at) => values[at] === INVARIANT).map((key) => legend.assignment(key >> 1)),
});
