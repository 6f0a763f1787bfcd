/** Frames, and the variables in them. */
import { PACKAGE } from "../../find-uses.ts";
import type { Binding } from "../../syntax/bindings.ts";
import type { Node } from "../../syntax/nodes.ts";
import { entry } from "../memo.ts";
import { Cell } from "./cells.ts";
import type { Context, Frame, Region, Site, Values, World } from "./model.ts";
import { cellOf, external, unknown } from "./values.ts";

type FrameParts = Pick<Frame, "owner" | "level" | "isInside" | "parent" | "region">;

export const createFrame = (world: World, parts: FrameParts): Frame => ({
  world,
  ...parts,
  variables: new Map(),
  returned: new Cell(world.solver),
  thrown: parts.isInside ? new Cell(world.solver) : world.thrown,
  steps: [],
});

export const contextOf = (frame: Frame): Context => ({ frame, thrown: frame.thrown });

export const siteAt = ({ frame, thrown }: Context, node: Node): Site => ({ frame, thrown, node });

/** Begins a region. Its frame is inside, and sees the variables of the frame around it. */
export function enterRegion({ frame: parent }: Context, region: Region): Context {
  const { world, level } = parent;
  const frame = createFrame(world, { owner: undefined, level, isInside: true, parent, region });
  world.roots.push(frame);
  return contextOf(frame);
}

/** Analyses something that runs under a binder: in its place, and as a region. */
export function underBinder(at: Context, region: Region, analyse: (at: Context) => void): void {
  const { world, level, isInside, steps } = at.frame;
  if (isInside) {
    const frame = createFrame(world, { owner: undefined, level, isInside, parent: at.frame });
    steps.push({ node: region.node, frame, isNested: true });
    analyse({ frame, thrown: at.thrown });
  } else {
    analyse(at);
    analyse(enterRegion(at, region));
  }
}

export const local = (frame: Frame, key: Node | string): Values =>
  entry(frame.variables, key, () => cellOf(contextOf(frame)));

/** A class's two bindings have one identifier, and so become one variable. */
const keyOf = (binding: Binding): Node | string => binding.identifiers[0] ?? binding.name;

const ownerOf = ({ scope: { stage } }: Binding, world: World): Node =>
  stage.host ?? stage.bracket ?? world.program;

/** The frame of `owner` around this one, or else the shared frame at which the way forks. */
function climb(start: Frame, owner: Node): Frame | undefined {
  let frame: Frame | undefined = start;
  while (frame && frame.owner !== owner && !(frame.parent instanceof Cell)) frame = frame.parent;
  return frame;
}

/**
 * Visits the frames that hold a variable. It gives `undefined` for one that a later stage reaches
 * through a hole, since the frames of two brackets are not linked.
 */
export function forEachHome(
  start: Frame,
  binding: Binding,
  visit: (home: Frame | undefined) => void,
): void {
  const owner = ownerOf(binding, start.world);
  const seen = new Set<Frame>();
  function search(from: Frame): void {
    if (seen.has(from)) return;
    seen.add(from);
    const frame = climb(from, owner);
    if (frame && frame.owner !== owner) (frame.parent as Cell<Frame>).watch(search);
    else visit(frame);
  }
  search(start);
}

export function readVariable(at: Context, binding: Binding, key = keyOf(binding)): Values {
  const owner = ownerOf(binding, at.frame.world);
  const { frame } = at;
  const nearest = climb(frame, owner);
  if (nearest?.owner === owner) return local(nearest, key);
  const gather = (): Values => {
    const values = cellOf(at);
    forEachHome(frame, binding, (home) =>
      home ? values.include(local(home, key)) : values.add(unknown()),
    );
    return values;
  };
  // A shared frame keeps what it has gathered. Names such as `this` could clash with its own.
  return nearest && typeof key !== "string" ? entry(nearest.variables, key, gather) : gather();
}

export function writeVariable(site: Site, binding: Binding | undefined, values: Values): void {
  const { isInside, world } = site.frame;
  if (values === world.nothing) return;
  const write = (home: Frame | undefined): void => {
    if (isInside && !home?.isInside) world.effects.push({ kind: "assign", site, values });
    else if (home) local(home, keyOf(binding!)).include(values);
  };
  if (binding) forEachHome(site.frame, binding, write);
  else write(undefined);
}

/** The values of a name, `this` and `super` included. */
export function readReference(at: Context, node: Node): Values {
  const { analysis, nothing } = at.frame.world;
  const reference = analysis.references.get(node);
  if (!reference || reference.name === "undefined") return nothing;
  if (reference.binding) return readVariable(at, reference.binding);
  // The runtime's helpers, which macros expand to, are not imported yet and have no place.
  if (!node.loc && reference.name.startsWith("_")) {
    const path = [reference.name.replace(/^_+/, "")];
    return cellOf(at, external(at, { from: "import", specifier: PACKAGE, path }));
  }
  return cellOf(at, external(at, { from: "global", path: [reference.name] }));
}
