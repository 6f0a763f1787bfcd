/** Calls. A marked function is unfolded, a standard one may have a model, and any other call is kept. */
import { node, type Node } from "../../tree/nodes.ts";
import { describeKept } from "../built-ins/kept.ts";
import { KEEP } from "../built-ins/model.ts";
import { runModel } from "../built-ins/models.ts";
import { standardPath } from "../early/standard.ts";
import type { Call, Machine } from "../machine.ts";
import { arrayOf, call, globalPath, Impact, member } from "../residual.ts";
import { boundPartsOf, markOf } from "../source/marks.ts";
import { Implicit } from "../source/routine.ts";
import { ofType, Type } from "../state/facts.ts";
import {
  isEarly,
  isOfType,
  isVirtual,
  Late,
  Spread,
  Temporary,
  typesOf,
  type Closure,
  type Key,
  type Value,
} from "../state/values.ts";
import { lift, liftAll, liftKey, peek } from "./allocate.ts";
import { instantiate } from "./classes.ts";
import { fail } from "./control.ts";
import { makeLate, requireEarly, stageOf } from "./demands.ts";
import { closureOf } from "./functions.ts";
import { makeList } from "./literals.ts";
import { lookUp } from "./properties.ts";
import { unfoldOrShare } from "./unfold.ts";

export function nameOf(m: Machine, callee: Value): string {
  if (callee instanceof Late) return m.residual.variables[callee.variable.detail as number]!.name;
  if (callee instanceof Temporary || typeof callee !== "function")
    return (callee as Temporary)?.name ?? String(typeof callee);
  const own: unknown = Object.getOwnPropertyDescriptor(callee, "name")?.value;
  return standardPath(callee) ?? (typeof own === "string" && own ? own : m.reads.nameOf(callee));
}

const sourcesOf = (values: readonly Value[]): Value[] =>
  values.map((value) => (value instanceof Spread ? value.iterable : value));

/** `via` is the key by which the receiver has the function. */
export function keepCall(
  m: Machine,
  callee: Value,
  receiver: Value,
  args: readonly Value[],
  reason: string,
  via?: Key,
): Late {
  const { facts, impact, ignoresReceiver, looksOnly } = describeKept(m, callee, receiver, args);
  const isPrototypeMethod = standardPath(callee)?.includes(".prototype.");
  const isOwnMethod =
    via !== undefined &&
    isEarly(callee) &&
    ((isPrototypeMethod && !isEarly(receiver) && !isVirtual(receiver)) ||
      lookUp(m, receiver, via)[0] === callee);
  const self = (): Node => (looksOnly ? peek(m, receiver) : lift(m, receiver));
  const target = (): Node => (standardPath(callee) ? peek(m, callee) : lift(m, callee));
  let code: Node;
  if (isOwnMethod) {
    code = call(member(self(), liftKey(m, via)), liftAll(m, args));
    m.residual.standardMethods.add(code.children[0]!);
  } else if (ignoresReceiver) code = call(target(), liftAll(m, args));
  else if (receiver === undefined) code = node("call", 0, [target(), ...liftAll(m, args)]);
  else if (standardPath(callee))
    code = call(member(target(), "call"), [self(), ...liftAll(m, args)]);
  else code = call(globalPath("Reflect.apply"), [target(), self(), arrayOf(liftAll(m, args))]);
  return m.postpone(
    { kind: "call", name: nameOf(m, callee), reason },
    code,
    impact,
    facts,
    sourcesOf([callee, receiver, ...args]),
  );
}

/** Why a function that has a tree must still be called as it is. */
export function obstacleTo(
  m: Machine,
  { routine, origin }: Closure,
  args: readonly Value[],
): string | undefined {
  if (routine.obstacle || routine.isAsync) return routine.obstacle ?? "it is async";
  if (origin === routine.definition && m.lessons.kept.has(origin))
    return m.lessons.kept.get(origin);
  if (routine.implicit.has(Implicit.arguments) && args.some((value) => value instanceof Spread))
    return "the number of its arguments is late";
  return m.isOverBudget ? "the budget has run out" : undefined;
}

