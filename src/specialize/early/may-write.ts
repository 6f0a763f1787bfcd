/** What a marked function may write when it runs as itself, judged by its text. */
import { indexOf, NONE, type Node } from "../../tree/nodes.ts";
import { forEachTarget, isStore } from "../../tree/scopes.ts";
import type { Unit } from "../source/marks.ts";
import { isChangingFunction, isChangingMethod, leadsToPrototype } from "./standard.ts";

/** In place of a key: any key at all; any number; what the built-in methods of a collection change. */
export const ANY_KEY = Symbol("any key");
export const ANY_INDEX = Symbol("any index");
export const CONTENTS = Symbol("contents");

export interface Store {
  /** The variable that holds the object, if it is as simple as that. */
  readonly variable: number | undefined;
  readonly key: string | symbol;
}

export interface MayWrite {
  /** Private fields among them. */
  readonly variables: ReadonlySet<number>;
  readonly stores: readonly Store[];
  /** Whether it asks an object for its prototype or its constructor. */
  readonly reachesPrototypes: boolean;
  /** For a variable that is only called, or used as in `library.name`: those names. */
  readonly members: ReadonlyMap<number, ReadonlySet<string> | undefined>;
}

const makesObject = ({ kind, children }: Node): boolean =>
  kind === "array" ||
  kind === "object" ||
  (kind === "new" &&
    children[0]!.kind === "global" &&
    children[0]!.detail !== "Object" &&
    children[0]!.detail !== "Proxy");

function scan(unit: Unit, definition: Node): MayWrite {
  const variables = new Set<number>();
  const stores: Store[] = [];
  /** Local variables, and whether each only ever holds what the function has just made. */
  const isOwn = new Map<number, boolean>();
  const declared = new Set<number>();
  const members = new Map<number, Set<string> | undefined>();
  let reachesPrototypes = false;
  const followed = new Set<Node>([definition]);
  const isPrivate = (key: Node): boolean =>
    key.kind === "variable" && unit.variables[indexOf(key)]!.name[0] === "#";

  function storeIn(object: Node, key: string | symbol): void {
    if (!makesObject(object))
      stores.push({ variable: object.kind === "variable" ? indexOf(object) : undefined, key });
  }

  function target(at: Node, value: Node | undefined): void {
    const [object, key] = at.children as [Node, Node];
    if (at.kind === "variable") {
      variables.add(indexOf(at));
      const isMade = value !== undefined && (value === NONE || makesObject(value));
      isOwn.set(indexOf(at), isMade && isOwn.get(indexOf(at)) !== false);
    } else if (at.kind !== "member") {
      if (at.kind === "property" && changes(object.detail)) storeIn(NONE, ANY_KEY);
      const parts =
        at.kind === "property"
          ? [key]
          : at.kind === "default" || at.kind === "declarator"
            ? [object]
            : at.children;
      for (const part of parts) target(part, undefined);
    } else if (isPrivate(key)) variables.add(indexOf(key));
    else
      storeIn(
        object,
        key.kind === "literal" && key.detail !== "__proto__" ? String(key.detail) : ANY_KEY,
      );
  }

  const changes = (name: unknown): boolean => isChangingMethod(name) || isChangingFunction(name);
  const nameOf = (at: Node): unknown =>
    at.kind === "member" && at.children[1]!.kind === "literal" && at.children[1]!.detail;

  /** Gives the children that are still to be visited. */
  function visitCall([callee, ...args]: Node[]): Node[] {
    const [object, key] = callee!.children as [Node, Node];
    const name = nameOf(callee!);
    if (callee!.kind !== "member" || isPrivate(key)) return [callee!, ...args];
    // `list.push.apply(list, items)`, and `Object.assign(options, given)`.
    const isBorrowed = (name === "call" || name === "apply") && isChangingMethod(nameOf(object));
    const isStatic = object.kind === "global" && changes(name);
    if (isBorrowed || isStatic) storeIn(args[0] ?? NONE, ANY_KEY);
    else if (isChangingFunction(name)) storeIn(NONE, ANY_KEY);
    else if (name === false || isChangingMethod(name)) storeIn(object, CONTENTS);
    return [
      ...(isBorrowed ? object.children : changes(name) ? callee!.children : [callee!]),
      ...args,
    ];
  }

  function visit(at: Node): void {
    const { kind, children } = at;
    const [first, second] = children as [Node, Node];
    if (leadsToPrototype(nameOf(at)) && (first.kind !== "global" || nameOf(at) !== "prototype"))
      reachesPrototypes = true;
    if (isStore(at)) target(first, kind === "declarator" || at.detail === "=" ? second : undefined);
    else if (kind === "delete" && first.children.length)
      storeIn((first.kind === "chain" ? first.children[0]! : first).children[0]!, ANY_KEY);
    else if (kind === "declare") forEachTarget(at, (variable) => declared.add(indexOf(variable)));
    else if (kind === "function" || kind === "try") target(second, undefined);
    // Taken off its object, a method could be applied to anything.
    else if (changes(nameOf(at))) storeIn(NONE, ANY_KEY);
    else if (kind === "variable") {
      members.set(indexOf(at), undefined);
      for (const method of unit.privateMembers.get(indexOf(at)) ?? []) followed.add(method);
    } else if (kind === "member" && first.kind === "variable" && second.kind === "literal") {
      if (!members.has(indexOf(first))) members.set(indexOf(first), new Set());
      return void members.get(indexOf(first))?.add(String(second.detail));
    }
    const isCalled = (kind === "call" || kind === "new") && first.kind === "variable";
    if (isCalled && !members.has(indexOf(first))) members.set(indexOf(first), new Set());
    (isCalled ? children.slice(1) : kind === "call" ? visitCall(children) : children).forEach(
      visit,
    );
  }

  for (const code of followed) visit(code);
  const isForeign = ({ variable }: Store): boolean =>
    !(declared.has(variable!) && isOwn.get(variable!));
  return { variables, stores: stores.filter(isForeign), members, reachesPrototypes };
}

const scans = new WeakMap<Node, MayWrite>();

export function mayWrite(unit: Unit, definition: Node): MayWrite {
  if (!scans.has(definition)) scans.set(definition, scan(unit, definition));
  return scans.get(definition)!;
}
