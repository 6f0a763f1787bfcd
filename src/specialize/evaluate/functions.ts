/** Closures: making one, running its body, and writing the residual function for one that gets out. */
import { FunctionFlag, indexOf, literal, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import type { Activation, Call, Label, Machine } from "../machine.ts";
import { binary, call, functionOf, globalPath, Impact, member } from "../residual.ts";
import type { Mark } from "../source/marks.ts";
import { Implicit, routineOf, type Routine } from "../source/routine.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import {
  DEAD,
  isOfType,
  Scope,
  Spread,
  Temporary,
  type Closure,
  type Value,
} from "../state/values.ts";
import { lift } from "./allocate.ts";
import { assign } from "./assignment.ts";
import { residualBody } from "./control.ts";
import { bind, declare, inNewScope, rootFrame, type Frame } from "./frame.ts";
import { makeList } from "./literals.ts";
import { makeArray } from "./objects.ts";
import { executeAll, hoist } from "./statements.ts";

export function makeClosure(
  { m, unit, scope, origin }: Frame,
  definition: Node,
  name: string,
): Temporary {
  const temporary = m.temporary("function", Function.prototype, definition);
  temporary.closure = { routine: routineOf(unit, definition), scope, name, origin };
  if (name) temporary.name = name;
  return temporary;
}

/** The closure that a marked function is. */
export const closureOf = (mark: Mark, name: string, definition = mark.definition): Closure => ({
  routine: routineOf(mark.unit, definition),
  scope: new Scope(undefined, mark),
  name,
  origin: mark.definition,
});

export function activate(m: Machine, routine: Routine, call?: Call): Activation {
  const parent = m.context.activation;
  const { lateness, discoveries, counts } = m;
  const depth = m.depth + 1;
  return {
    parent,
    depth,
    routine,
    call,
    time: m.trail.time,
    lateness,
    discoveries,
    counts,
    steps: m.job.steps,
    isFixed: false,
  };
}

/** A sloppy function gets an object for `this`, whatever it is called on. */
function sloppyReceiver(m: Machine, receiver: Value): Value {
  if (isOfType(receiver, Type.OBJECT)) return receiver;
  if (isOfType(receiver, Type.NULLISH)) return globalThis;
  const operand = lift(m, receiver);
  const boxed = parent(
    "conditional",
    binary("==", operand, literal(null)),
    globalPath("globalThis"),
    call(globalPath("Object"), [operand]),
  );
  return m.compute("self", boxed, Impact.PURE, ofType(Type.OBJECT), [receiver]);
}

/** Only the last argument may be a `Spread`, and that of an array which nothing else holds. */
function bindParameters(frame: Frame, parameters: readonly Node[], args: readonly Value[]): void {
  const { m } = frame;
  const last = args.at(-1);
  const tail = last instanceof Spread ? last.iterable : undefined;
  const count = tail ? args.length - 1 : args.length;
  for (const parameter of parameters)
    forEachTarget(parameter, (name) => declare(frame, indexOf(name)));
  parameters.forEach((parameter, at) => {
    const offset = literal(at - count);
    if (parameter.kind !== "spread") {
      const value =
        tail && at >= count
          ? m.compute("item", member(lift(m, tail), offset), Impact.ORDERED, ANYTHING, [tail])
          : args[at];
      return assign(frame, parameter, value, true);
    }
    m.site = parameter;
    const slice = (): Value =>
      m.compute(
        "rest",
        call(member(lift(m, tail), "slice"), [offset]),
        Impact.ORDERED,
        ofType(Type.ARRAY, true),
        [tail],
      );
    assign(
      frame,
      parameter.children[0]!,
      tail && at === count ? tail : tail && at > count ? slice() : makeList(m, args.slice(at)),
      true,
    );
  });
}

/** What a body is run with besides its call. A missing `arguments` is made from the call's. */
export interface Extras {
  readonly arguments?: Value;
  readonly newTarget?: Value;
  /** Runs once the frame exists. A constructor binds `this` here itself. */
  readonly prepare?: (frame: Frame) => void;
}

