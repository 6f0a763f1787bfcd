/**
 * Chooses the contour in which a call of one of the project's functions is analysed.
 *
 * A call gets a private contour, so that a helper's uses do not mix (Jagannathan and Wright). Recursion
 * returns to the contour that it began in. Private contours can multiply with each level of calls, so
 * they have a budget. Beyond it, calls share a contour if their arguments are of the same sorts, which
 * still keeps numbers apart from code, and the escape's objects apart from older ones.
 */
import type { Node } from "../../plugin/syntax/nodes.ts";
import { entry, memoize } from "../../tree/memo.ts";
import { sizeOf } from "../imports/files.ts";
import { Pool } from "./pools.ts";
import { contextOf, createContour, local } from "./contours.ts";
import { dependOn } from "./entry-points.ts";
import { callUnknown, trustedForm } from "./foreign.ts";
import { analyseFunction } from "./functions.ts";
import {
  isThing,
  type Invocation,
  type Call,
  type Closure,
  type Context,
  type Contour,
  type Site,
  type Usage,
  type Value,
  type Values,
  type World,
} from "./model.ts";
import { poolOf, flatMap } from "./values.ts";

/** The nodes that one function's private contours may add up to, in each layer. */
const FUNCTION_BUDGET = 3000;
const MAX_DEPTH = 24;
/** Up to this size, a function is cheap enough to have shared contours for each place that calls it. */
const SMALL = 100;

export const usageOf = ({ usages }: World, node: Node): Usage =>
  entry(usages, node, () => ({
    size: sizeOf(node),
    counts: new Map(),
    shared: new Map(),
    isCalled: false,
  }));

const invocationOf = new WeakMap<Contour, Invocation>();

function begin(site: Site, closure: Closure, parent: Contour["parent"]): Invocation {
  const { world, isInside, startedIn } = site.contour;
  const { node } = closure;
  const { file } = closure.contour;
  if (isInside) dependOn(world, file);
  const contour = createContour(world, {
    file,
    startedIn,
    owner: node,
    level: closure.contour.level,
    isInside,
    parent,
  });
  const invocation: Invocation = {
    contour,
    receiver: local(contour, "this"),
    args: "params" in node ? node.params.map(() => poolOf(site)) : [],
    rest: poolOf(site),
    closures: new Set(),
  };
  invocationOf.set(contour, invocation);
  world.solver.soon(() => analyseFunction(contextOf(contour), node, invocation));
  return invocation;
}

function link(site: Site, closure: Closure, invocation: Invocation, call: Call): void {
  const { contour, args, rest, closures } = invocation;
  if (!closures.has(closure)) {
    closures.add(closure);
    if (contour.parent instanceof Pool) contour.parent.add(closure.contour);
    const { node, home } = closure;
    if (node.type === "FunctionExpression" && node.id) local(contour, node.id).add(closure);
    if (home) local(contour, "super").include(home.inherited);
    if (home?.superclass) local(contour, "super()").include(home.superclass);
  }
  invocation.receiver.include(call.receiver);
  call.args.forEach((values, index) => (args[index] ?? rest).include(values));
  if (call.rest)
    for (const pool of [...args.slice(call.args.length), rest]) pool.include(call.rest);
  call.result.include(contour.returned);
  if (contour.isInside) site.thrown.include(contour.thrown);
  const { file, steps } = site.contour;
  if (contour.isInside) steps.push({ file, node: site.node, contour, isNested: false });
}

function sortOf(value: Value): number {
  if (value.kind === "code" || (value.kind === "unknown" && value.mayBeCode)) return 1;
  return isThing(value) && value.isInside ? 2 : 4;
}

const sortsOf = memoize((values: Values, at: Context) => {
  const sorts = new Pool<number>(at.contour.world.solver);
  values.watch((value) => sorts.add(sortOf(value)));
  return { sorts, filtered: new Map<number, Values>() };
});

const onlySorts = (at: Context, values: Values, allowed: number): Values =>
  entry(sortsOf(values, at).filtered, allowed, () =>
    flatMap(at, values, (value) => (sortOf(value) & allowed) !== 0 && value),
  );

/** As the arguments grow, the call moves on to other contours, and each gets only its own sorts. */
function share(site: Site, closure: Closure, call: Call, usage: Usage): void {
  const { world, isInside } = site.contour;
  const inputs = [call.receiver, call.rest ?? world.nothing, ...call.args];
  const sorts = inputs.map(() => 0);
  const place = usage.size <= SMALL && !world.sharesAll ? site.node : undefined;
  const contours = entry(usage.shared, place, () => new Map<string, Invocation>());
  let isPending = true;

  function relink(): void {
    isPending = false;
    const [receiver, rest, ...args] = inputs.map((values, index) =>
      onlySorts(site, values, sorts[index]!),
    );
    const invocation = entry(contours, [isInside, closure.isInside, ...sorts].join(), () =>
      begin(site, closure, new Pool(world.solver)),
    );
    link(site, closure, invocation, {
      ...call,
      receiver: receiver!,
      args,
      rest: call.rest && rest,
    });
  }

  world.solver.later(relink);
  inputs.forEach((values, index) => {
    if (values === world.nothing) return;
    sortsOf(values, site).sorts.watch((sort) => {
      sorts[index]! |= sort;
      if (!isPending) world.solver.later(relink);
      isPending = true;
    });
  });
}

/** The function's contour, or else the escape's, that a contour runs in. */
export function hostOf(contour: Contour): Contour {
  while (!contour.owner && !contour.region) contour = contour.parent as Contour;
  return contour;
}

/** Gives whether the outside layer stays out of the function, to save fuel. */
function skip(site: Site, closure: Closure, call: Call): boolean {
  const { files, coarse, opaque } = site.contour.world;
  const { skipped, isStaging } = files.get(closure.contour.file)!;
  if (skipped) {
    skipped.push(() => enter(site, closure, call));
    callUnknown(site, opaque, call);
    return true;
  }
  if (!coarse || !isStaging || coarse.staged.has(closure.node)) return false;
  // The result may be exported, and no importer may take it for harmless.
  call.result.add(files.size > 1 ? opaque : coarse.rest);
  return true;
}

function enter(site: Site, closure: Closure, call: Call): void {
  const { world, isInside, startedIn } = site.contour;
  const usage = usageOf(world, closure.node);
  // Another file's call tells nothing of what further callers may pass.
  if (!isInside && startedIn === closure.contour.file) usage.isCalled = true;
  const caller = hostOf(site.contour);
  for (let contour = caller; contour.call; contour = contour.call.caller) {
    if (contour.call.closure === closure)
      return link(site, closure, invocationOf.get(contour)!, call);
  }

  const depth = (caller.call?.depth ?? 0) + 1;
  const payer = world.files.get(startedIn)!;
  const count = entry(usage.counts, startedIn, (): [number, number] => [0, 0])[isInside ? 1 : 0]++;
  const isAffordable = count * usage.size < FUNCTION_BUDGET && payer.budget > 0;
  if (depth > MAX_DEPTH || !isAffordable) return share(site, closure, call, usage);
  payer.budget -= usage.size;
  const invocation = begin(site, closure, closure.contour);
  invocation.contour.call = { closure, caller, depth };
  link(site, closure, invocation, call);
}

export function callClosure(site: Site, closure: Closure, call: Call): void {
  const trusted = trustedForm(site, closure);
  if (trusted) callUnknown(site, trusted, call);
  // The outside layer enters a marked function too: it may set up what an unmarked one uses.
  if (site.contour.isInside ? !trusted : !skip(site, closure, call)) enter(site, closure, call);
}
