import type { BabelFile } from "@babel/core";
import type * as t from "@babel/types";
import { describe, type Report } from "../plugin/diagnostics.ts";

/** Throws the first finding, with Babel's code frame. */
export function failOnFirst(file: BabelFile): Report {
  return (node, code, ...details) => {
    const error = file.hub.buildError(node as t.Node, describe(code, details), SyntaxError);
    throw Object.assign(error, { code, loc: node.loc?.start });
  };
}
