/** The trees of the runtime's own templates, which the plugin never sees. */
import { SlotKind } from "../runtime/format.ts";
import type { Template } from "../runtime/model.ts";
import {
  block,
  CallFlag,
  declaration,
  FunctionFlag,
  node,
  NONE,
  parent,
  type Kind,
  type Node,
  type Tree,
  type Variable,
} from "./nodes.ts";

const LISTS: Record<string, Kind> = {
  array: "array",
  record: "object",
  sequence: "block",
  members: "members",
};

const variable = (index: number): Node => node("variable", index);

const lambda = (parameters: Node[], body: Node[]): Node =>
  node("function", FunctionFlag.ARROW, [NONE, node("list", undefined, parameters), block(body)]);

const tree = (root: Node, variables: Variable[] = [], binders: number[] = []): Tree => ({
  root,
  variables,
  binders,
  isFixed: false,
});

export function listTree({ kind }: Template, length: number): Tree {
  const item = kind === "sequence" ? "splice" : "hole";
  const items = Array.from({ length }, (_, index) => node(item, index));
  return tree(node(LISTS[kind!]!, undefined, items));
}

/** `new Map(…)` or `Object.assign(…)`, with a spread array for its arguments. */
function construction({ texts, reserved }: Template, args: Node): Node {
  const global = node("global", reserved![0]);
  const method = /\.(\w+)/.exec(texts[0]!)?.[1];
  if (!method) return parent("new", global, args);
  return node("call", CallFlag.ON_RECEIVER, [
    node("member", 0, [global, node("literal", method)]),
    args,
  ]);
}

function switchStatement([subject, ...rest]: Node[], hasFallback: boolean): Node {
  const fallback = rest.pop()!;
  const cases: Node[] = [];
  for (let at = 0; at < rest.length; at += 2)
    cases.push(parent("case", rest[at]!, rest[at + 1]!, parent("break", NONE)));
  if (hasFallback) cases.push(parent("case", NONE, fallback));
  return block([node("switch", undefined, [subject!, ...cases])]);
}

export function builtInTree(template: Template): Tree {
  const { kind, names, texts } = template;
  const slots = template.slots.map(({ kind, position }) =>
    node(
      kind === SlotKind.EXPRESSION ? "hole" : kind === SlotKind.VALUE ? "value" : "splice",
      position,
    ),
  );
  const [first = NONE, second = NONE, third = NONE] = slots;
  const temporary = (slot: number): Variable[] => [{ name: "", kind: "temporary", slot }];
  const own = (kind: Variable["kind"]): Variable[] =>
    names.map((name) => ({ name, kind, slot: 0 }));

  switch (kind) {
    case "value":
      return tree(first.kind === "splice" ? block([first]) : first);
    case "property":
      return tree(node("property", "", slots));
    case "variable":
      return tree(variable(0), [{ name: "", kind: "outer", slot: 0 }]);
    case "temporary":
      return tree(variable(0), temporary(0));
    case "construct":
      return tree(construction(template, parent("spread", first)));
    case "let":
      return tree(block([declaration("let", variable(0), first), second, third]), own("let"), [0]);
    case "let-expression": {
      const store = node("assign", "=", [variable(0), first]);
      const definitions = node("hole", 1);
      return tree(parent("sequence", store, definitions, third), temporary(3), [0]);
    }
    case "define": {
      // Without a keyword it is an assignment, in the comma expression of a `letIn`.
      const keyword = texts[0]!.trim();
      const root = keyword
        ? declaration(keyword, variable(0), second)
        : parent("expression", node("assign", "=", [variable(0), second]));
      return tree(block([root]), temporary(0));
    }
    case "lambda": {
      const body =
        template.slots[1]!.kind === SlotKind.STATEMENTS ? second : parent("return", second);
      const indexes = names.map((_, index) => index);
      return tree(lambda(indexes.map(variable), [first, body]), own("parameter"), indexes);
    }
    case "scope":
      return tree(node("call", 0, [lambda([], [first, parent("return", second)])]));
    case "program":
      return tree(block([first, second.kind === "hole" ? parent("return", second) : second]));
    case "switch":
      return tree(switchStatement(slots, texts.at(-2)!.includes("default")));
    default:
      throw new TypeError(`staged-js/flow does not know fragments of the kind "${kind}"`);
  }
}
