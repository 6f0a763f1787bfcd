/** Removes the imports and declarations that only the generators used. */
import * as t from "@babel/types";
import { PACKAGE } from "../host/package.ts";
import { ancestors, type Binding } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, isFunction, isLoop, unwrap } from "../plugin/syntax/shapes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import { methodName } from "./find-changes.ts";
import type { Piece } from "./pieces.ts";
import type { Visited } from "./sharing/causes.ts";
import type { Sharing } from "./sharing/find-sharing.ts";
import { Evidence, type Site } from "./sharing/trace.ts";
import { contains, declaredBy, isExported } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";

/** Whether a statement has no effect but the changes for which the slice took it. */
function onlyChanges({ node, changes }: Piece): boolean {
  let isOnly = true;
  walk(node, (inner) => {
    if (inner.type === "ThrowStatement" || inner.type === "ReturnStatement") isOnly = false;
    if (inner.type !== "ExpressionStatement") return isOnly;
    const effect = unwrap(inner.expression);
    if (isCall(effect) && methodName(effect.callee) === "forEach") return isOnly;
    isOnly &&= changes.has(effect);
    return false;
  });
  return isOnly;
}

/** Evaluating it at run time would do nothing, so it can go though the build did not evaluate it. */
function isInert({ declaration, kind }: Binding): boolean {
  if (declaration.type !== "VariableDeclarator")
    return kind === "function" || declaration.type.startsWith("Import");
  const value = declaration.init && unwrap(declaration.init);
  if (!value || kind === "var") return false;
  if (!isCall(value)) return isFunction(value);
  return t.isStringLiteral(value.arguments[0], { value: PACKAGE });
}

/** The declarations and statements that may go, each with the variables that would keep it. */
export type Removable = ReadonlyMap<Node, Set<Binding>>;

export function findRemovable(slice: Slice): Removable {
  const { analysis, calls, pieces } = slice;
  const found = new Map<Node, Set<Binding>>();
  const queue: Node[] = calls.map(({ node }) => node);

  function add(node: Node, subjects: Iterable<Binding>): void {
    if (found.has(node) || isExported(node, analysis)) return;
    found.set(node, new Set([...subjects, ...declaredBy(node, analysis)]));
    queue.push(node);
  }

  for (const piece of pieces.values()) {
    const { node, subjects, changes } = piece;
    // Another module may see a change to its export.
    const isShared = [...subjects].some(({ declaration }) => declaration.type.startsWith("Import"));
    if (subjects.size && (!changes.size || (!isShared && onlyChanges(piece)))) add(node, subjects);
  }
  for (const root of queue) {
    walk(root, (node) => {
      const binding = analysis.references.get(node)?.binding;
      if (binding && isInert(binding) && !isLoop(binding.scope.node))
        add(binding.declaration, [binding]);
    });
  }
  return found;
}

export interface Liveness {
  /** The variables that the module still uses once the generators are gone. */
  readonly live: Set<Binding>;
  readonly dead: Set<Node>;
}

/** Marks from the code that stays, and from the variables that residual code names. */
export function findLive(
  slice: Slice,
  sharing: Sharing,
  removable: Removable,
  named: Iterable<Binding>,
  changed: ReadonlySet<Binding | undefined> = new Set(),
): Liveness {
  const { analysis, calls, module, pieces } = slice;
  const dead = new Set(removable.keys());
  const live = new Set<Binding>();
  const keptBy = new Map<Binding, Node[]>();
  for (const [node, keepers] of removable)
    for (const binding of keepers)
      (keptBy.get(binding) ?? keptBy.set(binding, []).get(binding)!).push(node);
  const replaced = new Set<Node>(calls.map(({ node }) => node));
  const queue: Node[] = [module.program];

  const visited: Visited = new Map();

  /** `const a = new Plugin()` stays if it fills a list that the program reads, though nothing reads `a`. */
  function keepChange({ node, body }: Site): boolean {
    const unit = [node, ...[...ancestors(node, analysis)].map(([parent]) => parent)].find((each) =>
      removable.has(each),
    );
    const runsWithUnit = unit && (!body || (body.node && !contains(unit, body.node)));
    if (runsWithUnit && dead.delete(unit)) queue.push(unit);
    return true;
  }

  function mark(binding: Binding): void {
    if (live.has(binding)) return;
    live.add(binding);
    // `const n = fill(t)` and `const code = generate(t)` look alike, so the build's outcome decides.
    const weakest = changed.has(binding) ? Evidence.CALLED_FOR_RESULT : Evidence.SEEN;
    sharing.causes.search(
      sharing.variable(binding),
      changed.has(binding) ? new Map() : visited,
      keepChange,
      weakest,
    );
    for (const node of keptBy.get(binding) ?? []) if (dead.delete(node)) queue.push(node);
  }

  for (const binding of named) mark(binding);
  for (const { subjects } of pieces.values())
    for (const binding of subjects) if (isExported(binding.declaration, analysis)) mark(binding);
  for (const root of queue) {
    walk(root, (node) => {
      if (replaced.has(node) || (node !== root && removable.has(node))) return false;
      const binding = analysis.references.get(node)?.binding;
      if (binding) mark(binding);
    });
  }
  return { live, dead };
}

const isTypeSpecifier = (node: Node): boolean =>
  node.type === "ImportSpecifier" && node.importKind === "type";

export function prune({ analysis }: Slice, dead: Set<Node>): void {
  const holders = new Set([...dead].map((node) => analysis.parents.get(node)!));
  const keep = <N extends Node>(nodes: N[]): N[] => nodes.filter((node) => !dead.has(node));

  function removeIf(isEmpty: boolean, holder: Node): void {
    if (!isEmpty) return;
    dead.add(holder);
    // The parent comes up again, if it has had its turn.
    const parent = analysis.parents.get(holder)!;
    holders.delete(parent);
    holders.add(parent);
  }

  for (const holder of holders) {
    if (holder.type === "VariableDeclaration") {
      holder.declarations = keep(holder.declarations);
      removeIf(!holder.declarations.length, holder);
    } else if (holder.type === "ImportDeclaration") {
      holder.specifiers = keep(holder.specifiers);
      // Some compilers would keep `import { type T }` for the module's effects.
      removeIf(holder.specifiers.every(isTypeSpecifier), holder);
    } else if (holder.type === "SwitchCase") holder.consequent = keep(holder.consequent);
    else if ("body" in holder && Array.isArray(holder.body))
      holder.body = keep(holder.body as t.Statement[]);
  }
}
