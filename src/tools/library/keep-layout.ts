/** Keeps what a reader would miss of the source: its blank lines, and its short objects. */
import * as t from "@babel/types";
import { oneLine } from "../../plugin/syntax/build.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";

/** Babel prints no blank line, but it prints a comment, which is then wiped. The map stays true. */
const BLANK = "staged-js:blank-line";

export const wipeMarks = (code: string): string =>
  code.replace(new RegExp(` *//${BLANK}$`, "gm"), "");

export function keepLayout(program: t.Program, source: string): void {
  const lines = source.split("\n");

  function markBlankLine(node: t.Node): void {
    // Around a comment, Babel keeps them itself.
    if (!node.loc || node.leadingComments?.length) return;
    const { line, column } = node.loc.start;
    const before = lines[line - 2]?.concat(lines[line - 1]?.slice(0, column) ?? "");
    if (before?.trim() === "") t.addComment(node, "leading", BLANK, true);
  }

  t.traverseFast(program, (node) => {
    const isObject = t.isObjectExpression(node) || t.isObjectPattern(node);
    if (isObject && node.loc && node.loc.start.line === node.loc.end.line) oneLine(node);
    forEachChild(node, (child, key) => {
      const isListed = Array.isArray(node[key as keyof t.Node]);
      if (isListed && (t.isStatement(child as t.Node) || child.type === "ClassMethod"))
        markBlankLine(child as t.Node);
    });
  });
}
