/**
 * Chooses the frame in which a call of one of the module's functions is analysed.
 *
 * A call gets a private frame, so that a helper's uses do not mix (Jagannathan and Wright). Recursion
 * returns to the frame that it began in. Private frames can multiply with each level of calls, so
 * they have a budget. Beyond it, calls share a frame if their arguments are of the same sorts, which
 * still keeps numbers apart from code, and the escape's objects apart from older ones.
 */
import type { Node } from "../../syntax/nodes.ts";
import { walk } from "../../syntax/walk.ts";
import { entry, memoize } from "../memo.ts";
import { Cell } from "./cells.ts";
import { contextOf, createFrame, local } from "./frames.ts";
import { analyseFunction } from "./functions.ts";
import {
  isThing,
  type Activation,
  type Call,
  type Closure,
  type Context,
  type Frame,
  type Site,
  type Usage,
  type Value,
  type Values,
  type World,
} from "./model.ts";
import { cellOf, flatMap } from "./values.ts";

/** The nodes that one function's private frames may add up to, in each layer. */
const FUNCTION_BUDGET = 3000;
const MAX_DEPTH = 24;
/** Up to this size, a function is cheap enough to have shared frames for each place that calls it. */
const SMALL = 100;

export function sizeOf(node: Node): number {
  let size = 0;
  walk(node, () => void size++);
  return size;
}

export const usageOf = ({ activations }: World, node: Node): Usage =>
  entry(activations.functions, node, () => ({
    size: sizeOf(node),
    counts: [0, 0],
    shared: new Map(),
    isCalled: false,
  }));

const activationOf = new WeakMap<Frame, Activation>();

function activate(site: Site, closure: Closure, parent: Frame["parent"]): Activation {
  const { world, isInside } = site.frame;
  const { node } = closure;
  const frame = createFrame(world, { owner: node, level: closure.frame.level, isInside, parent });
  const activation: Activation = {
    frame,
    receiver: local(frame, "this"),
    args: "params" in node ? node.params.map(() => cellOf(site)) : [],
    rest: cellOf(site),
    closures: new Set(),
  };
  activationOf.set(frame, activation);
  world.solver.soon(() => analyseFunction(contextOf(frame), node, activation));
  return activation;
}

function link(site: Site, closure: Closure, activation: Activation, call: Call): void {
  const { frame, args, rest, closures } = activation;
  if (!closures.has(closure)) {
    closures.add(closure);
    if (frame.parent instanceof Cell) frame.parent.add(closure.frame);
    const { node, home } = closure;
    if (node.type === "FunctionExpression" && node.id) local(frame, node.id).add(closure);
    if (home) local(frame, "super").include(home.inherited);
    if (home?.superclass) local(frame, "super()").include(home.superclass);
  }
  activation.receiver.include(call.receiver);
  call.args.forEach((values, index) => (args[index] ?? rest).include(values));
  if (call.rest)
    for (const cell of [...args.slice(call.args.length), rest]) cell.include(call.rest);
  call.result.include(frame.returned);
  if (frame.isInside) site.thrown.include(frame.thrown);
  if (frame.isInside) site.frame.steps.push({ node: site.node, frame, isNested: false });
}

function sortOf(value: Value): number {
  if (value.kind === "code" || (value.kind === "unknown" && value.mayBeCode)) return 1;
  return isThing(value) && value.isInside ? 2 : 4;
}

const sortsOf = memoize((values: Values, at: Context) => {
  const sorts = new Cell<number>(at.frame.world.solver);
  values.watch((value) => sorts.add(sortOf(value)));
  return { sorts, filtered: new Map<number, Values>() };
});

const onlySorts = (at: Context, values: Values, allowed: number): Values =>
  entry(sortsOf(values, at).filtered, allowed, () =>
    flatMap(at, values, (value) => (sortOf(value) & allowed) !== 0 && value),
  );

/** As the arguments grow, the call moves on to other frames, and each gets only its own sorts. */
function share(site: Site, closure: Closure, call: Call, usage: Usage): void {
  const { world, isInside } = site.frame;
  const inputs = [call.receiver, call.rest ?? world.nothing, ...call.args];
  const sorts = inputs.map(() => 0);
  const place = usage.size <= SMALL && !world.coarse ? site.node : undefined;
  const frames = entry(usage.shared, place, () => new Map<string, Activation>());
  let isPending = true;

  function relink(): void {
    isPending = false;
    const [receiver, rest, ...args] = inputs.map((values, index) =>
      onlySorts(site, values, sorts[index]!),
    );
    const activation = entry(frames, [isInside, closure.isInside, ...sorts].join(), () =>
      activate(site, closure, new Cell(world.solver)),
    );
    link(site, closure, activation, {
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

/** The function's frame, or else the escape's, that a frame runs in. */
function hostOf(frame: Frame): Frame {
  while (!frame.owner && !frame.region) frame = frame.parent as Frame;
  return frame;
}

export function callClosure(site: Site, closure: Closure, call: Call): void {
  const { world, isInside } = site.frame;
  if (world.coarse && !isInside && !world.coarse.staged.has(closure.node))
    return call.result.add(world.coarse.rest);
  const usage = usageOf(world, closure.node);
  if (!isInside) usage.isCalled = true;
  const caller = hostOf(site.frame);
  for (let frame = caller; frame.call; frame = frame.call.caller) {
    if (frame.call.closure === closure) return link(site, closure, activationOf.get(frame)!, call);
  }

  const depth = (caller.call?.depth ?? 0) + 1;
  const count = usage.counts[isInside ? 1 : 0]++;
  const isAffordable = count * usage.size < FUNCTION_BUDGET && world.activations.budget > 0;
  if (depth > MAX_DEPTH || !isAffordable) return share(site, closure, call, usage);
  world.activations.budget -= usage.size;
  const activation = activate(site, closure, closure.frame);
  activation.frame.call = { closure, caller, depth };
  link(site, closure, activation, call);
}
