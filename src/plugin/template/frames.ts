/**
 * Decides where the closures form keeps each variable that crosses a hole.
 *
 * A scope with such variables has a frame. Most variables live in it. One that could be reached
 * before its declaration has run stays native, with an accessor in the frame, so that the engine
 * itself keeps its dead zone.
 */
import { Storage } from "../../runtime/format.ts";
import { isConstant } from "../../tree/nodes.ts";
import {
  initializerOf,
  isWithin,
  scopesAround,
  type Binding,
  type Position,
  type Scope,
} from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";

export interface FrameLayout {
  readonly scope: Scope;
  /**
   * - `block`: made by the scope's first statement.
   * - `loop`: a variable of a `for (;;)` loop, copied for each iteration.
   * - `inline`: the scope has no place for a statement, so each hole makes a frame of accessors.
   */
  readonly kind: "block" | "loop" | "inline";
  readonly variables: Binding[];
}

export interface Variable {
  readonly frame: FrameLayout;
  readonly index: number;
  readonly storage: Storage.Type;
}

export interface Frames {
  readonly byScope: Map<Scope, FrameLayout>;
  /** The frames that a statement declares, by the node of their scope. */
  readonly byNode: Map<Node, FrameLayout>;
  readonly variables: Map<Binding, Variable>;
}

/** The frames that the template has added at a scope, innermost first. */
export const framesAround = (scope: Scope, { byScope }: Frames): FrameLayout[] =>
  scopesAround(scope).flatMap((outer) => byScope.get(outer) ?? []);

/** Whether the head's variables can all be copied to a frame once it has run. */
function isPlainHead(head: Scope, bindings: Binding[]): boolean {
  if (head.node.type === "ForStatement") {
    const declared = Math.max(...[...head.bindings.values()].map(({ ready }) => ready));
    return bindings.every(
      ({ kind, references }) =>
        kind !== "using" && references.every(({ order }) => order >= declared),
    );
  }
  return bindings.every(({ references }) =>
    references.every(({ scope }) => isWithin(scope, head.body!)),
  );
}

/** The function that is declared directly in `outer` and holds `scope`. It can be called early. */
function hoistedFunction(scope: Scope, outer: Scope): Scope | undefined {
  while (scope.parent && scope.parent !== outer) scope = scope.parent;
  return scope.node.type === "FunctionDeclaration" && scope.parent === outer ? scope : undefined;
}

function isDeclaredBeforeUse(binding: Binding, holes: Position[]): boolean {
  const { scope, ready, references } = binding;
  // A function cannot run while it is being stored.
  const init = initializerOf(binding);
  const isInOwnFunction = (inner: Scope): boolean => {
    while (inner.parent && inner.parent !== scope) inner = inner.parent;
    return inner.node === init && isFunction(init);
  };
  return (
    references.every(
      (reference) =>
        (reference.order >= ready || isInOwnFunction(reference.scope)) &&
        !hoistedFunction(reference.scope, scope),
    ) && holes.every((hole) => !hoistedFunction(hole.scope, scope))
  );
}

export function planFrames(binders: Binding[], holes: Position[]): Frames {
  const frames: Frames = { byScope: new Map(), byNode: new Map(), variables: new Map() };
  const byScope = new Map<Scope, Binding[]>();
  for (const binding of binders) {
    if (binding.kind !== "label")
      byScope.set(binding.scope, [...(byScope.get(binding.scope) ?? []), binding]);
  }

  function add(
    scope: Scope,
    kind: FrameLayout["kind"],
    bindings: Binding[],
    isDirect: (binding: Binding) => boolean,
  ): void {
    const frame = frames.byScope.get(scope) ?? { scope, kind, variables: [] };
    frames.byScope.set(scope, frame);
    if (kind !== "inline") frames.byNode.set(scope.node, frame);
    for (const binding of bindings) {
      const direct =
        binding.kind !== "var" && binding.identifiers.length === 1 && isDirect(binding);
      const storage = !direct
        ? Storage.CELL
        : isConstant(binding)
          ? Storage.CONSTANT
          : Storage.MUTABLE;
      frames.variables.set(binding, { frame, index: frame.variables.push(binding), storage });
    }
  }

  for (const [scope, bindings] of byScope) {
    if (scope.kind === "head" && isPlainHead(scope, bindings)) {
      if (scope.node.type === "ForStatement") add(scope, "loop", bindings, () => true);
      else add(scope.body!, "block", bindings, () => true);
    } else if (scope.kind === "head" || scope.kind === "class" || scope.kind === "switch") {
      add(scope, "inline", bindings, () => false);
      // What is hoisted to the top of the body needs a frame that lasts.
      if (scope.body) add(scope.body, "block", [], () => false);
    } else {
      add(
        scope,
        "block",
        bindings,
        (binding) => binding.kind === "function" || isDeclaredBeforeUse(binding, holes),
      );
    }
  }
  return frames;
}
