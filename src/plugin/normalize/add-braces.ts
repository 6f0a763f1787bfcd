/**
 * Settles the syntax around holes, so that no plug can change how its container is read.
 *
 *     if (a) $(b); else { $(c); }   →   if (a) { $(b); } else $(c);
 *
 * Braces let a plug be any number of statements, and keep an `else` with its own `if`. A hole that is
 * a whole `else` arm goes without, so that a chain of `else if` stays flat.
 */
import * as t from "@babel/types";
import { block } from "../syntax/build.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { isLoop, statementEscape } from "../syntax/shapes.ts";
import { forEachChild } from "../syntax/walk.ts";

export function addBraces(bracket: Bracket): boolean {
  let hasChanged = false;
  const changed = (statement: t.Statement): t.Statement => ((hasChanged = true), statement);
  const braced = (statement: t.Statement): t.Statement =>
    statement.type === "BlockStatement" ? statement : changed(block([statement]));

  /** Gives whether the node has a hole in it. */
  function visit(node: Node): boolean {
    if (node.type === "Escape") return true;
    const holed = new Set<string>();
    forEachChild(node, (child, key) => {
      if (visit(child)) holed.add(key);
    });

    if (isLoop(node) && holed.has("body")) node.body = braced(node.body);
    else if (node.type === "LabeledStatement" && statementEscape(node.body))
      node.body = braced(node.body);
    else if (node.type === "IfStatement") {
      if (holed.has("consequent")) node.consequent = braced(node.consequent);
      const arm = node.alternate;
      if (t.isBlockStatement(arm) && arm.body.length === 1 && statementEscape(arm.body[0]!))
        node.alternate = changed(arm.body[0]!);
    }
    return holed.size > 0;
  }

  visit(bracket.body);
  return hasChanged;
}
