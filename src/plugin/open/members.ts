/**
 * Spliced class members. The hole is written as a base class, which gives TypeScript the members'
 * types, but it becomes the first element of the class's own body.
 *
 *     class A extends $.members(m) { … }   →   class A { [$(memberList(m))]; … }
 */
import type * as t from "@babel/types";
import type { Expansion } from "../macros.ts";
import { ancestors } from "../syntax/bindings.ts";
import { call } from "../syntax/build.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { isWrapper, keyOf, unwrap } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";
import { bracketIn, escapeOf } from "./variables.ts";

/** The closures form moves members from one class to another, and these cannot move. */
function isMovable(element: t.ClassBody["body"][number], { analysis }: Expansion): boolean {
  if (element.type === "StaticBlock") return false;
  if (element.type === "TSIndexSignature") return true;
  if (
    element.key.type === "PrivateName" ||
    keyOf(element.key, "computed" in element && element.computed) === "constructor"
  )
    return false;
  const scope = analysis.scopes.get(undefined)!.find(({ node }) => node === element);
  return !scope?.bindings.get("super")?.references.length;
}

export function quoteMembers(expansion: Expansion, argument: t.Expression): boolean {
  const quoted = unwrap(argument);
  if (quoted.type !== "ClassExpression" || quoted.id || quoted.superClass) return false;
  if (!quoted.body.body.every((element) => isMovable(element, expansion))) return false;
  const bracket = Object.assign(bracketIn(expansion, quoted), { isMembers: true });
  become(expansion.call, call(expansion.header.helper("members"), bracket));
  return true;
}

export function spliceMembers(
  { call: macro, analysis, header }: Expansion,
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
  host.body.body.unshift({ type: "ClassProperty", key: embed(key), computed: true, static: false });
  return true;
}
