/** The code that gives an allocated object what no literal can say. */
import { literal, type Node } from "../../tree/nodes.ts";
import {
  assignment,
  callGlobal,
  member,
  objectOf,
  property,
  propertyKey,
} from "../residual/code.ts";
import { Attribute, isPropertyKey, type Temporary } from "../state/values.ts";

function descriptorOf(value: Node, attributes: number): Node {
  const parts = {
    [attributes & Attribute.GETTER ? "get" : "value"]: value,
    ...(attributes & (Attribute.GETTER | Attribute.READ_ONLY) ? {} : { writable: literal(true) }),
    enumerable: literal(!(attributes & Attribute.HIDDEN)),
    configurable: literal(!(attributes & Attribute.PERMANENT)),
  };
  return objectOf(Object.entries(parts).map(([key, part]) => property(propertyKey(key), part)));
}

/** `object` and `name` are the code for `owner` and `key`. */
export function addition(
  object: Node,
  name: Node,
  value: Node,
  owner: Temporary,
  key: unknown,
  attributes = 0,
): Node {
  if (!isPropertyKey(key)) return callGlobal("WeakMap.prototype.set.call", name, object, value);
  const meetsNoSetter = owner.prototype === Object.prototype && !(key in Object.prototype);
  return meetsNoSetter && !attributes
    ? assignment(member(object, name), value)
    : callGlobal("Object.defineProperty", object, name, descriptorOf(value, attributes));
}