/** Puts all arguments from the first `Spread` on into one new array. */
export function gatherSpreads(m: Machine, args: readonly Value[]): readonly Value[] {
  const first = args.findIndex((value) => value instanceof Spread);
  return first < 0 ? args : [...args.slice(0, first), new Spread(makeList(m, args.slice(first)))];
}

const markedClosures = new WeakMap<object, Closure | undefined>();

function markedClosure(m: Machine, callee: Value): Closure | undefined {
  if (typeof callee !== "function") return undefined;
  if (!markedClosures.has(callee)) {
    const mark = markOf(callee);
    markedClosures.set(
      callee,
      mark?.definition.kind === "function" ? closureOf(mark, nameOf(m, callee)) : undefined,
    );
  }
  return markedClosures.get(callee);
}

export function invoke(
  m: Machine,
  callee: Value,
  receiver: Value,
  args: readonly Value[],
  via?: Key,
): Value {
  const closure = callee instanceof Temporary ? callee.closure : markedClosure(m, callee);
  if (closure) {
    const usesReceiver = closure.routine.implicit.has(Implicit.this) || closure.routine.obstacle;
    const obstacle = obstacleTo(m, closure, args);
    const call: Call = {
      callee,
      closure,
      receiver: usesReceiver ? receiver : undefined,
      args: obstacle ? args : gatherSpreads(m, args),
    };
    return obstacle ? keepCall(m, callee, receiver, args, obstacle, via) : unfoldOrShare(m, call);
  }
  if (isVirtual(callee) && callee.kind === "bound") {
    const [target, self, ...given] = Array.from(callee.fields.values(), ({ value }) => value);
    return invoke(m, target, self, [...given, ...args]);
  }
  const parts = boundPartsOf(callee);
  if (parts && (markOf(parts[0]) || boundPartsOf(parts[0]) || standardPath(parts[0]))) {
    const [target, self, ...given] = parts.map((part) => m.admit(part, nameOf(m, callee)));
    return invoke(m, target, self, [...given, ...args]);
  }
  if (!(typesOf(callee) & Type.FUNCTION) && !args.some((value) => value instanceof Spread))
    fail(m, "TypeError", `${via === undefined ? "The callee" : String(via)} is not a function`);
  const stage = !(args[0] instanceof Spread) && stageOf(callee);
  if (stage) return stage === "late" ? makeLate(m, args[0]) : requireEarly(m, args[0]);
  const result = runModel(m, callee, receiver, args, false);
  if (result !== KEEP) return result;
  const reason = !isEarly(callee)
    ? "the function is late"
    : standardPath(callee)
      ? "it has an effect, or needs a late value"
      : "it is not marked";
  return keepCall(m, callee, receiver, args, reason, via);
}

export function construct(m: Machine, callee: Value, args: readonly Value[]): Value {
  const outcome = markOf(callee)
    ? instantiate(m, callee as object, args)
    : runModel(m, callee, undefined, args, true);
  if (outcome !== KEEP && typeof outcome !== "string") return outcome;
  const reason =
    outcome !== KEEP
      ? outcome
      : !isEarly(callee)
        ? "the function is late"
        : standardPath(callee)
          ? "it makes an object"
          : "it is not marked";
  const path = standardPath(callee);
  const isPure =
    /^(?!Aggregate)\w*Error$/.test(path ?? "") &&
    args.every((value) => !(value instanceof Spread) && isOfType(value, Type.PLAIN));
  const facts =
    path && path !== "Object" && path !== "Proxy"
      ? ofType(
          Type.OBJECT,
          !/Array$|DataView/.test(path) ||
            args.every((value) => isOfType(value, Type.PRIMITIVE | Type.ARRAY)),
        )
      : ofType(Type.OBJECT);
  const code = node("new", undefined, liftAll(m, [callee, ...args]));
  return m.postpone(
    { kind: "call", name: `new ${nameOf(m, callee)}`, reason },
    code,
    isPure ? Impact.PURE : Impact.EFFECT,
    facts,
    sourcesOf([callee, ...args]),
  );
}
