/**
 * What declarations, assignments and reads of properties do.
 *
 *     const { list } = o;      // `list` joins the part `list` of `o`
 *     o.size = 1;              // a change to `o`
 */
import type * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import { keyName, memberName, pathOf } from "../syntax.ts";
import { property, Slot, Trait, type Cell } from "./cells.ts";
import { Evidence } from "./trace.ts";
import type { Walker } from "./walker.ts";

type Member = t.MemberExpression | t.OptionalMemberExpression;

export function globalValue({ trace }: Walker, name: string): Cell {
  const value = trace.part(trace.cellIn(trace.globals, name), Slot.VALUE);
  trace.mark(value, Trait.OPAQUE);
  return value;
}

function assignGlobal(walker: Walker, name: string, value: Cell, at: Node): void {
  const { trace } = walker;
  trace.flow(value, globalValue(walker, name));
  const cell = trace.globals.get(name)!;
  trace.changes.push({ cell, site: trace.siteOf(at), evidence: Evidence.SEEN });
}

function readProperty({ trace }: Walker, owner: Cell, name: string | undefined, at: Node): Cell {
  trace.runHooks(owner, trace.siteOf(at));
  const evidence = Evidence.CALLED_FOR_RESULT;
  trace.changes.push({
    cell: owner,
    site: trace.siteOf(at),
    evidence,
    traits: Trait.UNSEEN_GETTERS,
  });
  // A typed array's buffer is the same memory, and a class is reached through its instances.
  if (name === "buffer" || name === "constructor" || name === "__proto__")
    return trace.handOver([owner]);
  if (name !== "size" && name !== "length") return trace.part(owner, property(name));
  const size = trace.create();
  trace.when(owner, Trait.OWN, () => trace.flow(trace.part(owner, property(name)), size));
  return size;
}

export function readMember(walker: Walker, node: Member): Cell {
  const global = walker.globalName(node);
  if (global) return globalValue(walker, global);
  if (node.computed) walker.coerce(node.property);
  return readProperty(walker, walker.visit(node.object), memberName(node), node);
}

/** Gives the property's cell. */
function writeMember(walker: Walker, node: Member, value: Cell, at: Node): Cell {
  const { trace } = walker;
  const global = walker.globalName(node, true);
  if (global) {
    assignGlobal(walker, global, value, at);
    return globalValue(walker, global);
  }
  const owner = walker.visit(node.object);
  const name = memberName(node);
  if (node.computed) walker.coerce(node.property);
  // `document.title = …`: the page only shows what it is given.
  const { root, path } = pathOf(node);
  if (path.startsWith("document.") && !walker.survey.analysis.references.get(root)?.binding)
    return value;
  trace.runHooks(owner, trace.siteOf(at));
  walker.change(node.object, owner, at);
  const place = name === "__proto__" ? owner : trace.part(owner, property(name));
  trace.flow(value, place);
  return place;
}

/** Stores a value in a pattern or any other target, and gives what the target then holds. */
export function store(walker: Walker, pattern: Node, value: Cell, at: Node): Cell {
  const { trace, survey } = walker;
  const { declarations, references } = survey.analysis;
  const target = unwrap(pattern);
  if (isMember(target)) return writeMember(walker, target, value, at);
  switch (target.type) {
    case "Identifier": {
      const declared = declarations.get(target);
      const binding = declared ?? references.get(target)?.binding;
      if (!binding) assignGlobal(walker, target.name, value, at);
      // A `var` can be declared again, which assigns it.
      else if (declared?.identifiers[0] === target) trace.flow(value, walker.valueOf(binding));
      else walker.assign(binding, value, at);
      return binding ? walker.valueOf(binding) : globalValue(walker, target.name);
    }
    case "AssignmentPattern":
      return store(walker, target.left, trace.either(value, walker.visit(target.right)), at);
    case "RestElement":
      return store(walker, target.argument, trace.list(value), at);
    case "VariableDeclaration":
      return store(walker, target.declarations[0]!.id, value, at);
    case "ArrayPattern": {
      const items = trace.iterate(value, trace.siteOf(at));
      for (const element of target.elements) if (element) store(walker, element, items, at);
      break;
    }
    case "ObjectPattern":
      for (const entry of target.properties) {
        if (entry.type === "RestElement") {
          store(walker, entry.argument, copyOf(walker, value, at), at);
          continue;
        }
        if (entry.computed) walker.coerce(entry.key);
        const name = keyName(entry.key, entry.computed);
        store(walker, entry.value, readProperty(walker, value, name, at), at);
      }
  }
  return value;
}

/** `{ ...source }` */
export function copyOf(walker: Walker, source: Cell, at: Node): Cell {
  const { trace } = walker;
  const copy = trace.create(Trait.OWN);
  trace.flow(readProperty(walker, source, undefined, at), trace.part(copy, Slot.ITEMS));
  return copy;
}
