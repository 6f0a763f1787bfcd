/**
 * Finds the residual objects that nothing outside the code can see.
 *
 * Variables that may hold one object are in one class, and so are the things that one class of
 * arrays holds. A class is private if the code makes all its objects, and only stores to them, reads
 * from them and passes them to its own variants. If it never reads them, they need not exist.
 */
import { FunctionFlag, indexOf, literal, node, parent, type Node } from "../../tree/nodes.ts";
import {
  assignment,
  call,
  functionOf,
  globalPath,
  Impact,
  member,
  type Residual,
} from "../residual.ts";
import { forEachBlock } from "./tree.ts";

class Objects {
  #merged: Objects | undefined;
  isPublic = false;
  isRead = false;
  /** Whether one of them is another's prototype, or is copied into another. */
  isLinked = false;
  #elements: Objects | undefined;

  get head(): Objects {
    let head: Objects = this.#merged ?? this;
    while (head.#merged) head = head.#merged;
    if (this.#merged) this.#merged = head;
    return head;
  }

  get elements(): Objects {
    const { head } = this;
    head.#elements ??= new Objects();
    if (head.isPublic || head.isRead) head.#elements.publish();
    return head.#elements.head;
  }

  /** What is read from an array is lost sight of, so reading publishes its elements too. */
  publish(how: "isPublic" | "isRead" = "isPublic"): void {
    const { head } = this;
    if (head[how]) return;
    head[how] = true;
    head.#elements?.publish();
  }

  merge(other: Objects): void {
    const [kept, gone] = [this.head, other.head];
    if (kept === gone) return;
    gone.#merged = kept;
    kept.isLinked ||= gone.isLinked;
    const [own, others] = [kept.#elements, gone.#elements];
    kept.#elements ??= others;
    if (own && others) own.merge(others);
    if (kept.isPublic || kept.isRead) others?.publish();
    if (gone.isPublic) kept.publish();
    if (gone.isRead) kept.publish("isRead");
  }
}

const isCallOf = ({ kind, children: [callee] }: Node, method: string): boolean =>
  kind === "call" &&
  callee!.kind === "member" &&
  callee!.children[0]!.kind === "global" &&
  callee!.children[0]!.detail === "Object" &&
  callee!.children[1]!.detail === method;

const isAtom = ({ children }: Node): boolean => !children.length;

/** Gives whether it has changed anything. */
export function dropPrivateObjects(root: Node, residual: Residual): boolean {
  const classes: Objects[] = [];
  const parameters = new Map(
    residual.definitions.map(({ children: [name, made] }) => [name!, made!.children[1]?.children]),
  );
  /** The statements that make or change the objects of a class. */
  const makers: [Node, Objects][] = [];
  const stores: [Node, Objects][] = [];

  /** Anything but a variable stands for objects from outside. */
  function classOf(at: Node): Objects {
    if (at.kind === "variable") return (classes[indexOf(at)] ??= new Objects()).head;
    const unknown = new Objects();
    publishAll(at);
    unknown.publish();
    return unknown;
  }

  function publishAll(at: Node): void {
    if (at.kind === "variable") classOf(at).publish();
    else if (at.kind === "block") at.children.forEach(visit);
    else at.children.forEach(publishAll);
  }

  function link(objects: Objects, other: Objects): void {
    objects.merge(other);
    objects.head.isLinked = true;
  }

  /** Gives whether the value is a plain object or an array that is made here. */
  function visitMaker(objects: Objects, value: Node): boolean {
    const { kind, children } = value;
    if (isCallOf(value, "create") && children.length === 2) {
      if (children[1]!.detail !== null) link(objects, classOf(children[1]!));
    } else if (kind === "array" && children.every(isAtom)) {
      for (const element of children) objects.elements.merge(classOf(element));
    } else if (
      kind === "object" &&
      children.every((part) => part.kind === "property" && part.children[0]!.kind !== "variable")
    )
      publishAll(value);
    else return false;
    return true;
  }

  function visitStore(statement: Node, store: Node): void {
    const [target, ...values] = store.children as [Node, ...Node[]];
    const isStatic = isCallOf(store, "assign") || isCallOf(store, "defineProperty");
    const objects = classOf(isStatic ? values.shift()! : target.children[0]!);
    stores.push([statement, objects]);
    if (!isStatic) publishAll(target.children[1]!);
    for (const value of values) {
      if (isCallOf(store, "assign"))
        link(
          objects,
          value.kind === "spread" ? sourcesIn(classOf(value.children[0]!)) : classOf(value),
        );
      else if (store.kind === "call" && !isStatic) objects.elements.merge(classOf(value));
      else {
        publishAll(value);
        elementStores.push(objects);
      }
    }
  }

  /** An array that is spread into `Object.assign` lives and dies with the objects in it. */
  const spreads: Objects[] = [];
  const elementStores: Objects[] = [];
  const sourcesIn = (array: Objects): Objects => (spreads.push(array), array.elements);

  function visit(statement: Node): void {
    const { kind, detail, children } = statement;
    const [first, value] = [children[0]!, children.at(-1)!];
    if (kind !== "declarator" && kind !== "expression")
      return publishAll({ ...statement, kind: "list" });
    const given = value.kind === "call" && parameters.get(value.children[0]!);
    if (parameters.get(first) && kind === "declarator") return forEachBlock(value, publishAll);
    if (kind === "expression" && detail === Impact.STORE) return visitStore(statement, value);
    if (kind === "declarator" && first.kind === "variable") {
      if (value.kind === "variable") return classOf(first).merge(classOf(value));
      if (visitMaker(classOf(first), value)) return void makers.push([statement, classOf(first)]);
    }
    if (kind === "declarator") publishAll(first);
    if (given)
      given.forEach((parameter, at) => classOf(parameter).merge(classOf(value.children[at + 1]!)));
    else if (value.kind !== "member") publishAll(value);
    else {
      classOf(value.children[0]!).publish("isRead");
      publishAll(value.children[1]!);
    }
  }

  publishAll(root);
  for (const objects of elementStores) objects.elements.publish();
  const isNeeded = ({ head }: Objects): boolean => head.isPublic || head.isRead;
  // One array can make the objects of another needed.
  for (let array; (array = spreads.find((one) => isNeeded(one.elements) && !isNeeded(one)));)
    array.publish("isRead");

  let hasChanged = false;
  for (const [statement, objects] of stores)
    if (!isNeeded(objects))
      Object.assign(statement, { detail: Impact.PURE, children: [literal(0)] });
  for (const [statement, objects] of makers) {
    const { isPublic, isLinked } = objects.head;
    if (!isNeeded(objects))
      Object.assign(statement, {
        detail: Impact.PURE,
        children: [statement.children[0], literal(null)],
      });
    else if (!isPublic && !isLinked && isCallOf(statement.children[1]!, "create"))
      statement.children[1] = parent("new", tableClass(root, residual));
    hasChanged ||= !isNeeded(objects);
  }
  return hasChanged;
}

/**
 * V8 makes a hash table of an object without a prototype, which is slow to fill. One whose prototype
 * is such an object, and empty, is as good where nothing asks for its prototype.
 */
function tableClass(root: Node, residual: Residual): Node {
  if (!residual.table) {
    const table = (residual.table = residual.variable("Table"));
    const prototype = assignment(
      member(table, "prototype"),
      call(globalPath("Object.create"), [literal(null)]),
    );
    const made = functionOf(FunctionFlag.NAMED, [], []);
    root.children.unshift(
      node("declarator", Impact.PURE, [table, made]),
      node("expression", Impact.EFFECT, [prototype]),
    );
  }
  return residual.table;
}
