/**
 * Calls to and from code that the analysis does not see, or takes at its mark's word.
 *
 * A `@separable` function may call what it is given, under binders of its own. So its definition
 * trusts its parameters, and each caller answers for the functions that it passes.
 */
import { entry, memoize } from "../../tree/memo.ts";
import { givesData } from "../annotations.ts";
import { marksIn } from "../imports/files.ts";
import { typeScopeOf } from "../imports/types.ts";
import { nameOf } from "../names.ts";
import { usageOf } from "./invocations.ts";
import { construct, invoke } from "./calls.ts";
import { enterRegion, siteAt, underBinder } from "./contours.ts";
import { globalFunction, keepsNothing } from "./globals.ts";
import { lookUp } from "./heap.ts";
import {
  ANY,
  isThing,
  PROTOTYPES,
  SOURCES,
  type Call,
  type Class,
  type Closure,
  type Context,
  type Key,
  type Site,
  type Unknown,
  type Value,
  type Values,
} from "./model.ts";
import { extend, importOf } from "./origins.ts";
import { packageFunction } from "./package.ts";
import { argumentsFrom, poolOf, external, field, functionsAmong, unknown } from "./values.ts";

/** Whether `key` is a function of the value's own, although arrays or maps have one of that name. */
export function hasOwnMethod(at: Context, { origin }: Unknown, key: Key): boolean {
  if (origin.from === "caller" || typeof key !== "string") return false;
  if (origin.from === "global") {
    const path = [...origin.path, key];
    return origin.path.length === 1 && globalFunction(path) !== undefined;
  }
  if (!origin.path.length) return true;
  const imported = importOf(at, extend(at, origin, key))!;
  return imported.kind === "separable" && imported.module.defines.has(key);
}

/** Visits the functions and classes that can be reached from `values`. */
function forEachFunction(
  at: Context,
  values: Values,
  visit: (found: Closure | Class) => void,
  isCalledByName: (name: string) => boolean,
): void {
  const reached = poolOf(at).include(values);
  const prototypes = poolOf(at);
  reached.watch((value) => {
    if (!isThing(value) || value.kind === "unknown") return;
    if (value.kind === "function" || value.kind === "class") visit(value);
    reached.include(lookUp(at, value, ANY));
    prototypes.include(field(at, value, PROTOTYPES));
  });
  prototypes.watch((prototype) => {
    if (!isThing(prototype) || prototype.kind === "unknown") return;
    for (const key of prototype.fields.keys()) {
      if (typeof key === "string" && isCalledByName(key.replace(/^[gs]et /, "")))
        reached.include(field(at, prototype, key));
    }
    prototypes.include(field(at, prototype, PROTOTYPES));
  });
}

/** Calls a function or a class as code elsewhere might, with arguments that `create` makes. */
function callFromAfar(site: Site, callee: Closure | Class, create: () => Value): Values {
  const node = callee.kind === "class" ? callee.initializer?.node : callee.node;
  const args = node && "params" in node ? node.params.map(() => poolOf(site, create())) : [];
  const receiver =
    (callee.kind === "function" && callee.home?.receivers) || poolOf(site, unknown());
  const call = {
    receiver,
    args,
    rest: node ? undefined : poolOf(site, create()),
    result: poolOf(site),
  };
  (callee.kind === "class" ? construct : invoke)(site, poolOf(site, callee), call);
  return call.result;
}

/** Something that unseen code hands to a file. It is older than any escape. */
export function unseenArgument({ contour: { world, file } }: Context): Unknown {
  if (world.files.get(file)!.isChecked) return world.coarse?.rest ?? unknown();
  const argument = unknown();
  world.unseenArguments.add(argument);
  return argument;
}

/** Analyses a function that only other modules may call. */
export function callFromOutside(at: Site, callee: Closure | Class): void {
  callFromAfar(at, callee, () => unseenArgument(at));
}

