/** The calls of `specialize` that a file's source shows. Any other is seen only when the generator makes it. */
import type * as t from "@babel/types";
import { PACKAGE } from "../../host/package.ts";
import { ancestors } from "../../plugin/syntax/bindings.ts";
import { keyOf } from "../../plugin/syntax/shapes.ts";
import { stageStep } from "../find-calls.ts";
import { loadedBy } from "./loads.ts";
import type { File } from "./model.ts";

export function findSpecializing({ analysis, macros }: File): t.CallExpression[] {
  const { program, parents } = analysis;
  const imported = [...program.bindings.values()].find(
    ({ declaration }) =>
      declaration.type === "ImportSpecifier" &&
      keyOf(declaration.imported) === "specialize" &&
      loadedBy(parents.get(declaration)!) === `${PACKAGE}/specialize`,
  );
  return (imported?.references ?? []).flatMap(({ node }) => {
    const around = Array.from(ancestors(node, analysis), ([parent]) => parent);
    // One in a bracket is called when the residual code runs.
    const isQuoted = around.reduce((level, each) => level + stageStep(macros.get(each)), 0) > 0;
    const [call] = around;
    return call?.type === "CallExpression" && call.callee === node && !isQuoted ? call : [];
  });
}
