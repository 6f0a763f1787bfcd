/** `check`: mistakes that show only once the fragments are put together. */
import type { Block, Code } from "../runtime/types.ts";
import { CallFlag, flagsOf, textOf, type Node } from "../tree/nodes.ts";
import { uninitializedVariables } from "./analyses/uninitialized-variables.ts";
import { Use } from "./analyses/variable-use.ts";
import { findCaptures } from "./framework/captures.ts";
import {
  holeOf,
  instantiate,
  keyIn,
  placeAt,
  placeOf,
  plugAt,
  variablesOf,
  type Declared,
  type Instance,
  type Program,
} from "./framework/program.ts";
import { observeAll } from "./framework/solve.ts";
import { Op, StepFlag, type Step } from "./framework/steps.ts";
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
function placesOf({ statement }: Step, instance: Instance): string[] {
  const { parent } = instance;
  if (statement || !parent) return [placeOf(instance, statement?.node)];
  return [placeOf(instance), placeOf(parent, holeOf(instance).statement?.node)];
}

function declarationOf({ instance }: Declared, key: number): string {
  const step = instance.description.steps.find(
    ({ op, flags, node }) =>
      (op === Op.HOIST || (op === Op.ASSIGN && flags & StepFlag.DECLARES)) &&
      keyIn(instance, node) === key,
  );
  return placeOf(instance, step?.statement?.node);
}

/** The variable that an expression is, if it is one. */
function variableOf(at: Node, instance: Instance): number | undefined {
  if (at.kind === "hole") return placeAt(instance, at);
  return at.kind === "variable" ? keyIn(instance, at) : undefined;
}

/** A site, an empty list or a declared function is not code that was meant to run there. */
function hasEffect(plug: Instance): boolean {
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

  observeAll(program, uninitializedVariables, (step, instance, state, host) => {
    if (!state) return;
    if (step.op === Op.HOLE) reached.add(instance.base + step.index);
    if (step.op !== Op.READ) return;
    const key = keyIn(instance, step.node);
    const { name, kind } = variables[key]!;
    // What a closure reads, or assigns, depends on when it is called.
    if (homes[key] !== host || isWrittenByClosure.has(key) || kind === "outer" || kind === "self")
      return;
    if (!((state.get(key) ?? 0) & Use.ASSIGNED))
      report(
        "uninitialized",
        `\`${name}\` may be read before it is assigned`,
        placesOf(step, instance),
        key,
      );
  });

  const live = new Set([program.instances[0]!]);
  for (const instance of live) {
    for (const { op, index, node, statement } of instance.description.steps) {
      const plug = op === Op.HOLE && plugAt(instance, node);
      if (!plug) continue;
      if (reached.has(instance.base + index)) live.add(plug);
      else if (hasEffect(plug)) {
        const first = plug.fragment.template.each
          ? plug.plugs.find((item) => hasEffect(item!))
          : plug;
        report("unreachable", "This fragment can never run", [
          placeOf(first ?? plug),
          placeOf(instance, statement?.node),
        ]);
      }
    }
  }
}

function checkConstants({ program, variables, report }: Checker): void {
  for (const instance of program.instances) {
    for (const step of instance.description.steps) {
      const isAssignment =
        step.op === Op.STORE || (step.op === Op.ASSIGN && !(step.flags & StepFlag.DECLARES));
      const key = isAssignment ? variableOf(step.node, instance) : undefined;
      if (key === undefined || !/^(const|using|self)$/.test(variables[key]!.kind)) continue;
      report(
        "constant-assigned",
        `\`${variables[key]!.name}\` is a constant`,
        placesOf(step, instance),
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
  observeAll(program, values, (step, instance, state) => {
    const { op, node, value } = step;
    if (!state || !value || (op !== Op.CALL && op !== Op.COMPUTE)) return;
    const operands = op === Op.CALL ? [value] : node.children;
    const facts = operands.map(
      (operand) => values.evaluate(state, step, operand, instance) as Fact,
    );
    const [callee] = facts as [Fact];
    const isSkipped =
      node.kind === "call" && flagsOf(node) & CallFlag.OPTIONAL && callee.type === "unknown";
    const message =
      op === Op.COMPUTE
        ? clash(textOf(node), facts)
        : callee !== UNKNOWN && !isSkipped && `This calls ${describe(callee)}`;
    if (!message) return;
    const [key] = operands.flatMap((operand) => variableOf(operand, instance) ?? []);
    report("must-throw", message, placesOf(step, instance), key);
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
