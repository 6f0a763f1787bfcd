/**
 * Decides between unfolding a call and calling a variant: a residual function that is specialized for
 * the call's early part. A call becomes a variant if
 *
 * - it meets itself again under a late test, where unfolding would not end;
 * - it has been unfolded before and was large, where unfolding could grow exponentially; or
 * - it is nested too deeply for the host's stack.
 *
 * A variant's body is always the original's, unfolded once. So no function is folded into a call of itself.
 */
import { FunctionFlag, indexOf, type Node, type Variable } from "../../tree/nodes.ts";
import type { Activation, Call, Checkpoint, Machine, Remark } from "../machine.ts";
import type { Observation } from "../observer.ts";
import { call as callOf, functionOf, Impact } from "../residual.ts";
import { ANYTHING, choicesOf, type Facts } from "../state/facts.ts";
import {
  cellsOf,
  DEAD,
  factsOf,
  isEarlyObject,
  isVirtual,
  Late,
  Mutable,
  resolve,
  Temporary,
  type Value,
} from "../state/values.ts";
import type { Slot } from "../state/trail.ts";
import { liftAll } from "./allocate.ts";
import { keepCall } from "./calls.ts";
import { alive, residualBody, withLabel } from "./control.ts";
import { split } from "./demands.ts";
import { activate, enter, type Extras } from "./functions.ts";
import {
  abstract,
  compare,
  instantiatePattern,
  match,
  operandsOf,
  type Difference,
  type Pattern,
} from "./patterns.ts";

/** How often a function may call itself under a late test, with other numbers or other shapes but no new early data. */
const MAX_REPEATS = { primitives: 24, shapes: 3, steps: 100_000 };
/** A call that wrote more statements, or took more steps, is worth a function when it comes again. */
const LARGE = { size: 60, steps: 20_000, familySize: 1000 };
/** How many of a family's large calls a new one is compared with. */
const REMEMBERED = 8;

interface Variant {
  readonly name: Node;
  readonly patterns: readonly Pattern[];
  /** What is known of its result, once its body is done. */
  facts: Facts;
}

/** The calls of one function on the same early objects. */
interface Family {
  readonly children: Map<unknown, Family>;
  readonly variants: Variant[];
  readonly large: { readonly call: Call; readonly time: number }[];
  /** How many statements those have written. */
  size: number;
  /**
   * The names on a cycle, where an interpreted program's functions call each other. Each gets a
   * variant, since V8 inlines two functions into each other but none into itself.
   */
  readonly partners: Value[];
}

const newFamily = (): Family => ({
  children: new Map(),
  variants: [],
  large: [],
  size: 0,
  partners: [],
});

export class Variants {
  readonly root = newFamily();
  /** The bodies that wait for a fresh stack. */
  readonly postponed: (() => void)[] = [];
  readonly notes: Remark[] = [];
  readonly observations: Observation[] = [];
  unfolded = 0;
}

const variantsOf = new WeakMap<Machine, Variants>();

export function variants(m: Machine): Variants {
  if (!variantsOf.has(m)) variantsOf.set(m, new Variants());
  return variantsOf.get(m)!;
}

/** The families that a call belongs to, from that of its function to that of all its early objects. */
function familiesOf(m: Machine, keys: readonly unknown[], creates: boolean): Family[] {
  const path: Family[] = [];
  let family: Family | undefined = variants(m).root;
  for (const key of keys) {
    if (creates && !family.children.has(key)) family.children.set(key, newFamily());
    if (!(family = family.children.get(key))) break;
    path.push(family);
  }
  return path;
}

const familyKeys = (call: Call): unknown[] => [
  call.closure.routine,
  ...operandsOf(call).filter(isEarlyObject),
];

/** Asks the unfolding of an outer call to undo itself, and call a variant. */
class Fold {
  readonly activation: Activation;
  readonly difference: readonly Difference[];

  constructor(activation: Activation, difference: readonly Difference[]) {
    this.activation = activation;
    this.difference = difference;
  }
}

