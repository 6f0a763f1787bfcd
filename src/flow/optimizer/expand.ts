/** Puts each plug's tree in its hole. The result is one tree, which the optimizer may change. */
import { Context, Trait } from "../../runtime/format.ts";
import { isShortArray } from "../../runtime/limits.ts";
import type { Fragment } from "../../runtime/model.ts";
import {
  block,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  isPrimitive,
  literal,
  node,
  NONE,
  parent,
  placedAt,
  type Node,
  type Tree,
  type Variable,
} from "../../tree/nodes.ts";
import {
  keyIn,
  placeOf,
  plugAt,
  valueAt,
  variablesOf,
  type Instance,
  type Program,
} from "../framework/program.ts";
import { findInert } from "./inert.ts";

/** The passes are recursive, so deeper code is left as it is. */
const MAX_DEPTH = 500;

/** A persisted object, as build-time output needs to know it. */
export interface Reference {
  readonly value: unknown;
  readonly name: string;
  readonly place: string;
  /** In place of an object: the code that names a variable from outside the tree. */
  readonly plug?: Fragment;
}

export interface Expansion extends Tree {
  readonly references: readonly Reference[];
  /** See `inert.ts`. */
  readonly inertCalls: readonly Node[];
}

/** Nodes to copy, as further children of `into`. */
interface Task {
  readonly sources: readonly Node[];
  readonly instance: Instance;
  readonly into: Node;
  readonly depth: number;
  next: number;
  /** If these are all of its children, where they begin among the copies. */
  readonly start: number | undefined;
}

/** Whether a list of statements can go in its container's, without braces of its own. */
function isFlat(source: Node, { instance, into }: Task, plug: Instance): boolean {
  const { each, slots } = instance.fragment.template;
  const isTail = !each && slots[indexOf(source)]!.context & Context.TAIL;
  if (into.kind !== "block" && into.kind !== "case") return false;
  return !(plug.fragment.template.traits & Trait.DECLARES) || Boolean(isTail);
}

/** `[...[a, b]]` is `[a, b]`, and likewise for arguments and records. */
function isInlined({ instance, into }: Task, { fragment }: Instance): boolean {
  if (into.kind === "object") return fragment.template.kind === "record";
  return isShortArray(fragment, instance.fragment.template);
}

export type OnCopy = (copy: Node, source: Node, instance: Instance) => void;

export function expand(program: Program, onCopy?: OnCopy): Expansion | undefined {
  const [top] = program.instances as [Instance];
  const references: Reference[] = [];
  const indexes = new Map<unknown, number>();
  const variables: Variable[] = [];
  /** The program's keys have gaps. */
  const numbers = variablesOf(program).map((variable) => variables.push(variable) - 1);
  const inert = findInert(program);
  const inertCalls: Node[] = [];
  const tasks: Task[] = [];
  /** The children of the unfinished nodes. Cut from here, a node's list has no room to spare. */
  const copies: Node[] = [];

  function schedule(sources: readonly Node[], instance: Instance, { into, depth }: Task): void {
    tasks.push({ sources, instance, into, depth, next: 0, start: undefined });
  }

  function open(into: Node, sources: readonly Node[], instance: Instance, depth: number): void {
    tasks.push({ sources, instance, into, depth, next: 0, start: copies.push(into) });
  }

  function persisted(source: Node, instance: Instance): Node {
    const value = valueAt(instance, source);
    if (isPrimitive(value)) return literal(value);
    if (!indexes.has(value)) {
      const { slots, data } = instance.fragment.template;
      indexes.set(value, references.length);
      references.push({ value, name: slots[indexOf(source)]!.detail as string, place: data.place });
    }
    return node("reference", indexes.get(value));
  }

  function fill(source: Node, task: Task, plug: Instance): void {
    const { into, depth } = task;
    const { root } = plug.description;
    if (root.kind === "members" || (root.kind === "block" && into.kind === "sequence"))
      schedule(root.children, plug, task);
    else if (source.kind === "hole") schedule([root], plug, task);
    else if (!(plug.fragment.traits & Trait.BLOCK))
      open(placedAt(placeOf(plug), parent("expression")), [root], plug, depth + 1);
    else if (isFlat(source, task, plug)) schedule(root.children, plug, task);
    else open(block([]), root.children, plug, depth + 1);
  }

  function copyOf(source: Node, instance: Instance): Node {
    const copy = node(source.kind, source.detail);
    // The runtime's definitions name their functions, as they do in assembled code.
    if (
      isAnonymous(source) &&
      instance.parent?.fragment.template.kind === "define" &&
      source === instance.description.root
    )
      copy.detail = flagsOf(source) | FunctionFlag.NAMED;
    if (source.line && source.kind !== "block") copy.place = placeOf(instance, source);
    if (source.kind === "call" && inert.has(instance)) inertCalls.push(copy);
    return copy;
  }

  function visit(source: Node, task: Task): void {
    const { instance, into, depth } = task;
    const { kind, children } = source;
    const spread =
      kind === "spread" && children[0]!.kind === "hole" && plugAt(instance, children[0]!);
    if (kind === "hole" || kind === "splice") {
      const plug = plugAt(instance, source);
      if (plug) fill(source, task, plug);
    } else if (spread && isInlined(task, spread)) {
      schedule(spread.description.root.children, spread, task);
    } else if (kind === "declare" && into.kind === "sequence") {
      // In the comma expression of a `letIn`, a definition assigns a variable from further out.
      schedule([node("assign", "=", children[0]!.children)], instance, task);
    } else if (kind === "none") copies.push(NONE);
    else if (kind === "value") copies.push(persisted(source, instance));
    else if (kind === "variable") copies.push(node(kind, numbers[keyIn(instance, source)]));
    else if (kind === "literal" || kind === "key") copies.push(node(kind, source.detail));
    else open(copyOf(source, instance), children, instance, depth + 1);
  }

  const holder = parent("list");
  open(holder, [top.description.root], top, 0);
  while (tasks.length) {
    const task = tasks.at(-1)!;
    if (task.next < task.sources.length) {
      if (task.depth > MAX_DEPTH || task.instance.description.isFixed) return undefined;
      const source = task.sources[task.next++]!;
      const { length } = copies;
      visit(source, task);
      if (copies.length > length) onCopy?.(copies[length]!, source, task.instance);
    } else if (tasks.pop()!.start) task.into.children = copies.splice(task.start!);
  }
  return {
    root: holder.children[0]!,
    variables,
    binders: [],
    isFixed: false,
    references,
    inertCalls,
  };
}
