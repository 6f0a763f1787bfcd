/** What a marked function may write when it runs as itself, judged by its text. */
import { flagsOf, indexOf, NONE, type Node } from "../../tree/nodes.ts";
import { forEachTarget, isStore } from "../../tree/scopes.ts";
import type { Unit } from "../source/marks.ts";
import { isChangingFunction, isChangingMethod } from "./standard.ts";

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

  function visit(at: Node, isCallee = false): void {
    const { kind, children } = at;
    const [first, second] = children as [Node, Node];
    if (isStore(at)) target(first, kind === "declarator" || at.detail === "=" ? second : undefined);
    else if (kind === "delete" && first.children.length)
      storeIn((first.kind === "chain" ? first.children[0]! : first).children[0]!, ANY_KEY);
    else if (kind === "declare") forEachTarget(at, (variable) => declared.add(indexOf(variable)));
    else if (kind === "function") target(second, undefined);
    else if (kind === "try") target(second, undefined);
    else if (
      kind === "property" &&
      (isChangingMethod(first.detail) || isChangingFunction(first.detail)) &&
      second.kind === "variable" &&
      declared.has(indexOf(second))
    )
      storeIn(NONE, ANY_KEY);
    else if (kind === "member") {
      const name = second.kind === "literal" ? second.detail : undefined;
      // Taken off its object, a method could be applied to anything.
      if (
        isChangingFunction(name) ||
        (isChangingMethod(name) && (!isCallee || first.kind === "global"))
      )
        storeIn(NONE, ANY_KEY);
      else if (isCallee && !isPrivate(second) && (name === undefined || isChangingMethod(name)))
        storeIn(first, CONTENTS);
    } else if (kind === "variable")
      for (const method of unit.privateMembers.get(flagsOf(at)) ?? []) followed.add(method);
    for (const child of children) visit(child, kind === "call" && child === first);
  }

  for (const code of followed) visit(code);
  const isForeign = ({ variable }: Store): boolean =>
    !(declared.has(variable!) && isOwn.get(variable!));
  return { variables, stores: stores.filter(isForeign) };
}

const scans = new WeakMap<Node, MayWrite>();

export function mayWrite(unit: Unit, definition: Node): MayWrite {
  if (!scans.has(definition)) scans.set(definition, scan(unit, definition));
  return scans.get(definition)!;
}