function writeBody(m: Machine, variant: Variant, model: Call): void {
  const { closure } = model;
  const { residual } = m;
  const [size, notes, unfolded] = [residual.size, m.notes.length, m.unfolded];
  const observations = m.observations.length;
  const parameters: Node[] = [];
  const body = residualBody(m, () => {
    const [callee, receiver, ...args] = instantiatePattern(
      m,
      variant.patterns,
      (facts, position) => {
        const late = m.late("value", facts);
        late.cause = {
          reason: "it differs between the calls of a recursive function",
          place: m.place,
          merger: parameterAt(model, position),
        };
        parameters.push(late.variable);
        return late;
      },
    );
    const call = {
      callee,
      closure: callee instanceof Temporary ? callee.closure! : closure,
      receiver,
      args,
    };
    const activation = { ...activate(m, closure.routine, call), parent: undefined, isFixed: true };
    const result = m.within({ activation, walks: [] }, () =>
      withLabel(m, "done", (exit) => enter(m, call, exit)),
    );
    if (result !== DEAD) variant.facts = factsOf(result);
    return result;
  });
  residual.into(residual.definitions, () =>
    residual.assign(
      variant.name,
      functionOf(FunctionFlag.ARROW | FunctionFlag.NAMED, parameters, body),
    ),
  );
  // The variant outlives the path that asked for it, which may yet be undone.
  residual.definedSize += residual.size - size;
  residual.size = size;
  for (const note of m.notes.splice(notes))
    variants(m).notes.push({ ...note, about: note.about ?? variant.name });
  for (const seen of m.observations.splice(observations)) variants(m).observations.push(seen);
  variants(m).unfolded += m.unfolded - unfolded + 1;
  m.unfolded = unfolded;
}

function callVariant(m: Machine, variant: Variant, call: Call, reason: string): Value | undefined {
  const [holes, lent] = match(m, variant.patterns, call) ?? [];
  if (!holes) return undefined;
  const operands = liftAll(m, holes);
  for (const temporary of lent!) {
    // Allocating a hole can take a part of the pattern with it. Then that has to be a hole too.
    if (!isVirtual(temporary) && !temporary.closure) m.distrust(temporary);
    for (const thing of temporary.closure
      ? cellsOf(temporary.closure).map(([, cell]) => cell)
      : [temporary]) {
      m.rely(thing);
      thing.isLent = true;
    }
  }
  const note = { kind: "call", name: call.closure.name || "(anonymous)", reason } as const;
  return m.postpone(note, callOf(variant.name, operands), Impact.EFFECT, variant.facts, holes);
}

const SHARED = "a residual function is specialized for these arguments";

function share(m: Machine, call: Call, difference: readonly Difference[]): Value {
  const { callee, closure, receiver, args } = call;
  const patterns = abstract(m, call, difference);
  if (patterns[0]!.kind === "hole")
    return keepCall(m, callee, receiver, args, "it is recursive, and changes what it closes over");
  const variant: Variant = {
    name: m.residual.variable(closure.name.replace("#", "") || "recur"),
    patterns,
    facts: ANYTHING,
  };
  const keys = [
    closure.routine,
    ...patterns.flatMap((pattern) =>
      pattern.kind === "early" && isEarlyObject(pattern.value) ? [pattern.value] : [],
    ),
  ];
  // One that takes any object in some place is found under its function alone.
  const isGeneral = keys.length < familyKeys(call).length;
  familiesOf(m, isGeneral ? [closure.routine] : keys, true)
    .at(-1)!
    .variants.push(variant);
  if (m.depth < m.lessons.maxDepth / 2) writeBody(m, variant, call);
  else variants(m).postponed.push(() => writeBody(m, variant, call));
  // The call fits its own pattern, unless the body has just taught a lesson that voids this attempt.
  return callVariant(m, variant, call, SHARED) ?? ((m.isValid = false), alive(DEAD));
}

/** The parameter that takes the operand at a position, where the first two are the callee and the receiver. */
function parameterAt({ closure: { routine } }: Call, position: number): Variable | undefined {
  const parameter = routine.parameters[position - 2];
  const name = parameter?.kind === "default" ? parameter.children[0] : parameter;
  return name?.kind === "variable" ? routine.unit.variables[indexOf(name)] : undefined;
}

/** Whether `early` depends on an operand, so that each of its values needs a variant. */
const isApart = (m: Machine, call: Call, position: number): boolean =>
  m.lessons.apart.has(parameterAt(call, position));

