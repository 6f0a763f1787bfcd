/** Finds the tree and the surroundings of a marked function; see `tree/marked.ts`. */
import {
  isKnownVersion,
  MARK_KEY,
  type Accessors,
  type BoundDescription,
  type BoundParts,
  type Description,
  type UnitData,
} from "../../tree/marked.ts";
import { indexOf, type Node, type Variable } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import { readStored } from "../../tree/stored.ts";

/** A marked file, or the code that was given to `specialize`. */
export interface Unit {
  readonly path: string;
  readonly root: Node;
  readonly variables: readonly Variable[];
  readonly isSloppy: boolean;
  readonly definesFields: boolean;
  readonly definitions: readonly Node[];
  /** The variables that something assigns after their declaration. */
  readonly reassigned: ReadonlySet<number>;
  /** The methods and accessors behind each private name. */
  readonly privateMembers: ReadonlyMap<number, readonly Node[]>;
  /** The functions that are written as methods, and so cannot be constructed. */
  readonly methods: ReadonlySet<Node>;
}

export interface Mark {
  readonly unit: Unit;
  /** A function or a class. */
  readonly definition: Node;
  readonly getters: Accessors;
  readonly setters: Accessors;
  readonly home: object | undefined;
}

export function createUnit(
  root: Node,
  variables: readonly Variable[],
  { path = "", isSloppy = false, definesFields = true }: Partial<UnitData> = {},
): Unit {
  const definitions: Node[] = [];
  const reassigned = new Set<number>();
  const privateMembers = new Map<number, Node[]>();
  const methods = new Set<Node>();
  function visit(at: Node): void {
    const { kind, children } = at;
    const first = children[0]!;
    children.forEach(visit);
    if (kind === "function" || kind === "class") definitions.push(at);
    else if (
      kind === "assign" ||
      kind === "update" ||
      (kind === "each" && first.kind !== "declare")
    )
      forEachTarget(first, (variable) => reassigned.add(indexOf(variable)));
    else if (kind === "method") {
      methods.add(children[1]!);
      if (first.kind === "variable" && variables[indexOf(first)]!.name[0] === "#")
        privateMembers.set(indexOf(first), [...(privateMembers.get(indexOf(first)) ?? []), at]);
    }
  }
  visit(root);
  return {
    path,
    root,
    variables,
    isSloppy,
    definesFields,
    definitions,
    reassigned,
    privateMembers,
    methods,
  };
}

const units = new WeakMap<object, Unit | undefined>();
const marks = new WeakMap<object, Mark | undefined>();

function unitOf(load: () => UnitData): Unit | undefined {
  if (!units.has(load)) {
    const data = load();
    const stored = isKnownVersion(data.version) ? readStored(data.tree) : undefined;
    units.set(load, stored && createUnit(stored.tree.root, stored.tree.variables, data));
  }
  return units.get(load);
}

type Describe = () => Description | BoundDescription;
type Registry = Record<symbol, { of(target: object): Describe | undefined } | undefined>;

const describe = (target: object): ReturnType<Describe> | undefined =>
  (globalThis as Registry)[Symbol.for(MARK_KEY)]?.of(target)?.();

function readMark(target: object): Mark | undefined {
  const description = describe(target);
  if (!description || description.length === 2) return undefined;
  const [load, index, getters, setters, home] = description;
  const unit = unitOf(load);
  return unit && { unit, definition: unit.definitions[index]!, getters, setters, home };
}

export function boundPartsOf(value: unknown): BoundParts | undefined {
  const description = typeof value === "function" && !markOf(value) && describe(value);
  return description && Array.isArray(description[1]) && isKnownVersion(description[0]().version)
    ? (description[1] as BoundParts)
    : undefined;
}

export function markOf(value: unknown): Mark | undefined {
  if (typeof value !== "function") return undefined;
  if (!marks.has(value)) marks.set(value, readMark(value));
  return marks.get(value);
}

/** A statement's `file:line:column`. */
export const placeIn = ({ path }: Unit, statement: Node): string =>
  statement.place ||
  (statement.line ? (statement.place = `${path}:${statement.line}:${statement.column}`) : "");
