/** Lowers a whole function, once: its parameters, its body, and what `new` adds to those. */
import {
  block,
  flagsOf,
  FunctionFlag,
  indexOf,
  node,
  NONE,
  parent,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { forEachTarget, isStore } from "../../tree/scopes.ts";
import { defineValue, isObject } from "../hosted/hints.ts";
import { createInstance, toReceiver } from "../hosted/protocols.ts";
import { isHosted } from "../source/marks.ts";
import { Implicit, reachOf, variableAt } from "../source/reach.ts";
import { isPrivateName, isSloppyIn, spelledKey, type Unit } from "../source/unit.ts";
import { Builder } from "./builder.ts";
import { lowerValue } from "./expressions.ts";
import {
  NO_REGISTER,
  Obstacle,
  type Definition,
  type Inputs,
  type Operand,
  type Routine,
} from "./instructions.ts";
import { startGenerator } from "./generators.ts";
import { placeOf } from "./patterns.ts";
import { enterBlock, lowerStatements } from "./statements.ts";
import { surveyVariables } from "./variables.ts";

/** A function, or a class as the function that constructs its instances. */
interface Source {
  readonly code: Node;
  readonly fields: readonly Node[];
  readonly isDerived: boolean;
  /** A derived class without a constructor passes its arguments on, and does not iterate them. */
  readonly forwards: boolean;
}

function sourceOfClass(unit: Unit, definition: Node): Source {
  const [, base, { children }] = definition.children as [Node, Node, Node];
  const members = children.filter((at) => at.kind !== "initializer" && !/static/.test(textOf(at)));
  // Only its own constructor can give an object a private member, so no exit could rebuild one.
  if (members.some((member) => isPrivateName(unit.variables, member.children[0]!)))
    throw new Obstacle("its instances have private members");
  const fields = members.filter(
    ({ kind, children }) => kind === "field" && (unit.definesFields || children[1] !== NONE),
  );
  if (fields.some((field) => field.children[0]!.kind !== "key"))
    throw new Obstacle("a field's key is computed");
  if (
    fields.some((field) => reachOf(unit, field.children[1]!).implicit.has(Implicit["new.target"]))
  )
    throw new Obstacle("a field uses `new.target`");
  const isConstructor = ({ kind, children: [key] }: Node): boolean =>
    kind === "method" && key!.kind === "key" && spelledKey(key!) === "constructor";
  const written = members.find(isConstructor)?.children[1];
  const code = written ?? node("function", flagsOf(definition), [NONE, parent("list"), block([])]);
  return { code, fields, isDerived: base !== NONE, forwards: base !== NONE && !written };
}

const valueOfField = ({ children }: Node): Node => children[1]!.children[0] ?? NONE;

/** Whether the function does more with `arguments` than read its elements and its length. */
function exposesArguments(at: Node, isTarget = false): boolean {
  const isArguments = (part: Node): boolean => variableAt(part) === Implicit.arguments;
  const [first, second] = at.children as [Node, Node];
  if (at.kind === "function" && !(flagsOf(at) & FunctionFlag.ARROW)) return false;
  if (at.kind === "member" && isArguments(first))
    return isTarget || second.detail === "callee" || exposesArguments(second);
  // The receiver of a call is exposed too. A pattern's targets may lie deep in it.
  const stores = isStore(at) || at.kind === "delete" || at.kind === "call";
  const isInPattern = isTarget && at.kind !== "member";
  return (
    isArguments(at) ||
    at.children.some((child) => exposesArguments(child, isInPattern || (stores && child === first)))
  );
}

function bindParameters(b: Builder, list: Node): Pick<Inputs, "parameters" | "rest"> {
  const isDirect = (at: Node): boolean => at.kind === "variable" && !b.isInCell(indexOf(at));
  const targets = list.children.map((at) => (at.kind === "spread" ? at.children[0]! : at));
  forEachTarget(list, (variable) => b.declare(indexOf(variable)));
  const registers = targets.map((target) => {
    if (isDirect(target)) return b.registerOf(indexOf(target));
    const place = placeOf(b, target, lowerValue, true);
    const register = b.register(place.name);
    place.write(register);
    return register;
  });
  const rest = list.children.at(-1)?.kind === "spread" ? registers.pop()! : NO_REGISTER;
  return { parameters: registers, rest };
}

/** Emits what comes before the parameters. Gives the inputs, and how a `return` ends the call. */
function bindImplicit(
  b: Builder,
  { code, fields, isDerived, forwards }: Source,
  implicit: ReadonlySet<number>,
  isNew: boolean,
): [Omit<Inputs, "cells" | "parameters" | "rest">, (value: Operand) => void] {
  const inputIf = (isUsed: boolean): number => (isUsed ? b.register() : NO_REGISTER);
  const inputs = {
    receiver: inputIf(!isNew && implicit.has(Implicit.this)),
    arguments: inputIf(implicit.has(Implicit.arguments)),
    newTarget: inputIf(isNew || implicit.has(Implicit["new.target"])),
    callee: inputIf(isDerived || (flagsOf(code) & FunctionFlag.GENERATOR) !== 0),
    home: (b.home = inputIf(implicit.has(Implicit.super))),
  };
  const { receiver, newTarget, callee } = inputs;
  const bind = (variable: number, value: Operand): void =>
    value === NO_REGISTER ? undefined : b.declare(variable, value, true);
  function defineFields(instance: Operand): Operand {
    for (const field of fields) {
      const key = spelledKey(field.children[0]!);
      b.call(defineValue, instance, b.constant(key), lowerValue(b, valueOfField(field), key));
    }
    return instance;
  }
  function construct(args: Operand): Operand {
    if (hasCalledSuper) throw new Obstacle("it calls `super` in two places");
    hasCalledSuper = true;
    const parentClass = b.call(Object.getPrototypeOf, callee);
    const instance = b.call(Reflect.construct, parentClass, args, newTarget);
    b.initialize(Implicit.this, instance);
    return defineFields(instance);
  }
  let hasCalledSuper = false;

  bind(Implicit.arguments, inputs.arguments);
  bind(Implicit["new.target"], newTarget);
  const leave = (value: Operand): void => b.emit("return", NO_REGISTER, [value]);
  if (!isNew) {
    const isBoxed = b.settings.isSloppy && receiver !== NO_REGISTER;
    bind(Implicit.this, isBoxed ? b.call(toReceiver, receiver) : receiver);
    return [inputs, leave];
  }
  if (isDerived) b.declare(Implicit.this);
  else bind(Implicit.this, b.call(createInstance, newTarget));
  if (forwards) construct((inputs.arguments = b.register()));
  else if (isDerived) b.callSuper = construct;
  else defineFields(b.read(Implicit.this));
  function leaveNew(value: Operand): void {
    if (value !== b.undefined && isDerived)
      throw new Obstacle("a derived constructor has a result");
    if (value !== b.undefined) b.when(b.call(isObject, value), true, () => leave(value));
    leave(b.read(Implicit.this));
  }
  return [inputs, leaveNew];
}

/** Whether `super(…)` runs at most once: only then is `this` initialized once. */
const callsSuperPlainly = ({ children }: Node): boolean => {
  const calls = (at: Node): boolean =>
    at.kind === "call" && variableAt(at.children[0]!) === Implicit.super;
  const hasCall = (at: Node): boolean => calls(at) || at.children.some(hasCall);
  return children.every((at) => at.kind === "expression" || !hasCall(at));
};

export interface Variation {
  readonly isNew: boolean;
  readonly isObserved: boolean;
  /** What the code gives if it runs off its end. */
  readonly ending?: unknown;
}

function lower(unit: Unit, definition: Node, { isNew, isObserved, ending }: Variation): Routine {
  const source =
    definition.kind === "class"
      ? sourceOfClass(unit, definition)
      : { code: definition, fields: [], isDerived: false, forwards: false };
  const { code, fields, isDerived } = source;
  const [, parameters, body] = code.children as [Node, Node, Node];
  const parts = [...fields.map(valueOfField), body];
  const whole = fields.length ? { ...code, children: [NONE, parameters, block(parts)] } : code;
  const { free, implicit, obstacle } = reachOf(unit, whole);
  if (obstacle) throw new Obstacle(obstacle);
  if (free.includes(Implicit.super))
    throw new Obstacle("it is an arrow function that uses `super`");
  const isAsync = (flagsOf(code) & FunctionFlag.ASYNC) !== 0;
  const isGenerator = (flagsOf(code) & FunctionFlag.GENERATOR) !== 0;
  if (isAsync && isGenerator) throw new Obstacle("it is an async generator");
  if (isDerived && !callsSuperPlainly(body)) throw new Obstacle("it may call `super` twice");

  const usage = surveyVariables(unit, parameters, parts);
  for (const variable of isDerived ? [...free, Implicit.this] : free) usage.inCells.add(variable);
  const isSloppy = isSloppyIn(unit, code);
  const hasSloppyArguments = isSloppy && implicit.has(Implicit.arguments);
  const exposesCallee = hasSloppyArguments && exposesArguments(body);
  // In sloppy code, `arguments[0]` and the first parameter are one variable.
  const isLinked = (at: Node): boolean => exposesCallee || usage.writes.get(indexOf(at))! > 1;
  if (hasSloppyArguments && parameters.children.some(isLinked))
    throw new Obstacle("it depends on sloppy mode's `arguments`");

  const b = new Builder({ unit, usage, isSloppy, isObserved });
  const cells = free.map((variable) => b.registerOf(variable));
  const [implicitInputs, leave] = bindImplicit(b, source, implicit, isNew);
  const inputs = { cells, ...implicitInputs, ...bindParameters(b, parameters) };
  const known = new Set<number>();
  forEachTarget(parameters, (variable) => known.add(indexOf(variable)));
  for (const variable of usage.vars) {
    if (!known.has(variable)) b.declare(variable, b.undefined);
    known.add(variable);
  }
  const onReturn = isGenerator ? startGenerator(b, inputs.callee) : leave;
  enterBlock(b, body.children, known);
  lowerStatements(b, body.children, { onReturn });
  onReturn(ending === undefined ? b.undefined : b.constant(ending));

  const { instructions, constants, names, thrown } = b;
  const flags = { isSloppy, exposesCallee, isAsync, isGenerator, isHosted: isHosted(unit) };
  const routine = {
    unit,
    definition,
    free,
    instructions,
    constants,
    names,
    inputs,
    thrown,
    ...flags,
  };
  for (const pause of b.pauses) pause.routine = routine;
  return routine;
}

const lowered = new WeakMap<Node, (Routine | Obstacle)[]>();

export function routineOf(unit: Unit, definition: Node, variation: Variation): Routine | Obstacle {
  let variations = lowered.get(definition);
  if (!variations) lowered.set(definition, (variations = []));
  const index = Number(variation.isNew) + 2 * Number(variation.isObserved);
  try {
    return (variations[index] ??= lower(unit, definition, variation));
  } catch (signal) {
    if (!(signal instanceof Obstacle)) throw signal;
    return (variations[index] = signal);
  }
}

/** For a closure that the code makes. Only the real one could be its own `arguments.callee`, or have a `prototype`. */
export function closureRoutineOf(
  { unit, at }: Pick<Definition, "unit" | "at">,
  variation: Variation,
): Routine | Obstacle {
  const routine = routineOf(unit, at, variation);
  if (routine instanceof Obstacle) return routine;
  if (routine.isGenerator) return new Obstacle("it is a generator function that the call makes");
  return routine.exposesCallee ? new Obstacle("it depends on sloppy mode's `arguments`") : routine;
}
