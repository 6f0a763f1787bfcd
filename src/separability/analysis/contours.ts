/** Contours, and the variables in them. */
import { PACKAGE } from "../../host/package.ts";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import { helperOf } from "../../plugin/syntax/fresh-names.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { entry } from "../../tree/memo.ts";
import { Pool } from "./pools.ts";
import { dependOnVariable } from "./entry-points.ts";
import { commonJsVariable } from "./linking.ts";
import type { Context, Contour, Region, Site, Values, World } from "./model.ts";
import { poolOf, external, unknown } from "./values.ts";

type ContourParts = Pick<
  Contour,
  "file" | "startedIn" | "owner" | "level" | "isInside" | "parent" | "region"
>;

export const createContour = (world: World, parts: ContourParts): Contour => ({
  world,
  ...parts,
  variables: new Map(),
  returned: new Pool(world.solver),
  thrown: parts.isInside ? new Pool(world.solver) : world.thrown,
  steps: [],
});

export const contextOf = (contour: Contour): Context => ({ contour, thrown: contour.thrown });

export const siteAt = ({ contour, thrown }: Context, node: Node): Site => ({
  contour,
  thrown,
  node,
});

/** The parts of a contour that goes on with `parent`, and has no variables of its own. */
export function within(parent: Contour): ContourParts {
  const { file, startedIn, level, isInside } = parent;
  return { file, startedIn, owner: undefined, level, isInside, parent };
}

/** Begins a region. Its contour is inside, and sees the variables of the contour around it. */
export function enterRegion({ contour: parent }: Context, region: Region): Context {
  const { world } = parent;
  const contour = createContour(world, { ...within(parent), isInside: true, region });
  world.roots.push(contour);
  return contextOf(contour);
}

/** Analyses something that runs under a binder: in its place, and as a region. */
export function underBinder(at: Context, region: Region, analyse: (at: Context) => void): void {
  const { world, file, isInside, steps } = at.contour;
  if (isInside) {
    const contour = createContour(world, within(at.contour));
    steps.push({ file, node: region.node, contour, isNested: true });
    analyse({ contour, thrown: at.thrown });
  } else {
    analyse(at);
    analyse(enterRegion(at, region));
  }
}

export const local = (contour: Contour, key: Node | string): Values =>
  entry(contour.variables, key, () => poolOf(contextOf(contour)));

/** A class's two bindings have one identifier, and so become one variable. */
const keyOf = (binding: Binding): Node | string => binding.identifiers[0] ?? binding.name;

const ownerOf = ({ scope: { stage } }: Binding, { file }: Contour): Node =>
  stage.host ?? stage.bracket ?? file.program;

/** The contour of `owner` around this one, or else the shared contour at which the way forks. */
function climb(start: Contour, owner: Node): Contour | undefined {
  let contour: Contour | undefined = start;
  while (contour && contour.owner !== owner && !(contour.parent instanceof Pool))
    contour = contour.parent;
  return contour;
}

/**
 * Visits the contours that hold a variable. It gives `undefined` for one that a later stage reaches
 * through a hole, since the contours of two brackets are not linked.
 */
export function forEachHome(
  start: Contour,
  binding: Binding,
  visit: (home: Contour | undefined) => void,
): void {
  const owner = ownerOf(binding, start);
  const seen = new Set<Contour>();
  function search(from: Contour): void {
    if (seen.has(from)) return;
    seen.add(from);
    const contour = climb(from, owner);
    if (contour && contour.owner !== owner) (contour.parent as Pool<Contour>).watch(search);
    else visit(contour);
  }
  search(start);
}

export function readVariable(at: Context, binding: Binding, key = keyOf(binding)): Values {
  const owner = ownerOf(binding, at.contour);
  const { contour } = at;
  const nearest = climb(contour, owner);
  if (nearest?.owner === owner) return local(nearest, key);
  const gather = (): Values => {
    const values = poolOf(at);
    forEachHome(contour, binding, (home) =>
      home ? values.include(local(home, key)) : values.add(unknown()),
    );
    return values;
  };
  // A shared contour keeps what it has gathered. Names such as `this` could clash with its own.
  return nearest && typeof key !== "string" ? entry(nearest.variables, key, gather) : gather();
}

export function writeVariable(site: Site, binding: Binding | undefined, values: Values): void {
  const { isInside, world } = site.contour;
  if (values === world.nothing) return;
  const write = (home: Contour | undefined): void => {
    if (isInside && !home?.isInside) world.effects.push({ kind: "assign", site, values });
    else if (home) local(home, keyOf(binding!)).include(values);
  };
  if (binding) forEachHome(site.contour, binding, write);
  else write(undefined);
}

/** The values of a name, `this` and `super` included. */
export function readReference(at: Context, node: Node): Values {
  const { world, file, isInside } = at.contour;
  const reference = file.analysis.references.get(node);
  if (!reference || reference.name === "undefined") return world.nothing;
  if (reference.binding && isInside) dependOnVariable(at.contour, reference.binding);
  if (reference.binding) return readVariable(at, reference.binding);
  // The runtime's helpers, which macros expand to, are not imported yet and have no place.
  if (!node.loc && reference.name.startsWith("_")) {
    const path = [helperOf(reference.name)];
    return poolOf(at, external(at, { from: "import", specifier: PACKAGE, path }));
  }
  const { name } = reference;
  return commonJsVariable(at, name) ?? poolOf(at, external(at, { from: "global", path: [name] }));
}
