/**
 * The representation of available and very busy expressions (Aktemur, section 4.2.2): the variables
 * that some path assigns, and annotated expressions. A "must" expression is in the set whatever
 * comes in. A "survives" expression is if it comes in, even though its variables are assigned.
 *
 * Expression e has key 2e + 1. Variable x has key 2x, with the expressions that it would kill.
 */
import type { Definition } from "../framework/analysis.ts";
import { showExpression, writeExpression, type Expression } from "../framework/expressions.ts";
import type { Table } from "../framework/table.ts";
import { membersOf, union, type Union } from "./union.ts";

export interface ExpressionSet {
  readonly expressions: string[];
  readonly killed: string[];
  readonly surviving: string[];
}

interface Annotated {
  readonly expression: Expression;
  readonly isMust: boolean;
}

interface Assigned {
  readonly isKilled: boolean;
  readonly users: Union | undefined;
}

export type Entry = Annotated | Assigned;

const KILLED: Assigned = { isKilled: true, users: undefined };

export const entryOf = (state: Table<Entry>, { id }: Expression): Annotated | undefined =>
  state.get(2 * id + 1) as Annotated | undefined;

const variableIn = (state: Table<Entry>, key: number): Assigned | undefined =>
  state.get(2 * key) as Assigned | undefined;

const kills = (state: Table<Entry>, { variables }: Expression): boolean =>
  variables.some((key) => variableIn(state, key)?.isKilled);

function add(state: Table<Entry>, expression: Expression, isMust: boolean): void {
  const known = entryOf(state, expression);
  if (known?.isMust === isMust) return;
  state.set(2 * expression.id + 1, { expression, isMust });
  for (const key of known ? [] : expression.variables) {
    const { isKilled = false, users } = variableIn(state, key) ?? {};
    state.set(2 * key, { isKilled, users: union(users, expression.id) });
  }
}

function kill(state: Table<Entry>, key: number): void {
  for (const id of membersOf(variableIn(state, key)?.users)) state.set(2 * id + 1, undefined);
  state.set(2 * key, KILLED);
}

export const expressionSets: Omit<Definition<Entry, ExpressionSet>, "id"> = {
  evaluates: true,
  compute(state, step, frame, { expressions }) {
    const expression = expressions.of(step.node, frame);
    if (expression?.variables.length) add(state, expression, true);
  },
  assign: kill,
  disturbedBy: "writes",
  disturb: kill,

  isEntangled: true,
  meetIn: (own, other) => (a, b, key) => {
    if (key % 2 === 0) {
      const [x, y] = [a, b] as (Assigned | undefined)[];
      return { isKilled: Boolean(x?.isKilled || y?.isKilled), users: union(x?.users, y?.users) };
    }
    const [x, y] = [a, b] as (Annotated | undefined)[];
    const { expression } = (x ?? y)!;
    if (x && y) return x.isMust ? y : x;
    return kills(x ? other : own, expression) ? undefined : { expression, isMust: false };
  },

  extend(state, { keys, values }, frame, { expressions }) {
    const kept: [Expression, boolean][] = [];
    for (const entry of values) {
      if (!("expression" in entry)) continue;
      const expression = frame ? expressions.rename(entry.expression, frame) : entry.expression;
      const before = entryOf(state, expression);
      if (entry.isMust || before || !kills(state, expression))
        kept.push([expression, entry.isMust || before?.isMust === true]);
    }
    values.forEach((entry, at) => {
      const key = keys[at]! / 2;
      if ("isKilled" in entry && entry.isKilled) kill(state, frame ? frame.keys[key]! : key);
    });
    for (const [expression, isMust] of kept) add(state, expression, isMust);
  },

  write({ values }, out) {
    for (const entry of values) {
      out.number(Number("isKilled" in entry ? entry.isKilled : entry.isMust));
      if ("expression" in entry) writeExpression(entry.expression, out);
    }
  },
  parse: (input, keys, { expressions }) =>
    keys.map((key) => {
      const flag = input.number() === 1;
      return key % 2
        ? { expression: expressions.parse(input), isMust: flag }
        : { isKilled: flag, users: undefined };
    }),

  present({ keys, values }, { nameOf }) {
    const killed = new Set(
      keys.filter((_, at) => (values[at] as Assigned).isKilled).map((key) => key / 2),
    );
    const annotated = values.filter((entry) => "expression" in entry);
    const texts = (entries: Annotated[]): string[] =>
      entries.map(({ expression }) => showExpression(expression, nameOf)).sort();
    // An expression that nothing kills survives without being listed.
    const survives = ({ expression, isMust }: Annotated): boolean =>
      !isMust && expression.variables.some((key) => killed.has(key));
    return {
      expressions: texts(annotated.filter(({ isMust }) => isMust)),
      killed: [...killed].map(nameOf),
      surviving: texts(annotated.filter(survives)),
    };
  },
};
