/**
 * Spliced class members. The hole is written as a base class, which gives TypeScript the members'
 * types, but it becomes the first element of the class's own body.
 *
 *     class A extends $.members(m) { … }   →   class A { [$(memberList(m))]; … }
 */
import type * as t from "@babel/types";
import type { MacroCall } from "../macro-call.ts";
import { ancestors, type ScopeAnalysis, type Reference } from "../syntax/bindings.ts";
import { call } from "../syntax/build.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { isWrapper, keyOf, unwrap } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";
import { bracketIn, escapeOf } from "./variables.ts";

const usesOfSuper = (element: Node, { scopes }: ScopeAnalysis): Reference[] =>
  scopes
    .get(undefined)!
    .find(({ node }) => node === element)
    ?.bindings.get("super")?.references ?? [];

/** The closures form moves members from one class to another, and these cannot move. */
function isMovable(element: t.ClassBody["body"][number], { analysis }: MacroCall): boolean {
  if (element.type === "StaticBlock") return false;
  if (element.type === "TSIndexSignature") return true;
  if (
    element.key.type === "PrivateName" ||
    keyOf(element.key, "computed" in element && element.computed) === "constructor"
  )
    return false;
  return !usesOfSuper(element, analysis).length;
}

export function quoteMembers(macroCall: MacroCall, argument: t.Expression): boolean {
  const quoted = unwrap(argument);
  if (quoted.type !== "ClassExpression" || quoted.id || quoted.superClass) return false;
  if (!quoted.body.body.every((element) => isMovable(element, macroCall))) return false;
  const bracket = Object.assign(bracketIn(macroCall, quoted), { isMembers: true });
  become(macroCall.call, call(macroCall.header.helper("members"), bracket));
  return true;
}

/** `extends` makes a constructor call `super`, but without a base there is nothing to call. */
function dropSuperCalls(host: t.Class, analysis: ScopeAnalysis): void {
  const constructor = host.body.body.find(
    (element) => element.type === "ClassMethod" && element.kind === "constructor",
  );
  for (const { node } of constructor ? usesOfSuper(constructor, analysis) : []) {
    const parent = analysis.parents.get(node)!;
    if (parent.type !== "CallExpression") continue;
    const args: t.Expression = {
      type: "ArrayExpression",
      elements: parent.arguments as t.Expression[],
    };
    const self: t.Expression = { type: "ThisExpression" };
    become(
      parent,
      parent.arguments.length ? { type: "SequenceExpression", expressions: [args, self] } : self,
    );
  }
}

export function spliceMembers(
  { call: macro, analysis, header }: MacroCall,
  members: t.Expression,
  base?: t.Expression,
): boolean {
  const [host, heritage] = [...ancestors(macro, analysis)].find(([parent]) => !isWrapper(parent))!;
  if (
    (host.type !== "ClassDeclaration" && host.type !== "ClassExpression") ||
    host.superClass !== heritage ||
    !host.id
  )
    return false;
  const key: Node = {
    ...escapeOf(header.callAt(macro, "memberList", members)),
    isMembers: true,
    loc: macro.loc,
  };
  host.superClass = base ?? null;
  if (!base) dropSuperCalls(host, analysis);
  host.body.body.unshift({ type: "ClassProperty", key: embed(key), computed: true, static: false });
  return true;
}
