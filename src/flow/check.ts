/**
 * `check`: mistakes that show only once the fragments are put together.
 *
 * Each template is outlined once, and the outlines are composed along the splices. A template's steps
 * are looked at again only to place a finding.
 */

import type { Block, Code } from "../runtime/types.ts";
import { keyAt, placeOf, plugAt } from "../tree/instances.ts";
import { indexOf, isConstant, type Node } from "../tree/nodes.ts";
import type { Kind } from "./checker/answers.ts";
import { Composition, type Occurrence } from "./checker/compose.ts";
import { suspectsOf } from "./checker/dossier.ts";
import { operandsOf } from "./checker/operations.ts";
import { isMistake, roleOf } from "./checker/reads.ts";
import { holeOf, instantiate, throughHoles, type Instance } from "./framework/program.ts";
import { Op, type Step } from "./framework/steps.ts";

export interface Finding {
  readonly kind: Kind;
  readonly message: string;
  /** The source name of the variable involved, if there is one. */
  readonly variable: string | undefined;
  /** Each `file:line:column` involved: where it happens, and then where the variable is declared. */
  readonly places: string[];
}

interface Culprit {
  readonly name: string;
  readonly isConstant: boolean;
  /** Empty for a variable that open code leaves free. */
  readonly declaredAt: string;
}

interface Checker {
  readonly composition: Composition;
  report(kind: Kind, message: string, at: string[], culprit?: Culprit): void;
}

/** Where a step is. An expression plug has no statement, so its container's is given as well. */
function placesOf({ statement }: Step, instance: Instance): string[] {
  const { parent } = instance;
  if (statement || !parent) return [placeOf(instance, statement?.node)];
  return [placeOf(instance), placeOf(parent, holeOf(instance).statement?.node)];
}

/** The variable that an expression is, if it is one. */
function culpritOf(composition: Composition, at: Node, around: Instance): Culprit | undefined {
  const [node, instance] = throughHoles(at, around);
  if (node.kind !== "variable") return undefined;
  const index = indexOf(node);
  const followed = composition.variables.get(keyAt(instance, index));
  const variable = followed ?? instance.description.variables[index]!;
  const [declaration, owner] = followed
    ? (followed.declaration ?? [undefined, followed.instance])
    : [composition.occurrences.get(instance)!.dossier.census[index]!.declaration, instance];
  const declaredAt = variable.kind === "outer" ? "" : placeOf(owner, declaration?.statement?.node);
  return { name: variable.name, isConstant: isConstant(variable), declaredAt };
}

function checkValues(checker: Checker, instance: Instance, { dossier, ports }: Occurrence): void {
  const { composition, report } = checker;
  const excusesOf = (index: number): number =>
    composition.variables.get(keyAt(instance, index))?.excuses ?? dossier.excuses[index]!;
  const types = ports.map(({ estimate }) => estimate.types);

  for (const { step, part, types: held, reason } of suspectsOf(dossier, types, excusesOf)) {
    if (!composition.reached.has(instance.base + part)) continue;
    const { op, node } = step;
    if (op === Op.READ && !isMistake(held, roleOf(node, instance), excusesOf(indexOf(node))))
      continue;
    const operands = op === Op.READ ? [node] : operandsOf(step);
    const [culprit] = operands.flatMap((each) => culpritOf(composition, each, instance) ?? []);
    const message = reason ?? `\`${culprit!.name}\` may be read before it is assigned`;
    report(reason ? "must-throw" : "uninitialized", message, placesOf(step, instance), culprit);
  }
}

function checkConstants(checker: Checker, instance: Instance, { dossier }: Occurrence): void {
  const { composition, report } = checker;
  const { census, followed, assignedConstants } = dossier;
  function checkAll(assignments: readonly Step[]): void {
    const culprit = assignments[0] && culpritOf(composition, assignments[0].node, instance);
    if (!culprit?.isConstant) return;
    const message = `\`${culprit.name}\` is a constant`;
    for (const step of assignments)
      report("constant-assigned", message, placesOf(step, instance), culprit);
  }
  for (const index of assignedConstants) checkAll(census[index]!.assignments);
  for (const index of followed)
    if (isConstant(composition.variables.get(keyAt(instance, index))!))
      checkAll(census[index]!.assignments);
  for (const store of instance.description.stores) checkAll([store]);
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

/** Of the fragments that cannot run, only the outermost are reported. */
function checkHoles({ composition, report }: Checker, top: Instance): void {
  const live = [top];
  for (const instance of live) {
    for (const hole of instance.description.holeSteps) {
      const plug = hole && plugAt(instance, hole.node);
      if (!plug) continue;
      if (composition.reached.has(instance.base + hole.index)) live.push(plug);
      else if (hasEffect(plug)) {
        const isList = plug.fragment.template.each;
        const first = (isList && plug.plugs.find((item) => hasEffect(item!))) || plug;
        const places = [placeOf(first), placeOf(instance, hole.statement?.node)];
        report("unreachable", "This fragment can never run", places);
      }
    }
  }
}

const KINDS: Finding["kind"][] = [
  "uninitialized",
  "unreachable",
  "constant-assigned",
  "must-throw",
];

/** What is wrong with the code, which may be open. The list is empty if nothing was found. */
export function check(code: Code | Block): Finding[] {
  const program = instantiate(code);
  const composition = new Composition(program);
  // A fragment that is spliced many times has its mistakes reported once.
  const findings = new Map<string, Finding>();

  function report(kind: Kind, message: string, at: string[], culprit?: Culprit): void {
    const places = Array.from(new Set([...at, culprit?.declaredAt ?? ""])).filter(Boolean);
    findings.set(`${message} ${places.join()}`, { kind, message, variable: culprit?.name, places });
  }

  const checker = { composition, report };
  checkHoles(checker, program.instances[0]!);
  composition.occurrences.forEach((occurrence, instance) => {
    checkValues(checker, instance, occurrence);
    checkConstants(checker, instance, occurrence);
  });
  return Array.from(findings.values()).sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
  );
}
