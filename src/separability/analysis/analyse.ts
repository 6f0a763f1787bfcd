/** Runs the flow analysis over some files, and the project's files that they import. */
import { walk } from "../../plugin/syntax/walk.ts";
import { memoize } from "../../tree/memo.ts";
import { isStaged, marksIn, sizeOf, type File } from "../imports/files.ts";
import { withImporters } from "../imports/graph.ts";
import type { Project } from "../imports/project.ts";
import type { ImportGraph } from "../imports/used-files.ts";
import { Pool, Solver } from "./pools.ts";
import { findStaged } from "./coarse.ts";
import { createContour } from "./contours.ts";
import { callUnused, openToCallers } from "./entry-points.ts";
import { evaluate } from "./evaluate.ts";
import { checkMarked } from "./foreign.ts";
import { keyOf } from "./heap.ts";
import { topOf } from "./linking.ts";
import { CODE, type Key, type Value, type World } from "./model.ts";
import { SOME_GLOBAL } from "./origins.ts";
import { unknown } from "./values.ts";

/**
 * The private contours of the calls that begin in one file may hold this many nodes, and so many
 * more for each node of that file.
 */
const BASE_BUDGET = 40_000;
const BUDGET_PER_NODE = 2;
/** Many files divide this among them instead, so that memory grows with their size alone. */
const JOINT_BUDGET = 200_000;
/** The files that are only imported divide this. A build pays it again for each file that it checks. */
const IMPORTED_BUDGET = 10_000;

/** The same for the solver's steps, of which it takes some millions a second. */
const BASE_FUEL = 2_000_000;
const FUEL_PER_NODE = 40;

/**
 * Each is tried when the one before runs out of fuel, and keeps that one's savings:
 *
 * - `staged files`: the outside layer stays out of the files that have nothing to do with staging.
 * - `shared`: no call gets a private contour. Libraries that pass continuations around need this.
 * - `coarse`: the outside layer stays out of every function that has nothing to do with staging.
 */
type Detail = "full" | "staged files" | "shared" | "coarse";

/** The last resorts may take this many times longer. */
const PATIENCE: Record<Detail, number> = { full: 1, "staged files": 1, shared: 4, coarse: 10 };

interface Extent {
  /** The files that are being checked. */
  readonly roots: readonly File[];
  readonly files: ReadonlySet<File>;
  /** The roots, and the files that stage, themselves or through their imports. */
  readonly staging: ReadonlySet<File>;
}

const accessorsIn = memoize(({ program }: File): Key[] => {
  const keys: Key[] = [];
  walk(program, (node) => {
    if ("key" in node && "kind" in node && (node.kind === "get" || node.kind === "set"))
      keys.push(keyOf(node.key));
  });
  return keys;
});

function createWorld(project: Project, { roots, files, staging }: Extent, detail: Detail): World {
  const isCoarse = detail === "coarse";
  const size = [...files].reduce((sum, { program }) => sum + sizeOf(program), 0);
  const solver = new Solver((BASE_FUEL + FUEL_PER_NODE * size) * PATIENCE[detail]);
  const marked = new Map(roots.flatMap((root) => [...marksIn(root)]));
  const world: World = {
    project,
    files: new Map(),
    solver,
    nothing: new Pool<Value>(solver),
    code: new Pool<Value>(solver),
    stranger: unknown(),
    opaque: unknown({ origin: SOME_GLOBAL }),
    effects: [],
    roots: [],
    externals: new Map(),
    accessors: new Set([...files].flatMap((file) => accessorsIn(file))),
    thrown: new Pool(solver),
    definitions: [],
    usages: new Map(),
    skipsFiles: detail !== "full" && staging.size < files.size,
    sharesAll: isCoarse || detail === "shared",
    unseenArguments: new Set(),
    storedInto: new Set(),
    coarse: isCoarse ? { staged: findStaged(project, staging), rest: unknown() } : undefined,
    observe(site, values) {
      const name = marked.get(site.node);
      if (name === undefined) return;
      marked.delete(site.node);
      solver.later(() => checkMarked(site, values, name));
    },
  };
  world.code.add(CODE);
  return world;
}

function analyse(project: Project, extent: Extent, detail: Detail): World {
  const { roots, files, staging } = extent;
  const world = createWorld(project, extent, detail);
  const checked = new Set(roots);
  for (const file of files) {
    const base = checked.has(file)
      ? Math.min(BASE_BUDGET, JOINT_BUDGET / roots.length)
      : IMPORTED_BUDGET / files.size;
    const parts = { owner: file.program, level: 0, isInside: false, parent: undefined };
    world.files.set(file, {
      top: createContour(world, { ...parts, file, startedIn: file }),
      budget: world.sharesAll ? 0 : base + BUDGET_PER_NODE * sizeOf(file.program),
      methods: new Map(),
      isChecked: checked.has(file),
      isOpen: false,
      definitions: [],
      isStaging: staging.has(file),
      skipped: world.skipsFiles && !staging.has(file) ? [] : undefined,
    });
  }
  for (const file of [...files].reverse()) evaluate(topOf(world, file), file.program);
  for (const root of roots) openToCallers(world, root);
  callUnused(world);
  return world;
}

/** Gives nothing if even the coarse analysis runs out of fuel. Imports lead only into the graph. */
export function analyseFlow(
  project: Project,
  roots: readonly File[],
  graph: ImportGraph,
): World | undefined {
  const files = new Set(graph.keys());
  const staged = [...files].filter(isStaged);
  const importers = withImporters(staged, files, (file) => graph.get(file)!);
  const extent = { roots, files, staging: new Set([...roots, ...importers]) };
  for (const detail of ["full", "staged files", "shared", "coarse"] as const) {
    // What exhausts a single file is a parser or data, which sharing does not make cheaper.
    if (detail === "shared" && files.size === 1) continue;
    if (detail === "staged files" && extent.staging.size === files.size) continue;
    const world = analyse(project, extent, detail);
    if (!world.solver.isExhausted) return world;
  }
}
