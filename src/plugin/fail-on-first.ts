import { withCodeFrame } from "../host/parse.ts";
import { describe, type Report } from "./diagnostics.ts";
import type { Node } from "./syntax/nodes.ts";

type BuildError = (node: Node, message: string) => Error;

/** Throws the first finding, with a code frame of the source, or as the host makes its errors. */
export function failOnFirst(source: string | BuildError): Report {
  return (node, code, ...details) => {
    const { loc } = node;
    const message = describe(code, details);
    const error =
      typeof source === "string"
        ? new SyntaxError(loc ? withCodeFrame(message, source, loc.start, loc.end) : message)
        : source(node, message);
    throw Object.assign(error, { code, loc: loc?.start });
  };
}
