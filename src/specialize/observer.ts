/** How a tool, such as the playground, watches the specializer tell early from late. */
import type { OnCopy } from "../tree/expand.ts";
import type { Node } from "../tree/nodes.ts";
import type { Unit } from "./source/unit.ts";
import type { Temporary, Value } from "./state/values.ts";

/** One evaluation of an expression. */
export interface Evaluation {
  readonly unit: Unit;
  readonly at: Node;
  readonly value: Value;
  readonly hasWrittenCode: boolean;
}

/** A temporary stands for its allocation. */
export type Observation = Evaluation | Temporary;

export interface Observer {
  /** The given code is evaluated as one tree, which is made of copies of its brackets' nodes. */
  readonly onCopy: OnCopy;
  /** Gets what led to the residual code, without the attempts and paths that were undone. */
  readonly onResult: (observations: readonly Observation[]) => void;
}
