/** A Babel plugin that keeps what a reader would miss of the source: its blank lines, and its short objects. */
import type { PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { oneLine } from "../../plugin/syntax/build.ts";

/** Babel prints no blank line, but it prints a comment, which is then wiped. The map stays true. */
const BLANK = "staged-js:blank-line";

export const wipeMarks = (code: string): string =>
  code.replace(new RegExp(` *//${BLANK}$`, "gm"), "");

function keepOnOneLine({ node }: { node: t.Node }): void {
  if (node.loc && node.loc.start.line === node.loc.end.line) oneLine(node);
}

export function keepLayout(source: string): PluginObj {
  const lines = source.split("\n");

  function markBlankLine({ node, inList }: { node: t.Node; inList: boolean }): void {
    // Around a comment, Babel keeps them itself.
    if (!inList || !node.loc || node.leadingComments?.length) return;
    const { line, column } = node.loc.start;
    const before = lines[line - 2]?.concat(lines[line - 1]?.slice(0, column) ?? "");
    if (before?.trim() === "") t.addComment(node, "leading", BLANK, true);
  }

  return {
    visitor: {
      Statement: markBlankLine,
      ClassMethod: markBlankLine,
      ObjectExpression: keepOnOneLine,
      ObjectPattern: keepOnOneLine,
    },
  };
}
