/** `check`: mistakes that show only once the fragments are put together. */
import type { Block, Code } from "../runtime/types.ts";
import { uninitializedVariables } from "./analyses/uninitialized-variables.ts";
import { ASSIGNED } from "./analyses/variable-use.ts";

import { findCaptures } from "./framework/captures.ts";
import {
  holeOf,
  instantiate,
  keyIn,
  placeAt,
  placeOf,
  plugAt,
  variablesOf,
} from "./framework/program.ts";
import type { Declared, Frame, Program } from "./framework/program.ts";
import { observeAll } from "./framework/solve.ts";
import * as S from "./framework/steps.ts";
import { flagsOf, OPTIONAL, textOf, type Node } from "./tree/nodes.ts";
import { isComparison, UNKNOWN, type Fact } from "./values/facts.ts";
import { propagation } from "./values/propagation.ts";

export interface Finding {
  readonly kind: "uninitialized" | "unreachable" | "constant-assigned" | "must-throw";
  readonly message: string;
  /** The source name of the variable involved, if there is one. */
  readonly variable: string | undefined;
  /** Each `file:line:column` involved: where it happens, and then where the variable is declared. */
  readonly places: string[];
}

interface Checker {
  readonly program: Program;
  readonly variables: Declared[];
  report(kind: Finding["kind"], message: string, at: string[], key?: number): void;
}

/** Where a step is. An expression plug has no statement, so its container's is given as well. */
function placesOf({ statement }: S.Step, frame: Frame): string[] {
  const { parent } = frame;
  if (statement || !parent) return [placeOf(frame, statement?.node)];
  return [placeOf(frame), placeOf(parent, holeOf(frame).statement?.node)];
}

function declarationOf({ frame }: Declared, key: number): string {
  const step = frame.description.steps.find(
    ({ op, flags, node }) =>
      (op === S.HOIST || (op === S.ASSIGN && flags & S.DECLARES)) && keyIn(frame, node) === key,
  );
  return placeOf(frame, step?.statement?.node);
}

/** The variable that an expression is, if it is one. */
function variableOf(at: Node, frame: Frame): number | undefined {
  if (at.kind === "hole") return placeAt(frame, at);
  return at.kind === "variable" ? keyIn(frame, at) : undefined;
}

/** A site, an empty list or a declared function is not code that was meant to run there. */
function hasEffect(plug: Frame): boolean {
  const pending = [plug];
  for (const { description, plugs } of pending) {
    if (description.root.kind !== "block") return true;
    if (description.root.children.some(({ kind }) => kind !== "splice" && kind !== "define"))
      return true;
    for (const inner of plugs) if (inner) pending.push(inner);
  }
  return false;
}

function checkPaths({ program, variables, report }: Checker): void {
  const { homes, writes } = findCaptures(program);
  const isWrittenByClosure = new Set(
    [...writes].flatMap(([host, keys]) => keys.filter((key) => homes[key] === host)),
  );

  const reached = new Set<number>();

  observeAll(program, uninitializedVariables, (step, frame, state, host) => {
    if (!state) return;
    if (step.op === S.HOLE) reached.add(frame.base + step.index);
    if (step.op !== S.READ) return;
    const key = keyIn(frame, step.node);
    const { name, kind } = variables[key]!;
    // What a closure reads, or assigns, depends on when it is called.
    if (homes[key] !== host || isWrittenByClosure.has(key) || kind === "outer" || kind === "self")
      return;
    if (!((state.get(key) ?? 0) & ASSIGNED))
      report(
        "uninitialized",
        `\`${name}\` may be read before it is assigned`,
        placesOf(step, frame),
        key,
      );
  });

  const live = new Set([program.frames[0]!]);
  for (const frame of live) {
    for (const { op, index, node, statement } of frame.description.steps) {
      const plug = op === S.HOLE && plugAt(frame, node);
      if (!plug) continue;
      if (reached.has(frame.base + index)) live.add(plug);
      else if (hasEffect(plug)) {
        const first = plug.fragment.template.each
          ? plug.plugs.find((item) => hasEffect(item!))
          : plug;
        report("unreachable", "This fragment can never run", [
          placeOf(first ?? plug),
          placeOf(frame, statement?.node),
        ]);
      }
    }
  }
}

function checkConstants({ program, variables, report }: Checker): void {
  for (const frame of program.frames) {
    for (const step of frame.description.steps) {
      const isAssignment =
        step.op === S.STORE || (step.op === S.ASSIGN && !(step.flags & S.DECLARES));
      const key = isAssignment ? variableOf(step.node, frame) : undefined;
      if (key === undefined || !/^(const|using|self)$/.test(variables[key]!.kind)) continue;
      report(
        "constant-assigned",
        `\`${variables[key]!.name}\` is a constant`,
        placesOf(step, frame),
        key,
      );
    }
  }
}

const describe = ({ type, value }: Fact): string =>
  type === "unknown" ? String(value) : `a ${type}`;

/** Why an operator must throw for these operands, if it must. */
function clash(operator: string, [a, b]: Fact[]): string | undefined {
  const [isBig, isOtherBig] = [a!.type === "bigint", b?.type === "bigint"];
  if (!b) return isBig && operator === "+" ? "Unary `+` throws for a BigInt" : undefined;
  if (operator === "in" || operator === "instanceof")
    return b === UNKNOWN ? undefined : `\`${operator}\` needs an object, not ${describe(b)}`;
  if (operator === ">>>" && (isBig || isOtherBig)) return "`>>>` throws for a BigInt";
  const other = isBig ? b : a!;
  if (isBig === isOtherBig || other === UNKNOWN || isComparison(operator)) return undefined;
  if (operator === "+" && other.type === "string") return undefined;
  return `\`${operator}\` cannot mix a BigInt and ${describe(other)}`;
}

function checkOperations({ program, report }: Checker): void {
  const values = propagation("both");
  observeAll(program, values, (step, frame, state) => {
    const { op, node, value } = step;
    if (!state || !value || (op !== S.CALL && op !== S.COMPUTE)) return;
    const operands = op === S.CALL ? [value] : node.children;
    const facts = operands.map((operand) => values.evaluate(state, step, operand, frame) as Fact);
    const [callee] = facts as [Fact];
    const isSkipped = node.kind === "call" && flagsOf(node) & OPTIONAL && callee.type === "unknown";
    const message =
      op === S.COMPUTE
        ? clash(textOf(node), facts)
        : callee !== UNKNOWN && !isSkipped && `This calls ${describe(callee)}`;
    if (!message) return;
    const [key] = operands.flatMap((operand) => variableOf(operand, frame) ?? []);
    report("must-throw", message, placesOf(step, frame), key);
  });
}

/** What is wrong with the code, which may be open. The list is empty if nothing was found. */
export function check(code: Code | Block): Finding[] {
  const program = instantiate(code);
  const variables = variablesOf(program);
  // A fragment that is spliced many times has its mistakes reported once.
  const findings = new Map<string, Finding>();
  const declarations: string[] = [];

  function report(kind: Finding["kind"], message: string, at: string[], key?: number): void {
    const variable = key === undefined ? undefined : variables[key]!;
    if (variable && variable.kind !== "outer")
      at.push((declarations[key!] ??= declarationOf(variable, key!)));
    const places = [...new Set(at)].filter(Boolean);
    findings.set(`${message} ${places.join()}`, {
      kind,
      message,
      variable: variable?.name,
      places,
    });
  }

  for (const pass of [checkPaths, checkConstants, checkOperations])
    pass({ program, variables, report });
  return [...findings.values()];
}