/** Finds the outer call that this one repeats, if unfolding it should stop. */
function findRepeat(m: Machine, call: Call, isTooDeep: boolean): Fold | undefined {
  const { routine } = call.closure;
  let [repeats, outermost] = [0, undefined as Fold | undefined];
  const names: Value[] = [];
  for (let outer = m.context.activation; outer; outer = outer.parent) {
    if (outer.routine !== routine || !outer.call || (outer.lateness >= m.lateness && !isTooDeep))
      continue;
    const {
      hasAdvanced,
      differs = outer.counts < m.counts ? "primitives" : undefined,
      difference,
      hasLostObject,
    } = compare(m, outer.call, call, outer.time);
    if (hasAdvanced) continue;
    if (!differs) {
      if (names.length) familiesOf(m, [routine], true)[0]!.partners.push(...names);
      return new Fold(outer, difference);
    }
    names.push(
      ...outer.call.args.filter(
        (value, at) =>
          typeof value === "string" && !m.builtStrings.has(value) && difference[at + 2],
      ),
    );
    if (difference.some((part, at) => part && isApart(m, call, at)))
      return new Fold(
        { ...outer, isFixed: true },
        // As in a loop, any other number is taken to change.
        operandsOf(call).map((value, at) =>
          isApart(m, call, at) ? undefined : typeof value === "number" || difference[at],
        ),
      );
    // Little is left to gain, so one variant serves all such calls.
    if (hasLostObject)
      return new Fold(
        { ...outer, isFixed: true },
        operandsOf(call).map(
          (value, at) => (at > 0 && value !== undefined && !isEarlyObject(value)) || undefined,
        ),
      );
    if (outer.discoveries < m.discoveries) continue;
    repeats += m.job.steps - outer.steps > MAX_REPEATS.steps ? 1 : 1 / MAX_REPEATS[differs];
    outermost = new Fold(outer, difference);
  }
  return repeats > 0.99 ? outermost : undefined;
}

export function unfold(
  m: Machine,
  call: Call,
  extras?: Extras,
  activation = activate(m, call.closure.routine),
): Value {
  const { unit, statement, site } = m;
  const result = m.within({ activation }, () =>
    withLabel(m, call.closure.name || "call", (exit) => enter(m, call, exit, extras)),
  );
  [m.unit, m.statement, m.site] = [unit, statement, site];
  m.unfolded++;
  return alive(result);
}

function remember(
  m: Machine,
  call: Call,
  { version, time, size }: Checkpoint,
  result: Value,
): void {
  const family = familiesOf(m, familyKeys(call), true).at(-1)!;
  family.size += m.residual.size - size;
  // A variant would have to allocate what the call changes or gives back.
  const isChanged = ({ owner }: Slot): boolean => owner instanceof Mutable;
  const isCostly = isVirtual(result) || Array.from(m.trail.changes(version, time)).some(isChanged);
  if (isCostly && family.size < LARGE.familySize) return;
  if (family.large.unshift({ call, time }) > REMEMBERED) family.large.pop();
}

export function unfoldOrShare(m: Machine, call: Call): Value {
  const { routine } = call.closure;
  const hasChoices = (value: Value, at: number): boolean =>
    resolve(value) instanceof Late &&
    isApart(m, call, at + 2) &&
    choicesOf(factsOf(value)) !== undefined;
  const open = m.lessons.apart.size ? call.args.find(hasChoices) : undefined;
  if (open) return alive(split(m, open as Late, () => unfoldOrShare(m, call)));
  if (variants(m).root.children.has(routine)) {
    const keys = familyKeys(call);
    const families = familiesOf(m, keys, false);
    for (const variant of families.flatMap((family) => family.variants)) {
      m.spend(1);
      const result = callVariant(m, variant, call, SHARED);
      if (result) return result;
    }
    if (call.args.some((value) => families[0]!.partners.includes(value))) return share(m, call, []);
    for (const { call: earlier, time } of families[keys.length - 1]?.large ?? []) {
      const { hasAdvanced, differs, difference } = compare(m, earlier, call, time);
      if (!hasAdvanced && !differs) return share(m, call, difference);
    }
  }
  const isTooDeep = m.depth >= m.lessons.maxDepth;
  const fold = findRepeat(m, call, isTooDeep);
  // The first call of a variant cannot be undone.
  if (fold && !fold.activation.isFixed) throw fold;
  if (fold || isTooDeep) return share(m, call, fold?.difference ?? []);

  const activation = activate(m, routine, call);
  const point = m.checkpoint();
  const { unit, statement } = m;
  const { steps } = m.job;
  try {
    const result = unfold(m, call, undefined, activation);
    const size = m.residual.size - point.size;
    if (size > LARGE.size || (size && m.job.steps - steps > LARGE.steps))
      remember(m, call, point, result);
    return result;
  } catch (signal) {
    if (!(signal instanceof Fold) || signal.activation !== activation) throw signal;
    m.restore(point);
    [m.unit, m.statement] = [unit, statement];
    return share(m, call, signal.difference);
  }
}
