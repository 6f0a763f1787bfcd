/**
 * The representation of available and very busy expressions (Aktemur, section 4.2.2): the variables
 * that some path assigns, and annotated expressions. A "must" expression is in the set whatever
 * comes in. A "survives" expression is if it comes in, even though its variables are assigned.
 *
 * Expression e has key 2e + 1. Variable x has key 2x, with the expressions that it would kill.
 */
import type { Codec, Transfers } from "../framework/analysis.ts";
import { showExpression, writeExpression, type Expression } from "../framework/expressions.ts";
import type { Legend } from "../framework/legend.ts";
import { renameKey } from "../framework/program.ts";
import type { Combine, Entries, Table } from "../framework/table.ts";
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

/** An absolute table is just the set of expressions, so where paths join it is their intersection. */
const intersect: Combine<Entry> = (a, b) => b && a;

function mergeAnnotated(own: Table<Entry>, other: Table<Entry>, merged?: Table<Entry>): void {
  const before = own.fork();
  /** Expressions whose own entries `merge` skips as unchanged, though `other` has killed a variable of theirs. */
  let affected: Union | undefined;

  function meetAssigned(a: Assigned | undefined, b: Assigned | undefined, key: number): Assigned {
    if (merged && b?.isKilled && !variableIn(merged, key)?.isKilled)
      affected = union(affected, a?.users);
    return { isKilled: Boolean(a?.isKilled || b?.isKilled), users: union(a?.users, b?.users) };
  }

  function meetAnnotated(
    a: Annotated | undefined,
    b: Annotated | undefined,
  ): Annotated | undefined {
    if (a && b) return a.isMust ? b : a;
    const { expression } = (a ?? b)!;
    return kills(a ? other : before, expression) ? undefined : { expression, isMust: false };
  }

  const meet: Combine<Entry> = (a, b, key) =>
    key % 2
      ? meetAnnotated(a as Annotated, b as Annotated)
      : meetAssigned(a as Assigned, b as Assigned, key / 2);
  own.merge(other, meet, merged);
  for (const id of membersOf(affected)) if (!other.get(2 * id + 1)) own.set(2 * id + 1, undefined);
}

export const codec: Codec<Entry> = {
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
};

export function presentExpressions(
  { keys, values }: Entries<Entry>,
  { nameOf }: Legend,
): ExpressionSet {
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
    killed: Array.from(killed).map(nameOf),
    surviving: texts(annotated.filter(survives)),
  };
}

/** `isWhole` keeps kills and annotations even at the start of a function, where they change nothing. */
export function expressionSets(isWhole: boolean): Transfers<Entry> {
  const isAnnotated = (state: Table<Entry>): boolean => isWhole || !state.isAbsolute;

  function kill(state: Table<Entry>, key: number): void {
    const variable = variableIn(state, key);
    for (const id of membersOf(variable?.users)) state.set(2 * id + 1, undefined);
    if (variable || isAnnotated(state)) state.set(2 * key, isAnnotated(state) ? KILLED : undefined);
  }

  return {
    evaluates: "operators",
    compute(state, step, instance, { expressions }) {
      const expression = expressions.of(step.node, instance);
      if (expression?.variables.length) add(state, expression, true);
    },
    assign: kill,
    disturbedBy: "writes",
    disturb: kill,
    merge: (own, other, merged) =>
      isAnnotated(own) ? mergeAnnotated(own, other, merged) : own.merge(other, intersect, merged),

    extend(state, { keys, values }, instance, { expressions }) {
      const kept: [Expression, boolean][] = [];
      for (const entry of values) {
        if (!("expression" in entry)) continue;
        const expression = instance
          ? expressions.rename(entry.expression, instance)
          : entry.expression;
        const before = entryOf(state, expression);
        if (entry.isMust || before || (isAnnotated(state) && !kills(state, expression)))
          kept.push([expression, entry.isMust || before?.isMust === true]);
      }
      values.forEach((entry, at) => {
        const key = keys[at]! / 2;
        if ("isKilled" in entry && entry.isKilled) kill(state, renameKey(instance, key));
      });
      for (const [expression, isMust] of kept) add(state, expression, isMust);
    },
  };
}
