/** The warning for a statement that may change what a generator needs, and that the build has not run. */
import type * as t from "@babel/types";
import type { Node } from "../plugin/syntax/nodes.ts";
import type { Module } from "./find-calls.ts";
import { textIn } from "./syntax.ts";

export interface Skipped {
  readonly node: Node;
  /** What it may change, as the message names it. */
  readonly value: string;
  /** Why it was not run: what follows "it" in a sentence. */
  readonly obstacle: string;
}

const LONGEST_QUOTE = 80;

export function warnOfSkipped({ code, warn }: Module, { node, value, obstacle }: Skipped): void {
  const text = textIn(code, node).replace(/\s+/g, " ").replace(/;$/, "");
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  warn(
    (node as t.Node).loc!.start,
    "skipped-change",
    `\`${quote}\` may change ${value}, which run.atBuild needs. The build did not run it, because it ${obstacle}. ` +
      "If the generator should see the change, make it in a statement of its own before the call, or use `run`. " +
      "If there is no change, move the statement after the call, or give it a copy from `structuredClone`.",
  );
}
