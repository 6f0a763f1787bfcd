/** Puts each plug's tree in its hole. The result is one tree, which the optimizer may change. */
import { Context, Trait } from "../../runtime/format.ts";
import { isShortArray } from "../../runtime/limits.ts";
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
  readonly instance: Instance;
  readonly into: Node;
  readonly depth: number;
}

/** Whether a list of statements can go in its container's, without braces of its own. */
function isFlat({ source, instance, into }: Task, plug: Instance): boolean {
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

export function expand(program: Program): Expansion | undefined {
  const [top] = program.instances as [Instance];
  const references: Reference[] = [];
  const indexes = new Map<unknown, number>();
  const variables: Variable[] = [];
  /** The program's keys have gaps. */
  const numbers = variablesOf(program).map((variable) => variables.push(variable) - 1);
  const places = new Map<Node, string>();
  const holder = parent("list");
  const tasks: Task[] = [{ source: top.description.root, instance: top, into: holder, depth: 0 }];

  function schedule(sources: readonly Node[], instance: Instance, into: Node, depth: number): void {
    for (let at = sources.length; at--;)
      tasks.push({ source: sources[at]!, instance, into, depth });
  }

  function persisted({ source, instance }: Task): Node {
    const value = valueAt(instance, source);
    if (isPrimitive(value)) return literal(value);
    if (!indexes.has(value)) {
      const { slots, data } = instance.fragment.template;
      indexes.set(value, references.length);
      references.push({ value, name: slots[indexOf(source)]!.detail as string, place: data.place });
    }
    return node("reference", indexes.get(value));
  }

  function fill(task: Task, plug: Instance): void {
    const { source, into, depth } = task;
    const { root } = plug.description;
    const add = (container: Node, sources: Node[]): void => {
      into.children.push(container);
      schedule(sources, plug, container, depth + 1);
    };
    if (root.kind === "members" || (root.kind === "block" && into.kind === "sequence"))
      schedule(root.children, plug, into, depth);
    else if (source.kind === "hole") schedule([root], plug, into, depth);
    else if (!(plug.fragment.traits & Trait.BLOCK))
      add({ ...parent("expression"), place: placeOf(plug) }, [root]);
    else if (isFlat(task, plug)) schedule(root.children, plug, into, depth);
    else add(block([]), root.children);
  }

  for (let task; (task = tasks.pop());) {
    const { source, instance, into, depth } = task;
    const { kind, children } = source;
    if (depth > MAX_DEPTH || instance.description.isFixed) return undefined;
    const spread =
      kind === "spread" && children[0]!.kind === "hole" && plugAt(instance, children[0]!);
    if (kind === "hole" || kind === "splice") {
      const plug = plugAt(instance, source);
      if (plug) fill(task, plug);
    } else if (spread && isInlined(task, spread)) {
      schedule(spread.description.root.children, spread, into, depth);
    } else if (kind === "declare" && into.kind === "sequence") {
      // In the comma expression of a `letIn`, a definition assigns a variable from further out.
      schedule([node("assign", "=", children[0]!.children)], instance, into, depth);
    } else if (kind === "none") into.children.push(NONE);
    else if (kind === "value") into.children.push(persisted(task));
    else if (kind === "variable") into.children.push(node(kind, numbers[keyIn(instance, source)]));
    else {
      const copy = node(kind, source.detail, []);
      // The runtime's definitions name their functions, as they do in assembled code.
      if (
        isAnonymous(source) &&
        instance.parent?.fragment.template.kind === "define" &&
        source === instance.description.root
      )
        copy.detail = flagsOf(source) | FunctionFlag.NAMED;
      if (source.line && kind !== "block") {
        if (!places.has(source)) places.set(source, placeOf(instance, source));
        copy.place = places.get(source)!;
      }
      into.children.push(copy);
      schedule(children, instance, copy, depth + 1);
    }
  }
  return { root: holder.children[0]!, variables, binders: [], isFixed: false, references };
}
