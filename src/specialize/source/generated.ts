/**
 * Reads a function that marked code has made with `Function`, by parsing its text.
 *
 * Such a function sees only globals. One that it returns also sees its parameters, so that one is
 * read only where the whole text is `return function …`, and the parameters keep their arguments.
 */
import type * as es from "acorn";
import { convert } from "../../parse/convert.ts";
import { read } from "../../parse/read.ts";
import { resolve } from "../../parse/resolve.ts";
import type { Accessors } from "../../tree/marked.ts";
import { indexOf, isHoisted, type Node } from "../../tree/nodes.ts";
import { reachOf } from "./reach.ts";
import { createUnit, type Unit } from "./unit.ts";

export interface Generated {
  readonly unit: Unit;
  readonly definition: Node;
  readonly getters: Accessors;
}

/** Parsing is not counted in the budget, so longer texts stay unread. */
const MAX_LENGTH = 200_000;

function refuse(): never {
  throw new SyntaxError();
}

/** In sloppy code, a direct `eval` and a function in a block bend the rules of scope. */
function hasPlainScopes({ kind, detail, children }: Node, isBody = false): boolean {
  if (kind === "global") return detail !== "eval";
  return children.every(
    (child) => (isBody || !isHoisted(child)) && hasPlainScopes(child, kind === "function"),
  );
}

const isStrict = (source: es.AnyNode | null | undefined): boolean =>
  (source?.type === "FunctionExpression" || source?.type === "ArrowFunctionExpression") &&
  source.body.type === "BlockStatement" &&
  source.body.body.some((item) => "directive" in item && item.directive === "use strict");

function parseUnit(made: object, isFactory: boolean): Unit {
  // The text calls the function `anonymous`, but no such variable exists.
  const text = Function.prototype.toString.call(made).replace("function anonymous", "function");
  if (text.length > MAX_LENGTH) refuse();
  const syntax = read(`(${text})`).root as es.FunctionExpression;
  const { argument } = (isFactory ? syntax.body.body.at(-1)! : {}) as es.ReturnStatement;
  // The tree keeps no directives, so a function further in cannot be told to be strict.
  const directives = Number(isStrict(syntax)) + Number(isStrict(argument));
  if (!directives && text.includes("use strict")) refuse();
  const { root, variables, isFixed } = resolve(
    convert(syntax, refuse).root,
    new Map(),
    refuse,
  ).tree;
  if (isFixed || !hasPlainScopes(root)) refuse();
  const settled = root.children[1]!.children.map(indexOf);
  return createUnit(root, variables, { path: "new Function", isSloppy: !directives, settled });
}

function parseProduct(factory: object, args: readonly unknown[]): Generated {
  const unit = parseUnit(factory, true);
  const [, { children: parameters }, body] = unit.root.children as [Node, Node, Node];
  const statements = body.children.filter(({ children }) => children[0]?.kind !== "literal");
  const definition = statements[0]?.children[0];
  const isPlain =
    statements.length === 1 &&
    statements[0]!.kind === "return" &&
    definition!.kind === "function" &&
    parameters.every(({ kind }) => kind === "variable");
  if (!isPlain || reachOf(unit, definition!).assigned.size) refuse();
  const getters = parameters.map((parameter, at) => [indexOf(parameter), () => args[at]]);
  return { unit, definition: definition!, getters: Object.fromEntries(getters) };
}

/** `factory` is the generated function that gave `made`, when it was called with `args`. */
export function readGenerated(
  made: object,
  factory?: object,
  args: readonly unknown[] = [],
): Generated | undefined {
  try {
    if (factory) return parseProduct(factory, args);
    const unit = parseUnit(made, false);
    return { unit, definition: unit.root, getters: {} };
  } catch {
    // The parser takes only strict code of some depth. Any other function stays a call.
    return undefined;
  }
}
