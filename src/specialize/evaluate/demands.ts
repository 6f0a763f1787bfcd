/** `late` and `early`, as the specializer sees them. */
import { StagingError } from "../../runtime/errors.ts";
import { indexOf, type Node } from "../../tree/nodes.ts";
import type { Checkpoint, Machine } from "../machine.ts";
import { binary, call, globalPath, Impact } from "../residual.ts";
import { STAGE } from "../stages.ts";
import { choicesOf, ofType, oneOf, Type } from "../state/facts.ts";
import { DEAD, factsOf, Late, resolve, Temporary, type Value } from "../state/values.ts";
import { allocate, lift, peek } from "./allocate.ts";
import { dispatch, fork, type Branch } from "./control.ts";
import { evaluate } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { execute } from "./statements.ts";

export const stageOf = (callee: Value): unknown =>
  typeof callee === "function" ? Object.getOwnPropertyDescriptor(callee, STAGE)?.value : undefined;

export function makeLate(m: Machine, value: Value): Value {
  if (value instanceof Temporary) return allocate(m, value);
  const note = { kind: "value", name: "late(…)", reason: "the program asks for it" } as const;
  return m.postpone(note, lift(m, value), Impact.PURE, ofType(Type.ANY, factsOf(value).isFresh));
}

/** Asks the statement around a call of `early` to start again, once for each value. */
class Demand {
  readonly late: Late;
  /** The call, if nothing but reads come before it in its statement. */
  readonly first:
    { readonly frame: Frame; readonly call: Node; readonly point: Checkpoint } | undefined;

  constructor(late: Late, first: Demand["first"]) {
    this.late = late;
    this.first = first;
  }
}

/** Each late value that this one comes from, with the one that it feeds. */
function ancestry(late: Late): Map<Late, Late | undefined> {
  const users = new Map<Late, Late | undefined>([[late, undefined]]);
  for (const user of users.keys()) {
    for (const source of user.sources) {
      const real = source instanceof Temporary ? source.real.value : source;
      if (real instanceof Late && !users.has(real)) users.set(real, user);
    }
  }
  return users;
}

function notEarly(m: Machine, late: Late, remark = ""): StagingError {
  const users = ancestry(late);
  const all = Array.from(users.keys());
  const isRoot = ({ cause, sources }: Late): boolean =>
    cause !== undefined && !sources.some((source) => source instanceof Late);
  const lines: string[] = [];
  for (
    let link = all.find((one) => isRoot(one) && !one.cause!.merger) ?? all.find(isRoot) ?? late,
      source;
    link;
    source = link, link = users.get(link)!
  ) {
    const { name, isNamed } = m.residual.variables[indexOf(link.variable)]!;
    const { cause } = link;
    const subject = isNamed ? `\`${name}\`` : "a value";
    if (cause)
      lines.unshift(`${subject} is late: ${cause.reason}${cause.place && `, at ${cause.place}`}`);
    else if (isNamed && source) lines.unshift(`${subject} is computed from what follows`);
  }
  return new StagingError(
    "not-early",
    [`The value given to \`early\` at ${m.place} is late${remark}.`, ...lines].join("\n  "),
  );
}

export function requireEarly(m: Machine, value: Value, first?: Demand["first"]): Value {
  const late = value instanceof Temporary ? value.real.value : resolve(value);
  m.demands++;
  if (!(late instanceof Late)) return resolve(value);
  const { lessons } = m;
  const { count } = lessons;
  for (const { cause } of ancestry(late).keys())
    if (cause?.merger !== undefined) lessons.apart.add(cause.merger);
  const hasChoices = choicesOf(late.facts.value) !== undefined;
  if (hasChoices && lessons.splitsPaths) throw new Demand(late, first);
  lessons.splitsPaths ||= hasChoices;
  if (lessons.count === count && m.isValid) throw notEarly(m, late);
  m.isValid = false;
  throw DEAD;
}

/** A call that is written as `early(x)`. */
export function demandEarly(frame: Frame, at: Node): Value {
  const { m, unit } = frame;
  const [, argument] = at.children as [Node, Node];
  if (argument.kind === "variable") m.lessons.apart.add(unit.variables[indexOf(argument)]);
  const point = m.checkpoint();
  const value = evaluate(frame, argument);
  const isQuiet = Array.from(m.trail.changes(point.version, point.time)).every(
    ({ owner }) => owner instanceof Late || owner.birth < 0,
  );
  return requireEarly(m, value, isQuiet ? { frame, call: at, point } : undefined);
}

/** Runs `rest` once for each value that a late one can have. */
export function split(m: Machine, late: Late, rest: Branch): Value {
  const choices = choicesOf(late.facts.value)!;
  const assuming = (left: readonly unknown[]) => (): Value => (
    m.trail.set(late.facts, oneOf(left)),
    split(m, late, rest)
  );
  if (choices.length === 1) return rest();
  // Neither a `switch` nor `===` can tell these from all others.
  const odd = choices.findIndex((choice) => Number.isNaN(choice) || Object.is(choice, -0));
  if (odd < 0 && choices.length > 2)
    return dispatch(
      m,
      late,
      choices.map((choice) => ({ values: [choice], body: assuming([choice]) })),
    );
  const first = choices[Math.max(odd, 0)];
  const operands = [late.variable, peek(m, first)] as const;
  const code = odd < 0 ? binary("===", ...operands) : call(globalPath("Object.is"), operands);
  const isFirst = m.compute("test", code, Impact.PURE, ofType(Type.BOOLEAN), [late]);
  return fork(
    m,
    isFirst,
    assuming([first]),
    assuming(choices.filter((choice) => !Object.is(choice, first))),
  );
}

/** Executes a list of statements. Where `early` asks for it, the rest of the list gets a copy for each value. */
export function executeApart(
  frame: Frame,
  statements: readonly Node[],
  start: number,
  hoisted = frame,
): Value {
  const { m } = frame;
  for (let at = start; at < statements.length; at++) {
    const own = at === start ? hoisted : frame;
    const point = m.checkpoint();
    try {
      if (execute(own, statements[at]!) === DEAD) return DEAD;
    } catch (signal) {
      if (!(signal instanceof Demand)) throw signal;
      const { late, first } = signal;
      const isOlder = late.birth < point.time;
      const comesFirst =
        first?.frame === own &&
        !own.hoisted &&
        first.point.size === point.size &&
        first.point.version === point.version &&
        first.point.block === point.block;
      if (!isOlder && !comesFirst)
        throw notEarly(m, late, ". To keep its paths apart, give it a statement of its own");
      m.restore(point);
      if (isOlder) return split(m, late, () => executeApart(frame, statements, at, own));
      const value = evaluate(frame, first!.call.children[1]!) as Late;
      const rest = (): Value =>
        executeApart(frame, statements, at, { ...frame, hoisted: [first!.call, value] });
      return split(m, value, rest);
    }
  }
}

/** A demand that no statement could meet. */
export const toError = (m: Machine, signal: unknown): unknown =>
  signal instanceof Demand ? notEarly(m, signal.late) : signal;
