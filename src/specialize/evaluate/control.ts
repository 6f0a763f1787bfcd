/** Jumps, late tests and exceptions, as the paths that they make. */
import { block, literal, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import type { Finalizer, Label, Machine } from "../machine.ts";
import { globalPath, ifElse, Impact, labeled } from "../residual.ts";
import type { Unit } from "../source/marks.ts";
import { ofType, oneOf, Type } from "../state/facts.ts";
import { assumeEquality, assumeTruth, narrow } from "../state/narrow.ts";
import { DEAD, truthOf, type Late, type Value } from "../state/values.ts";
import { lift, peek } from "./allocate.ts";
import { extend, join } from "./join.ts";

/** Gives a value, or `DEAD`. */
export type Branch = () => Value;

/** For an expression, which cannot go on without a value. */
export function alive(value: Value): Value {
  if (value === DEAD) throw DEAD;
  return value;
}

export function jump(m: Machine, label: Label, value?: Value): typeof DEAD {
  const { finalizer, iterations } = m.context;
  if (finalizer !== label.finalizer) {
    const { standIns, entry } = finalizer!;
    if (!standIns.has(label)) standIns.set(label, { ...entry, name: "cleanUp", edges: [] });
    label = standIns.get(label)!;
  }
  const result = label.isReturn && lift(m, value);
  for (const { time, handler } of iterations)
    if (time >= label.time) m.addEdge(handler, undefined, true);
  if (!result) m.addEdge(label, value, false);
  else {
    m.residual.add(parent("return", value === undefined ? NONE : result));
    m.openJumps++;
  }
  return DEAD;
}

/** What `explain` says of a merge belongs to the statement that branched, not to the last arm's. */
function goBackTo(m: Machine, unit: Unit, statement: Node): void {
  m.unit = unit;
  m.statement = statement;
}

/** Goes on from a label, which ends the statements from `start` on. */
function arrive(m: Machine, label: Label, start: number): Value {
  const { edges } = label;
  const statements = m.residual.block;
  if (!edges.length) return DEAD;
  m.openJumps -= edges.length;
  const value = join(m, label);
  if (edges.length === 1 && statements.at(-1)?.children === edges[0]!.statements) statements.pop();
  else {
    const name = m.residual.variable(label.name, "label");
    for (const edge of edges) edge.statements.push(parent("break", name));
    statements.push(labeled(name, statements.splice(start)));
  }
  return value;
}

/** Runs a body that may jump to its own end. */
export function withLabel(m: Machine, name: string, body: (label: Label) => Value): Value {
  const label = m.label(name);
  const start = m.residual.block.length;
  const { unit, statement } = m;
  let value: Value = DEAD;
  try {
    value = body(label);
  } catch (signal) {
    if (signal !== DEAD) throw signal;
  }
  if (!label.edges.length) return value;
  if (value !== DEAD) m.addEdge(label, value, false);
  goBackTo(m, unit, statement);
  return arrive(m, label, start);
}

/** Follows one arm of a late test, from the state at the label. */
function arm(m: Machine, from: Label, statements: Node[], body: Branch): Value {
  m.trail.moveTo(from.version);
  return m.residual.into(statements, () => m.within({ tests: m.context.tests + 1 }, body));
}

export function fork(m: Machine, test: Value, yes: Branch, no: Branch): Value {
  const truth = truthOf(test);
  if (truth !== undefined) return truth ? yes() : no();
  const late = test as Late;
  const label = m.label("");
  const { unit, statement } = m;
  const [first, second] = [true, false].map((assumed) => {
    const statements: Node[] = [];
    const value = arm(
      m,
      label,
      statements,
      () => (assumeTruth(m.trail, late, assumed), assumed ? yes() : no()),
    );
    goBackTo(m, unit, statement);
    if (value !== DEAD)
      label.edges.push({ statements, version: m.trail.save(), value, isImplicit: false });
    return statements;
  }) as [Node[], Node[]];

  const value = label.edges.length ? join(m, label) : DEAD;
  const survivor = label.edges.length === 1 && label.edges[0]!.statements;
  if (!survivor) m.residual.add(ifElse(late.variable, first, second));
  else {
    m.residual.add(
      survivor === first
        ? ifElse(node("unary", "!", [late.variable]), second)
        : ifElse(late.variable, first),
    );
    for (const kept of survivor) m.residual.block.push(kept);
  }
  return value;
}

export const nothing: Branch = () => undefined;

export interface Case {
  /** Early values. */
  readonly values: readonly unknown[];
  readonly body: Branch;
}

/** A residual `switch`. Without `otherwise`, the cases cover all that the subject can be. */
export function dispatch(
  m: Machine,
  subject: Late,
  cases: readonly Case[],
  otherwise?: Branch,
): Value {
  return withLabel(m, "choice", (end) => {
    const clauses: Node[] = [];
    function clause(test: Node, assume: () => void, body: Branch): void {
      const statements: Node[] = [];
      arm(m, end, statements, () => (assume(), jump(m, end, alive(body()))));
      clauses.push(parent("case", test, block(statements)));
    }
    for (const { values, body } of cases) {
      const tests = values.map((value) => peek(m, value));
      const isDefault = !otherwise && body === cases.at(-1)!.body;
      const assume = (): void =>
        // A case for zero takes its negative too.
        values.includes(0) && !subject.facts.value.choices
          ? undefined
          : narrow(m.trail, subject, oneOf(values.includes(0) ? [...values, -0] : values));
      for (const test of isDefault ? [] : tests.slice(0, -1)) clauses.push(parent("case", test));
      clause(isDefault ? NONE : tests.at(-1)!, assume, body);
    }
    const exclude = (): void =>
      cases.forEach(({ values }) =>
        values.forEach((value) => assumeEquality(m.trail, subject, value, false)),
      );
    if (otherwise) clause(NONE, exclude, otherwise);
    m.residual.add(node("switch", undefined, [subject.variable, ...clauses]));
    return DEAD;
  });
}

export function raise(m: Machine, error: Value): typeof DEAD {
  const { handler, iterations } = m.context;
  if (handler && !iterations.some(({ time }) => time >= handler.time))
    m.addEdge(handler, error, false);
  else {
    const thrown = lift(m, error);
    m.mayThrow();
    m.residual.add(parent("throw", thrown));
  }
  return DEAD;
}

/** Ends the path with the error that the engine would throw here. */
export function fail(m: Machine, type: string, message: string): never {
  const error = parent("new", globalPath(type), literal(message));
  throw raise(m, m.compute("error", error, Impact.PURE, ofType(Type.RECORD, true), []));
}

/** `try` and `catch`. If nothing late can throw, each `throw` is a jump, and no `try` is left. */
export const withHandler = (m: Machine, body: Branch, handle: (error: Value) => Value): Value =>
  withLabel(m, "attempt", (done) => {
    const handler = m.label("failure");
    const start = m.residual.block.length;
    m.within({ handler }, () => jump(m, done, alive(body())));
    const throws = handler.edges.filter(({ isImplicit }) => !isImplicit);
    if (throws.length === handler.edges.length) return handle(alive(arrive(m, handler, start)));

    m.openJumps -= throws.length;
    const thrown = throws.map((edge) => extend(m, edge, () => lift(m, edge.value)));
    join(m, { ...handler, edges: handler.edges.map((edge) => ({ ...edge, value: undefined })) });
    throws.forEach(({ statements }, at) => statements.push(parent("throw", thrown[at]!)));
    const attempted = m.residual.block.splice(start);
    const statements: Node[] = [];
    const error = m.input("error", "it is caught from late code");
    const value = m.residual.into(statements, () =>
      m.within({ tests: m.context.tests + 1 }, () => handle(error)),
    );
    m.residual.add(parent("try", block(attempted), error.variable, block(statements), NONE));
    return value;
  });

/** `try` and `finally`. The finalizer is specialized once for each place that the paths go on to. */
export const withFinalizer = (m: Machine, body: Branch, finalize: Branch): Value =>
  withLabel(m, "finished", (finished) => {
    const outer = m.context.finalizer;
    const finalizer: Finalizer = { standIns: new Map(), entry: m.label("") };
    const start = m.residual.block.length;
    const rethrow = (error: Value): Value =>
      m.within({ finalizer: outer }, () => (alive(finalize()), raise(m, error)));
    m.within({ finalizer }, () => withHandler(m, () => jump(m, finished, alive(body())), rethrow));
    for (const [target, standIn] of finalizer.standIns) {
      m.within(undefined, () => {
        const value = alive(arrive(m, standIn, start));
        alive(finalize());
        return jump(m, target, value);
      });
    }
    return DEAD;
  });

/** Writes the body of a residual function. The path that makes the function is left as it was. */
export function residualBody(m: Machine, body: (exit: Label) => Value): Node[] {
  const { openJumps, unit, statement, site } = m;
  const version = m.trail.save();
  const statements: Node[] = [];
  const context = {
    host: m.hosts++,
    tests: m.context.tests + 1,
    iterations: [],
    handler: undefined,
    finalizer: undefined,
  };
  m.residual.into(statements, () =>
    m.within(context, () => {
      const exit = { ...m.label(""), isReturn: true };
      const value = alive(body(exit));
      return value === undefined ? value : jump(m, exit, value);
    }),
  );
  m.trail.moveTo(version);
  Object.assign(m, { openJumps, unit, statement, site });
  return statements;
}
