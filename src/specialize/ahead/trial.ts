/** Links specialized code to the build's own data, and calls it. That shows which of its guards keep failing. */
import { takeMarks } from "../../runtime/origins/marks.ts";
import { find, type Callable } from "../link/find.ts";
import type { Exit } from "../residual/form.ts";
import { IS_SLOPPY } from "../state/ledger.ts";
import { Surrender } from "../state/lessons.ts";
import { writePlan } from "./plan.ts";
import { importsOf, Pool } from "./pool.ts";
import { spell } from "./spelling.ts";
import type { World } from "./types.ts";
import type { Printed } from "./write.ts";

export interface Trial {
  readonly call: Callable;
  /** The exits that have been taken, and whether for an error. */
  readonly taken: Map<Exit, boolean>;
}

export function linkForTrial(
  { text, inputs, exits, ledger }: Printed,
  roots: object,
  world: World,
): Trial {
  const evaluate = (source: string): Callable => {
    const { code } = takeMarks(spell(source, "", (name) => `$link.${name}`));
    return Function("$link", `"use strict"; return ${code};`)(importsOf(world));
  };
  const written = new Pool(world);
  // The modes of the build's own modules say nothing of the bundle's.
  const facts = ledger.facts.map((fact) =>
    fact.key === IS_SLOPPY ? { ...fact, key: undefined } : fact,
  );
  const [plan] = writePlan({ ...ledger, facts }, roots, written, inputs, []);
  const pool = evaluate(`${written}`)() as unknown[];
  const found = find(plan, pool, roots, false);
  if (!found) throw new Surrender("its data has changed during the build");
  const taken = new Map<Exit, boolean>();
  function takeExit(number: number, ...args: unknown[]): unknown {
    const [exit, leading] = exits.listed[number]!;
    taken.set(exit, leading === "error");
    return exits.functions[number]!(...args);
  }
  return { call: evaluate(text)(takeExit, ...found.inputs) as Callable, taken };
}
