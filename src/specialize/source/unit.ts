/** A unit is a tree with its variables: a marked definition, a text given to `Function`, or the code to specialize. */
import type { Reference } from "../../tree/expand.ts";
import { MarkedFlag } from "../../tree/marked.ts";
import { flagsOf, indexOf, textOf, type Node, type Variable } from "../../tree/nodes.ts";

export interface Unit {
  /** Empty for the code to specialize, whose statements know their own places. */
  readonly path: string;
  /** As it was stored, if it was. */
  readonly tree?: string;
  /** The same for the units of one marked file. */
  readonly file?: object;
  readonly root: Node;
  readonly variables: readonly Variable[];
  readonly references: readonly Reference[];
  readonly isSloppy: boolean;
  readonly definesFields: boolean;
  /** See `UnitData`. */
  readonly settled: ReadonlySet<number>;
  /** Its functions and classes, in the order of their ends. */
  readonly definitions: readonly Node[];
  /** The functions that are written as methods, and so cannot be constructed. */
  readonly methods: ReadonlySet<Node>;
  /** The method or an accessor behind each private name that is no field. */
  readonly privateMembers: ReadonlyMap<number, Node>;
}

type UnitSettings = Partial<
  Pick<Unit, "path" | "tree" | "file" | "references" | "isSloppy" | "definesFields">
> & { readonly settled?: readonly number[] };

export function createUnit(
  root: Node,
  variables: readonly Variable[],
  settings: UnitSettings,
): Unit {
  const {
    path = "",
    tree,
    file,
    references = [],
    isSloppy = false,
    definesFields = true,
  } = settings;
  const definitions: Node[] = [];
  const methods = new Set<Node>();
  const privateMembers = new Map<number, Node>();
  function visit(at: Node): void {
    const { kind, children } = at;
    for (let index = 0; index < children.length; index++) visit(children[index]!);
    if (kind === "function" || kind === "class") definitions.push(at);
    if (kind !== "method") return;
    methods.add(children[1]!);
    if (isPrivateName(variables, children[0]!)) privateMembers.set(indexOf(children[0]!), at);
  }
  visit(root);
  return {
    path,
    tree,
    file,
    root,
    variables,
    references,
    isSloppy,
    definesFields,
    settled: new Set(settings.settled),
    definitions,
    methods,
    privateMembers,
  };
}

/** A marked file treats a private name as a variable, which its functions close over. */
export const isPrivateName = (variables: readonly Variable[], at: Node): boolean =>
  at.kind === "variable" && variables[indexOf(at)]!.name[0] === "#";

export const isSloppyIn = ({ isSloppy }: Unit, definition: Node): boolean =>
  isSloppy && !(flagsOf(definition) & MarkedFlag.STRICT);

/** A statement's `file:line:column`. */
export const placeIn = ({ path }: Unit, statement: Node): string =>
  statement.place ||
  (statement.line ? (statement.place = `${path}:${statement.line}:${statement.column}`) : "");

/** The key that a `key` node spells. */
export function spelledKey(key: Node): string {
  const text = textOf(key);
  return text[0] === '"' ? JSON.parse(text) : text.replace(/^(\d+)n$/, "$1");
}
