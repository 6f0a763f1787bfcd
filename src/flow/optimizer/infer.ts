/**
 * Finds what is known of each variable that varies, where it is read, by propagating constants and
 * types. A stable variable or a counter needs no analysis: `simplify` goes by its declaration.
 */
import { indexOf, type Node } from "../../tree/nodes.ts";
import { Op } from "../framework/steps.ts";
import { NUMBER, UNKNOWN, type Fact } from "../values/facts.ts";
import { propagation } from "../values/propagation.ts";
import type { Subject } from "./rewrite.ts";

/** The kinds of expression whose value is never known, whatever is in them. */
const NEVER_KNOWN = new Set(["call", "member", "new", "function", "object", "array", "reference"]);

/** The variables that vary and may get a known value, and the stable ones that go into those values. */
function variablesToFollow({ usages, survey }: Subject): Set<number> {
  const followed = new Set<number>();
  const values: Node[] = [];
  for (const { kind, detail, children } of survey.stores) {
    const key = indexOf(children[0]!);
    const value = children.at(-1)!;
    const { isStable, isCounter, isOpaque } = usages[key]!;
    if (isStable || isCounter || isOpaque) continue;
    // `x >>>= f()` is a number.
    if (!NEVER_KNOWN.has(value.kind) || (kind === "assign" && detail !== "=")) followed.add(key);
    values.push(value);
  }
  for (const value of values) {
    if (NEVER_KNOWN.has(value.kind)) continue;
    for (const child of value.children) values.push(child);
    const usage = value.kind === "variable" && usages[indexOf(value)]!;
    if (!usage || !usage.isStable || !usage.declarator || followed.has(indexOf(value))) continue;
    followed.add(indexOf(value));
    values.push(usage.declarator.children[1]!);
  }
  return followed;
}

export function infer(subject: Subject): void {
  const { facts } = subject;
  const followed = variablesToFollow(subject);
  /** A variable that is never reassigned has its fact in closures too. */
  const stable = new Map<number, Fact>();
  const values = propagation("both", (key) =>
    subject.usages[key]!.isCounter ? NUMBER : stable.get(key),
  );

  facts.clear();
  subject.observe(followed, values, (step, instance, state) => {
    const { op, node, value } = step;
    if (!state || node.kind !== "variable" || !followed.has(indexOf(node))) return;
    if (op === Op.READ) {
      const fact = values.valueOf(state, indexOf(node)) as Fact;
      if (fact !== UNKNOWN) facts.set(node, fact);
    } else if (op === Op.ASSIGN && value && subject.usageOf(node).isStable)
      stable.set(indexOf(node), values.evaluate(state, step, value, instance) as Fact);
  });
}
