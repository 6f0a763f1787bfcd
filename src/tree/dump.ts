/** A tree as indented text, for people to read: one node on each line. */

import { SlotKind, type SlotFields } from "../runtime/format.ts";
import { literal } from "../runtime/literal.ts";
import { CallFlag, flagsOf, FunctionFlag, indexOf, type Node, type Tree } from "./nodes.ts";

const flagNames = (family: Record<string, number>, flags: number): string[] =>
  Object.keys(family).flatMap((name) =>
    flags & family[name]! ? name.toLowerCase().replace("_", "-") : [],
  );

export function dump({ root, variables }: Tree, slots: readonly SlotFields[]): string {
  function describe(at: Node): unknown[] {
    const { kind, detail } = at;
    const index = indexOf(at);
    switch (kind) {
      case "variable":
        return [kind, `${variables[index]!.name}#${index}`, `(${variables[index]!.kind})`];
      case "splice":
        return [slots[index]!.kind === SlotKind.SITE ? "site" : kind, index];
      case "value":
        return [kind, index, slots[index]!.detail || undefined];
      case "literal":
        return [kind, literal(detail)];
      case "text":
        return [kind, JSON.stringify(detail)];
      case "function":
      case "class":
        return [kind, ...flagNames(FunctionFlag, flagsOf(at))];
      case "member":
      case "call":
      case "tagged":
        return [kind, ...flagNames(CallFlag, flagsOf(at))];
      default:
        return [kind, detail];
    }
  }

  const lines = (at: Node, indent: string): string[] => [
    indent + describe(at).join(" ").trimEnd(),
    ...at.children.flatMap((child) => lines(child, `${indent}  `)),
  ];
  return lines(root, "  ").join("\n");
}
