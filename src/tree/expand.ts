/** Puts each plug's tree in its hole. The result is one tree, which the caller may change. */
import { variable } from "../runtime/combinators/parts.ts";
import { Context, Trait } from "../runtime/format.ts";
import { isShortArray } from "../runtime/limits.ts";
import type { Fragment } from "../runtime/model.ts";
import { requireFragment } from "../runtime/run.ts";
import {
  instantiateBare,
  keyIn,
  placeOf,
  plugAt,
  valueAt,
  variablesOf,
  type BareInstance,
  type BareProgram,
  type Declared,
} from "./instances.ts";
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
} from "./nodes.ts";

/** The passes over the tree are recursive, so deeper code is left as it is. */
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
}

interface ProgramExpansion extends Expansion {
  readonly variables: Declared<BareInstance>[];
}

/** Nodes to copy, as further children of `into`. */
interface Task {
  readonly sources: readonly Node[];
  readonly instance: BareInstance;
  readonly into: Node;
  readonly depth: number;
  next: number;
  /** If these are all of its children, where they begin among the copies. */
  readonly start: number | undefined;
}

/** Whether a list of statements can go in its container's, without braces of its own. */
function isFlat(source: Node, { instance, into }: Task, plug: BareInstance): boolean {
  const { each, slots } = instance.fragment.template;
  const isTail = !each && slots[indexOf(source)]!.context & Context.TAIL;
  if (into.kind !== "block" && into.kind !== "case") return false;
  return !(plug.fragment.template.traits & Trait.DECLARES) || Boolean(isTail);
}

/** `[...[a, b]]` is `[a, b]`, and likewise for arguments and records. */
function isInlined({ instance, into }: Task, { fragment }: BareInstance): boolean {
  if (into.kind === "object") return fragment.template.kind === "record";
  return isShortArray(fragment, instance.fragment.template);
}

export function expandProgram(
  program: BareProgram,
  onCopy?: (copy: Node, source: Node, instance: BareInstance) => void,
): ProgramExpansion | undefined {
  const [top] = program.instances as [BareInstance];
  const references: Reference[] = [];
  const indexes = new Map<unknown, number>();
  const variables: Declared<BareInstance>[] = [];
  /** The program's keys have gaps. */
  const numbers = variablesOf(program).map((declared) => variables.push(declared) - 1);
  const tasks: Task[] = [];
  /** The children of the unfinished nodes. Cut from here, a node's list has no room to spare. */
  const copies: Node[] = [];

  function schedule(sources: readonly Node[], instance: BareInstance, { into, depth }: Task): void {
    tasks.push({ sources, instance, into, depth, next: 0, start: undefined });
  }

  function open(into: Node, sources: readonly Node[], instance: BareInstance, depth: number): void {
    tasks.push({ sources, instance, into, depth, next: 0, start: copies.push(into) });
  }

  function persisted(source: Node, instance: BareInstance): Node {
    const value = valueAt(instance, source);
    if (isPrimitive(value)) return literal(value);
    if (!indexes.has(value)) {
      const { slots, data } = instance.fragment.template;
      indexes.set(value, references.length);
      references.push({ value, name: slots[indexOf(source)]!.detail as string, place: data.place });
    }
    return node("reference", indexes.get(value));
  }

  function fill(source: Node, task: Task, plug: BareInstance): void {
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

  function copyOf(source: Node, instance: BareInstance): Node {
    const copy = node(source.kind, source.detail);
    // The runtime's definitions name their functions, as they do in assembled code.
    if (
      isAnonymous(source) &&
      instance.parent?.fragment.template.kind === "define" &&
      source === instance.description.root
    )
      copy.detail = flagsOf(source) | FunctionFlag.NAMED;
    if (source.line && source.kind !== "block") copy.place = placeOf(instance, source);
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
  return { root: holder.children[0]!, variables, binders: [], isFixed: false, references };
}

function referenceToOuter({
  name,
  slot,
  instance: { fragment },
}: Declared<BareInstance>): Reference {
  const { argument, detail } = fragment.template.slots[slot]!;
  const plug = requireFragment(variable(fragment.args[argument] as Fragment, detail as number));
  return { value: undefined, name, place: "", plug };
}

/** `source` is a node under `root`, the tree of the bracket at `place`. */
export type OnCopy = (copy: Node, source: Node, place: string, root: Node) => void;

/**
 * `free` has the variables that open code does not bind, by their index in the tree. There is no
 * result for code that nests too deeply, or in which one name stands for two variables.
 */
export function expandCode(
  code: Fragment,
  onCopy?: OnCopy,
): (Expansion & { readonly free: ReadonlyMap<number, Reference> }) | undefined {
  const program = instantiateBare(code);
  const tree = expandProgram(
    program,
    onCopy &&
      ((copy, source, { fragment, description }) =>
        onCopy(copy, source, fragment.template.data.place, description.root)),
  );
  if (!tree) return undefined;
  const free = new Map<number, Reference>();
  if (!program.isClosed)
    tree.variables.forEach((declared, index) => {
      if (declared.kind === "outer") free.set(index, referenceToOuter(declared));
    });
  return { ...tree, free };
}