/** Runs the body of a function. Its `return` statements jump to `exit`. */
export function enter(
  m: Machine,
  { callee, closure, receiver, args }: Call,
  exit: Label,
  extras?: Extras,
): Value {
  const { routine } = closure;
  const { implicit, definition, body, unit } = routine;
  const [name] = definition.children as [Node];
  let frame = rootFrame(m, unit, new Scope(closure.scope), closure.origin, exit, routine.isSloppy);
  if (name !== NONE && unit.variables[indexOf(name)]!.kind === "self") {
    bind(frame, indexOf(name), callee);
    frame = inNewScope(frame);
  }
  if (extras?.prepare) extras.prepare(frame);
  else if (implicit.has(Implicit.this))
    bind(frame, Implicit.this, routine.isSloppy ? sloppyReceiver(m, receiver) : receiver);
  if (implicit.has(Implicit["new.target"])) bind(frame, Implicit["new.target"], extras?.newTarget);
  m.site = body;
  if (implicit.has(Implicit.arguments))
    bind(frame, Implicit.arguments, extras?.arguments ?? makeArray(m, args, "arguments"));
  bindParameters(frame, routine.parameters, args);
  for (const index of routine.vars)
    if (!frame.scope.cells.has(index)) bind(frame, index, undefined);
  hoist(frame, body.children);
  return executeAll(frame, body.children);
}

/** Each closure that makes another like itself would go on for ever, as a lazy stream does. */
function isEndless(m: Machine, routine: Routine): boolean {
  let repeats = 0;
  for (
    let outer = m.context.activation;
    outer?.discoveries === m.discoveries && !outer.call;
    outer = outer.parent
  )
    if (outer.routine === routine) repeats++;
  return repeats > 2 || m.depth > m.lessons.maxDepth + 20;
}

/** The function that the residual code makes in place of a closure. Its body is specialized now. */
export function residualClosure(m: Machine, temporary: Temporary): Node {
  const closure = temporary.closure!;
  const { routine, origin } = closure;
  const { parameters, implicit, unit, isArrow, isAsync } = routine;
  const obstacle =
    routine.obstacle ??
    (isEndless(m, routine) ? "it makes others like itself without end" : undefined);
  if (obstacle)
    return m.refuse(origin, `it makes a function that has to stay as it is, since ${obstacle}`);

  const input = (name: string, facts = ANYTHING): ReturnType<Machine["input"]> =>
    m.input(name, "it is a parameter of a residual function", facts);
  let isOptional = false;
  const declared: Node[] = [];
  const args = parameters.map((parameter) => {
    const { kind, children } = parameter;
    const target = kind === "default" || kind === "spread" ? children[0]! : parameter;
    const late = input(
      target.kind === "variable" ? unit.variables[indexOf(target)]!.name : "argument",
      kind === "spread" ? ofType(Type.ARRAY, true) : ANYTHING,
    );
    // The first default value ends the function's `length`.
    const endsLength = kind === "default" && !isOptional;
    isOptional ||= endsLength;
    declared.push(
      kind === "spread"
        ? parent(kind, late.variable)
        : endsLength
          ? parent(kind, late.variable, lift(m, undefined))
          : late.variable,
    );
    return kind === "spread" ? new Spread(late) : late;
  });

  const isOutermost = m.context.host === 1;
  m.residual.hasClosureInLoop ||= m.context.loops > 0;
  const body = residualBody(m, (exit) => {
    const [receiver, given, newTarget] = (["this", "arguments", "new.target"] as const).map(
      (name) => {
        if (!implicit.has(Implicit[name])) return undefined;
        const late = input(name === "this" ? "self" : name);
        m.residual.assign(late.variable, node("text", name), Impact.ORDERED);
        return late;
      },
    );
    const call = { callee: temporary, closure, receiver, args };
    return m.within({ activation: activate(m, routine) }, () =>
      enter(m, call, exit, { arguments: given, newTarget }),
    ) === DEAD
      ? DEAD
      : undefined;
  });
  const made = functionOf(
    (isArrow ? FunctionFlag.ARROW : 0) | (isAsync ? FunctionFlag.ASYNC : 0),
    declared,
    body,
  );
  if (isOutermost) m.residual.entries.push(made);
  if (routine.isMethod) m.residual.methods.add(made);
  return made;
}

/** Only a residual function gets this far, since no call of an async function is unfolded. */
export function awaitValue(m: Machine, value: Value): Value {
  const late = m.compute(
    "awaited",
    node("suspend", "await", [lift(m, value)]),
    Impact.EFFECT,
    ANYTHING,
    [],
  );
  late.cause = { reason: "it is awaited", place: m.place };
  return late;
}
