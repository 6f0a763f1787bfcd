/** Writes the plan by which `link/find.ts` finds a function's early objects. */
import { literal } from "../../runtime/literal.ts";
import { entry } from "../../tree/memo.ts";
import { constructorOf, instantiatorText } from "../evaluate/rebuilders.ts";
import { kindOf, List, Use, type Plan, type Step } from "../link/format.ts";
import * as probes from "../link/probes.ts";
import { Cell, OuterCell } from "../source/cells.ts";
import type { Finding, Ledger } from "../state/ledger.ts";
import { recipeOf } from "../state/recipes.ts";
import { familyOf } from "./edges.ts";
import type { Pool } from "./pool.ts";
import { Routes } from "./routes.ts";

export const operand = (list: number, index: number): number => 4 * index + list;

export const parametersFor = (values: readonly unknown[]): string[] =>
  values.map((_, at) => `v${at}`);

/** These need the accessors that `nameOfMark` keeps. */
const OF_VARIABLES: readonly unknown[] = [
  probes.variableOf,
  probes.settledVariableOf,
  probes.readerOf,
  probes.accessorOf,
  probes.addOwnName,
];

/** A function of the pool, by its index, and the values that it is called with. */
type Making = readonly [index: number, parts: readonly unknown[]];

function dataMaking(data: object, pool: Pool): Making {
  if (data instanceof RegExp)
    return [pool.add(`() => new RegExp(${literal(data.source)}, "${data.flags}")`), []];
  const isArray = Array.isArray(data);
  const keys = Object.keys(data).slice(isArray ? data.length : 0);
  const record = `{ ${keys.map((key, at) => `${key}: v${at}`).join(", ")} }`;
  const named = keys.map((key) => Reflect.get(data, key));
  const parameters = parametersFor(named);
  if (!isArray) return [pool.add(`(${parameters}) => (${record})`), named];
  const made = keys.length ? `Object.assign(items, ${record})` : "items";
  return [pool.add(`(${[...parameters, "...items"]}) => ${made}`), [...named, ...data]];
}

/** How to make it again, if it is the specializer's and holds early objects. */
function makingOf(value: unknown, pool: Pool): Making | undefined {
  const recipe = recipeOf(value);
  if (recipe?.kind === "data") return dataMaking(value as object, pool);
  if (recipe?.kind === "constructor") return [pool.indexOf(constructorOf), [recipe.prototype]];
  if (recipe?.kind === "instantiator") {
    const text = `(prototype, ...keys) => { ${instantiatorText(recipe.keys)} }`;
    return [pool.addAnother(text), [recipe.prototype, ...recipe.keys]];
  }
  if (!(value instanceof OuterCell)) return undefined;
  const { origin } = value;
  if (origin) return [pool.indexOf(probes.cellOf), [origin.owner, origin.key]];
  return [pool.add(`(value) => new ${pool.refer(Cell)}(value)`), [value.value]];
}

/** No way leads to these. */
export class Lost {
  readonly values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

/** Gives the plan, and the operand for any of `inputs` and `others`. */
export function writePlan(
  ledger: Ledger,
  roots: object,
  pool: Pool,
  inputs: readonly unknown[],
  others: Iterable<unknown>,
): [Plan, operandOf: (value: unknown) => number] {
  const routes = new Routes(ledger, roots, pool.canHold);
  const facts = new Set(ledger.facts);
  const marks = new Map(
    ledger.facts.flatMap((fact) =>
      fact.probe === probes.nameOfMark ? [[fact.subject, fact]] : [],
    ),
  );
  const found = new Map<unknown, number>([[roots, 0]]);
  const makings = new Map<unknown, Making>();
  const asked = new Set<string>();
  const written: number[] = [];
  const lost = new Set<unknown>();

  const operandOf = (value: unknown): number =>
    found.has(value)
      ? operand(List.FOUND, found.get(value)!)
      : operand(List.POOL, pool.indexOf(value));

  function ask(finding: Finding, isRoute: boolean): void {
    const { probe, subject, key, result } = finding;
    if (![subject, key, ...(isRoute ? [] : [result])].map(locate).every(Boolean)) return;
    if (OF_VARIABLES.includes(probe) && subject !== roots)
      ask(
        entry(marks, subject, () => markFactOf(subject as object)),
        false,
      );
    const question = [8 * pool.indexOf(probe), operandOf(subject), operandOf(key)] as const;
    const isFact = !isRoute || facts.has(finding);
    const id = `${question}`;
    if (isFact && asked.size === asked.add(id).size && !isRoute) return;
    const use = !isRoute ? Use.FACT : isFact ? Use.FIXED_ROUTE : Use.ROUTE;
    written.push(
      question[0] + use,
      question[1],
      question[2],
      isRoute ? kindOf(result) : operandOf(result),
    );
    if (isRoute) found.set(result, found.size);
  }

  function locate(value: unknown): boolean {
    if (found.has(value) || makings.has(value) || pool.canHold(value)) return true;
    const making = makingOf(value, pool);
    if (making) return (making[1].forEach(locate), Boolean(makings.set(value, making)));
    const step = routes.stepTo(value);
    if (!step) return !lost.add(value);
    ask(step, true);
    const family = familyOf(value);
    if (family) ask({ probe: probes.isOfFamily, subject: value, key: family, result: true }, false);
    if (typeof value === "symbol")
      ask(
        { probe: probes.descriptionOf, subject: value, key: undefined, result: value.description },
        false,
      );
    return true;
  }

  for (const fact of facts) ask(fact, false);
  for (const value of [...inputs, ...others]) locate(value);
  if (lost.size) throw new Lost(Array.from(lost));
  const steps = Array.from(makings, ([value, [index, parts]]): Step => {
    const step = [8 * index, ...parts.map(operandOf)] as const;
    found.set(value, found.size);
    return step;
  });
  return [[written, steps, inputs.map(operandOf)], operandOf];
}

const markFactOf = (subject: object): Finding => ({
  probe: probes.nameOfMark,
  subject,
  key: undefined,
  result: probes.nameOfMark(subject),
});
