/** Runs the flow analysis over one module. */
import type * as t from "@babel/types";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { findMarked } from "../marks.ts";
import { sizeOf } from "./invocations.ts";
import { Cell, Solver } from "./cells.ts";
import { findStaged } from "./coarse.ts";
import { evaluate } from "./evaluate.ts";
import { callFromOutside, checkMarked, isUnused } from "./foreign.ts";
import { contextOf, createContour, readVariable, siteAt } from "./contours.ts";
import { keyOf } from "./heap.ts";
import { CODE, type Key, type Site, type Value, type World } from "./model.ts";
import { unknown } from "./values.ts";

/** Private contours may hold this many nodes, and so many more for each node of the module. */
const BASE_BUDGET = 40_000;
const BUDGET_PER_NODE = 2;

/** The same for the solver's steps, of which it takes some millions a second. */
const BASE_FUEL = 2_000_000;
const FUEL_PER_NODE = 40;
/** The coarse analysis is the last resort, so it may take this many times longer. */
const COARSE_PATIENCE = 10;

function accessorsIn(program: t.Program): Set<Key> {
  const keys = new Set<Key>();
  walk(program, (node) => {
    if ("key" in node && "kind" in node && (node.kind === "get" || node.kind === "set"))
      keys.add(keyOf(node.key));
  });
  return keys;
}

function isExported(identifier: Node, { parents }: ScopeAnalysis): boolean {
  let node = parents.get(identifier);
  while (node && /^(Variable|Function|Class)Declarat/.test(node.type)) node = parents.get(node);
  return node?.type.startsWith("Export") ?? false;
}

/** Exports can be called with anything, and so can functions that seem to have no caller. */
function callEntryPoints(site: Site): void {
  const { analysis, definitions, solver } = site.contour.world;
  for (const binding of analysis.program.bindings.values()) {
    const mentions = [...binding.identifiers, ...binding.references.map(({ node }) => node)];
    if (!mentions.some((node) => isExported(node, analysis))) continue;
    readVariable(site, binding).watch((value) => {
      if (value.kind === "function") callFromOutside(site, value);
    });
  }
  solver.solve();
  // The last comes first: a class before its methods, and most callers before their helpers.
  for (let definition; (definition = definitions.pop()); solver.solve()) {
    if (solver.isExhausted) return;
    if (isUnused(site, definition)) callFromOutside(site, definition);
  }
}

function analyse(
  program: t.Program,
  analysis: ScopeAnalysis,
  lookUp: World["lookUp"],
  isCoarse: boolean,
): World {
  const size = sizeOf(program);
  const solver = new Solver((BASE_FUEL + FUEL_PER_NODE * size) * (isCoarse ? COARSE_PATIENCE : 1));
  const marked = findMarked(program);
  const world: World = {
    program,
    analysis,
    solver,
    nothing: new Cell<Value>(solver),
    code: new Cell<Value>(solver),
    stranger: unknown(),
    effects: [],
    roots: [],
    externals: new Map(),
    accessors: accessorsIn(program),
    methods: new Map(),
    thrown: new Cell(solver),
    definitions: [],
    coarse: isCoarse ? { staged: findStaged(analysis, marked.keys()), rest: unknown() } : undefined,
    invocations: {
      budget: isCoarse ? 0 : BASE_BUDGET + BUDGET_PER_NODE * size,
      functions: new Map(),
    },
    observe(site, values) {
      const name = marked.get(site.node);
      if (name === undefined) return;
      marked.delete(site.node);
      solver.later(() => checkMarked(site, values, name));
    },
    lookUp,
  };
  world.code.add(CODE);
  const parts = { owner: program, level: 0, isInside: false, parent: undefined };
  const site = siteAt(contextOf(createContour(world, parts)), program);
  evaluate(site, program);
  callEntryPoints(site);
  return world;
}

/** Gives nothing if even the coarse analysis runs out of fuel. */
export function analyseFlow(
  program: t.Program,
  analysis: ScopeAnalysis,
  lookUp: World["lookUp"],
): World | undefined {
  for (const isCoarse of [false, true]) {
    const world = analyse(program, analysis, lookUp, isCoarse);
    if (!world.solver.isExhausted) return world;
  }
}
