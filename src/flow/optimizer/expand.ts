/** Puts each plug's tree in its hole. The result is one tree, which the optimizer may change. */
import { BLOCK, DECLARES, TAIL } from "../../runtime/format.ts";
import { keyIn, placeOf, plugAt, valueAt, variablesOf } from "../framework/program.ts";
import type { Frame, Program } from "../framework/program.ts";
import {
  block,
  flagsOf,
  indexOf,
  isAnonymous,
  isPrimitive,
  literal,
  NAMED,
  node,
  NONE,
  parent,
} from "../tree/nodes.ts";
import type { Node, Tree } from "../tree/nodes.ts";

/** The passes are recursive, so deeper code is left as it is. */
const MAX_DEPTH = 500;

/** A persisted object, as build-time output needs to know it. */
export interface Reference {
  readonly value: unknown;
  readonly name: string;
  readonly place: string;
}

export interface Expansion extends Tree {
  readonly references: readonly Reference[];
}

/** A node to copy to the end of the children of `into`. */
interface Task {
  readonly source: Node;
  readonly frame: Frame;
  readonly into: Node;
  readonly depth: number;
}

/** Whether a list of statements can go in its container's, without braces of its own. */
function isFlat({ source, frame, into }: Task, plug: Frame): boolean {
  const { each, slots } = frame.fragment.template;
  const isTail = !each && slots[indexOf(source)]!.context & TAIL;
  if (into.kind !== "block" && into.kind !== "case") return false;
  return !(plug.fragment.template.traits & DECLARES) || Boolean(isTail);
}

/** `[...[a, b]]` is `[a, b]`, and likewise for arguments and records. */
function isInlined({ source, into }: Task, plug: Frame): boolean {
  const { kind } = plug.fragment.template;
  return source.kind === "spread" && kind === (into.kind === "object" ? "record" : "array");
}

export function expand(program: Program): Expansion | undefined {
  const [top] = program.frames as [Frame];
  const references: Reference[] = [];
  const indexes = new Map<unknown, number>();
  const places = new Map<Node, string>();
  const holder = parent("list");
  const tasks: Task[] = [{ source: top.description.root, frame: top, into: holder, depth: 0 }];

  function schedule(sources: readonly Node[], frame: Frame, into: Node, depth: number): void {
    for (let at = sources.length; at--;) tasks.push({ source: sources[at]!, frame, into, depth });
  }

  function persisted({ source, frame }: Task): Node {
    const value = valueAt(frame, source);
    if (isPrimitive(value)) return literal(value);
    if (!indexes.has(value)) {
      const { slots, data } = frame.fragment.template;
      indexes.set(value, references.length);
      references.push({ value, name: slots[indexOf(source)]!.detail as string, place: data.place });
    }
    return node("reference", indexes.get(value));
  }

  function fill(task: Task, plug: Frame): void {
    const { source, into, depth } = task;
    const { root } = plug.description;
    const add = (container: Node, sources: Node[]): void => {
      into.children.push(container);
      schedule(sources, plug, container, depth + 1);
    };
    if (root.kind === "members" || (root.kind === "block" && into.kind === "sequence"))
      schedule(root.children, plug, into, depth);
    else if (source.kind === "hole") schedule([root], plug, into, depth);
    else if (!(plug.fragment.traits & BLOCK))
      add({ ...parent("expression"), place: placeOf(plug) }, [root]);
    else if (isFlat(task, plug)) schedule(root.children, plug, into, depth);
    else add(block([]), root.children);
  }

  for (let task; (task = tasks.pop());) {
    const { source, frame, into, depth } = task;
    const { kind, children } = source;
    if (depth > MAX_DEPTH || frame.description.isFixed) return undefined;
    const spread = kind === "spread" && children[0]!.kind === "hole" && plugAt(frame, children[0]!);
    if (kind === "hole" || kind === "splice") {
      const plug = plugAt(frame, source);
      if (plug) fill(task, plug);
    } else if (spread && isInlined(task, spread)) {
      schedule(spread.description.root.children, spread, into, depth);
    } else if (kind === "expression" && into.kind === "sequence") {
      // A definition at the site of a `letIn` expression.
      schedule(children, frame, into, depth);
    } else if (kind === "none") into.children.push(NONE);
    else if (kind === "value") into.children.push(persisted(task));
    else if (kind === "variable") into.children.push(node(kind, keyIn(frame, source)));
    else {
      const copy = node(kind, source.detail, []);
      // The runtime's definitions name their functions, as they do in assembled code.
      if (
        isAnonymous(source) &&
        frame.parent?.fragment.template.kind === "define" &&
        source === frame.description.root
      )
        copy.detail = flagsOf(source) | NAMED;
      if (source.line && kind !== "block") {
        if (!places.has(source)) places.set(source, placeOf(frame, source));
        copy.place = places.get(source)!;
      }
      into.children.push(copy);
      schedule(children, frame, copy, depth + 1);
    }
  }
  const variables = variablesOf(program);
  return { root: holder.children[0]!, variables, binders: [], isFixed: false, references };
}
