/** The trees of the runtime's own templates, which the plugin never sees. */
import { Effect, SlotKind } from "../runtime/format.ts";
import type { Template } from "../runtime/model.ts";
import {
  block,
  CallFlag,
  declaration,
  FunctionFlag,
  literal,
  node,
  NONE,
  parent,
  slotNode,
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

const lambda = (body: Node[], parameters: Node[] = [], flags: number = FunctionFlag.ARROW): Node =>
  node("function", flags, [NONE, node("list", undefined, parameters), block(body)]);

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

function switchStatement([subject, ...rest]: Node[]): Node {
  const fallback = parent("case", NONE, rest.pop()!);
  const cases: Node[] = [];
  for (let at = 0; at < rest.length; at += 2)
    cases.push(parent("case", rest[at]!, rest[at + 1]!, parent("break", NONE)));
  return block([node("switch", undefined, [subject!, ...cases, fallback])]);
}

/** A function that is called at once. One that suspends gives its value in an array. */
function scope(site: Node, value: Node, effects: Effect.Type): Node {
  if (!effects) return node("call", 0, [lambda([site, parent("return", value)])]);
  const yields = effects & Effect.YIELDS;
  const flags =
    (effects & Effect.AWAITS ? FunctionFlag.ASYNC : 0) | (yields ? FunctionFlag.GENERATOR : 0);
  const call = node("call", 0, [
    lambda([site, parent("return", parent("array", value))], [], flags),
  ]);
  return node("member", 0, [node("suspend", yields ? "yield*" : "await", [call]), literal(0)]);
}

/** Gives `undefined` for a template of another release of the runtime that it does not know. */
export function builtInTree(template: Template): Tree | undefined {
  const { kind, names, reserved, traits } = template;
  const slots = template.slots.map(slotNode);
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
    case "construct": {
      const global = node("global", reserved![0]);
      const args = parent("spread", first);
      if (global.detail !== "Object" && second === NONE) return tree(parent("new", global, args));
      // The first release kept the method's name in the text alone.
      if (second === NONE) return undefined;
      return tree(node("call", CallFlag.ON_RECEIVER, [node("member", 0, [global, second]), args]));
    }
    case "let":
      return tree(block([declaration("let", variable(0), first), second, third]), own("let"), [0]);
    case "let-expression": {
      const store = node("assign", "=", [variable(0), first]);
      const definitions = node("hole", 1);
      return tree(parent("sequence", store, definitions, third), temporary(3), [0]);
    }
    case "define":
      return tree(
        block([declaration(second === NONE ? "let" : "const", variable(0), second)]),
        temporary(0),
      );
    case "lambda": {
      const body =
        template.slots[1]!.kind === SlotKind.STATEMENTS ? second : parent("return", second);
      const indexes = names.map((_, index) => index);
      return tree(lambda([first, body], indexes.map(variable)), own("parameter"), indexes);
    }
    case "scope":
      return tree(scope(first, second, traits & Effect.SUSPENDS));
    case "program":
      return tree(block([first, second.kind === "hole" ? parent("return", second) : second]));
    case "switch":
      return tree(switchStatement(slots));
  }
}