export const isUnused = (at: Context, definition: Closure | Class): boolean =>
  definition.kind === "class"
    ? !definition.instances.members.length
    : !usageOf(at.contour.world, definition.node).isCalled;

const possibleCode = (): Unknown => unknown({ mayBeCode: true });

/** Holds a `@separable` declaration to its word, and with it every function that it hands out. */
export function checkMarked(site: Site, values: Values, name: string): void {
  const promised = poolOf(site).include(values);

  const reason = `\`${name}\` may be called under a binder`;
  forEachFunction(
    site,
    promised,
    (callee) => {
      const region = { node: site.node, reason, reasonNode: site.node, marked: name };
      promised.include(callFromAfar(site, callee, possibleCode));
      callFromAfar(siteAt(enterRegion(site, region), site.node), callee, possibleCode);
    },
    (key) => !key.startsWith("#"),
  );
}

function passToSeparable(site: Site, call: Call, uses: ReadonlySet<string>, result: Unknown): void {
  const { node } = site;
  const callee = "callee" in node ? nameOf(node.callee) : "a function";
  const region = { node, reason: `${callee} may call back under a binder`, reasonNode: node };
  const callBack = (callback: Closure | Class): void =>
    underBinder(site, region, (inner) => {
      const values = callFromAfar(siteAt(inner, node), callback, possibleCode);
      if (inner.contour.isInside === site.contour.isInside)
        field(site, result, SOURCES).include(values);
    });
  forEachFunction(site, argumentsFrom(site, call, 0), callBack, (name) => uses.has(name));
}

/**
 * What stands for a marked function when another file calls it. A method is followed instead, since
 * the caller can see its object.
 */
export function trustedForm(
  site: Site,
  { node, contour, home, isInside }: Closure,
): Unknown | undefined {
  const { file, world } = contour;
  const name = file === site.contour.file || home || isInside ? undefined : marksIn(file).get(node);
  if (name === undefined) return undefined;
  const isData = givesData(node, typeScopeOf(world.project, file));
  return external(site, { from: "mark", filename: file.filename, givesData: isData, path: [name] });
}

/** The results of each call so far. Without this, `x = x.next()` would make values for ever. */
const resultsIn = memoize((_result: Values) => new Map<string, Unknown>());

export function callUnknown(site: Site, callee: Unknown, call: Call): void {
  const { world, isInside } = site.contour;
  const { origin } = callee;
  const path = origin.from === "global" ? origin.path : [];
  const imported = importOf(site, origin);
  const model =
    imported?.kind === "package" ? packageFunction(imported.name) : globalFunction(path);
  if (model) return model(site, call);

  const isPure = imported?.kind === "pure" || keepsNothing(path);
  const isSeparable = imported?.kind === "separable";

  const result = entry(resultsIn(call.result), JSON.stringify(origin), () => {
    const made = unknown({
      origin: isPure ? { from: "caller" } : extend(site, origin, "()"),
      isInside,
      isFresh: isPure || isSeparable,
    });
    const args = argumentsFrom(site, call, 0);
    const given = poolOf(site).include(args);
    if (isSeparable && imported.module.mayBind)
      passToSeparable(site, call, imported.module.uses, made);
    else {
      const callbacks = functionsAmong(site, args);
      const rest = poolOf(site, made);
      invoke(site, callbacks, { receiver: world.nothing, args: [], rest, result: given });
    }
    if (!isPure && !(isSeparable && imported.givesData)) field(site, made, SOURCES).include(given);
    if (isInside && !isPure && !isSeparable && origin.from !== "caller") {
      const isResolved = imported?.kind !== "unresolved";
      world.effects.push({ kind: "call", site, values: given, origin, isResolved });
    }
    return made;
  });
  if (!isPure && !(isSeparable && imported.givesData)) field(site, result, SOURCES).add(callee);
  if (isInside && origin.from === "caller" && world.files.size > 1)
    world.effects.push({ kind: "callback", site, values: argumentsFrom(site, call, 0), callee });
  call.result.add(result);
}
