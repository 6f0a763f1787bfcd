/** A macro call that is being expanded. */
import type * as t from "@babel/types";
import { ModuleHeader } from "./module-header.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import type { Bracket, Escape, Node } from "./syntax/nodes.ts";

/** `bracket.break` or `bracket.continue`, whose target is still to be found. */
export interface Jump {
  readonly bracket: Bracket;
  readonly statement: t.BreakStatement | t.ContinueStatement;
  readonly label: string | undefined;
}

/** One macro call, and the lists that its expansion adds to. */
export interface MacroCall {
  readonly call: Node;
  /** The `.value` after the call. */
  readonly valueAccess: Node | undefined;
  readonly analysis: ScopeAnalysis;
  readonly header: ModuleHeader;
  readonly brackets: Bracket[];
  readonly jumps: Jump[];
  readonly opened: Bracket[];
  readonly declared: Escape[];
}
