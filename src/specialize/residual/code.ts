/** The expressions of residual code. They are nodes of `tree/nodes.ts`, over one table of variables. */
import type { Reference } from "../../tree/expand.ts";
import {
  block,
  CallFlag,
  indexOf,
  literal,
  node,
  NONE,
  parent,
  type Node,
} from "../../tree/nodes.ts";

/** What may be done with an operation. */
export const Impact = {
  /** It may be moved, and removed if its result is unused. */
  PURE: 0,
  /** It reads what other operations change. It may be removed, but keeps its order. */
  READ: 1,
  /** It may throw, or change what the code has made. It runs no other code, and changes no early data. */
  LOCAL: 2,
  /** It may do anything. */
  EFFECT: 3,
} as const;

export type Impact = (typeof Impact)[keyof typeof Impact];

export interface Local {
  name: string;
  readonly kind: "let" | "label";
  readonly slot: 0;
  /** Whether the name is the source's, and not just a hint. */
  isNamed: boolean;
}

const RESERVED = /*#__PURE__*/ new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof var void
  while with yield undefined async Object`.split(/\s+/),
);

const isIdentifier = (text: string): boolean => /^[A-Za-z_$][\w$]{0,40}$/.test(text);

function toName(hint: unknown): string {
  if (typeof hint !== "string" || !isIdentifier(hint)) return "value";
  return RESERVED.has(hint) ? `_${hint}` : hint;
}

/** Each variable and each reference has one node, so that nodes can be compared. */
export class Names {
  readonly variables: Local[] = [];
  readonly references: Reference[] = [];
  /** The variables at the top of the program that hold its functions. */
  readonly procedures = new Set<Node>();
  readonly #nodes = new Map<unknown, Node>();

  variable(hint: unknown, kind: Local["kind"] = "let"): Node {
    const local = { name: toName(hint), kind, slot: 0 as const, isNamed: false };
    return node("variable", this.variables.push(local) - 1);
  }

  procedure(name: string): Node {
    const variable = this.variable(name);
    this.procedures.add(variable);
    return variable;
  }

  /** Another variable of that name. */
  copyOf(variable: Node): Node {
    return this.variable(this.variables[indexOf(variable)]!.name);
  }

  isLabel(variable: Node): boolean {
    return this.variables[indexOf(variable)]!.kind === "label";
  }

  /** The first variable of the source that holds a value gives it its name. */
  name(variable: Node, name: string): void {
    const local = this.variables[indexOf(variable)]!;
    if (local.isNamed) return;
    local.name = toName(name);
    local.isNamed = true;
  }

  reference(value: unknown, hint: unknown, place = ""): Node {
    let found = this.#nodes.get(value);
    if (!found) this.#nodes.set(value, (found = this.add({ value, name: toName(hint), place })));
    return found;
  }

  add(reference: Reference): Node {
    return node("reference", this.references.push(reference) - 1);
  }

  /** Whether it is a variable from outside open code, which any operation could change. */
  isChanging(at: Node): boolean {
    return at.kind === "reference" && this.references[indexOf(at)]!.plug !== undefined;
  }
}

export const member = (object: Node, key: Node | string): Node =>
  node("member", 0, [object, typeof key === "string" ? literal(key) : key]);

/** `"Math.max"` as a tree. */
export const globalPath = (path: string): Node =>
  path
    .split(".")
    .reduce((object, key) => (object === NONE ? node("global", key) : member(object, key)), NONE);

/** A member is called as a method. */
export const call = (callee: Node, args: readonly Node[]): Node =>
  node("call", callee.kind === "member" ? CallFlag.ON_RECEIVER : 0, [callee, ...args]);

export const callGlobal = (path: string, ...args: Node[]): Node => call(globalPath(path), args);

export const construct = (callee: Node, ...args: Node[]): Node => parent("new", callee, ...args);

export const assignment = (target: Node, value: Node): Node => node("assign", "=", [target, value]);

export const unary = (operator: string, operand: Node): Node => node("unary", operator, [operand]);

export const binary = (operator: string, left: Node, right: Node): Node =>
  node("binary", operator, [left, right]);

export const logical = (operator: string, left: Node, right: Node): Node =>
  node("logical", operator, [left, right]);

export const arrayOf = (elements: Node[]): Node => node("array", undefined, elements);

export const objectOf = (properties: Node[]): Node => node("object", undefined, properties);

export const functionOf = (flags: number, parameters: Node[], body: Node[]): Node =>
  node("function", flags, [NONE, node("list", undefined, parameters), block(body)]);

export const ifElse = (test: Node, yes: Node[], no: Node[] = []): Node =>
  parent("if", test, block(yes), block(no));

export const labeled = (label: Node, body: Node[]): Node => parent("labeled", label, block(body));

/** Sets a variable, as a statement. It is declared later, once all its uses are known. */
export const setVariable = (variable: Node, value: Node, impact: Impact = Impact.PURE): Node =>
  node("declarator", impact, [variable, value]);

/** A key in an object literal. Written plainly, `__proto__` would set the prototype. */
export const propertyKey = (key: string | number): Node =>
  typeof key === "number" || (isIdentifier(key) && key !== "__proto__")
    ? node("key", `${key}`)
    : literal(key);

export const property = (key: Node, value: Node): Node => node("property", "", [key, value]);

/** An anonymous function with the `name` that it should have, or as a method. */
export function withName(made: Node, name: string, isMethod = false): Node {
  const holder = objectOf([node(isMethod ? "method" : "property", "", [propertyKey(name), made])]);
  return member(holder, name);
}

export function forEachVariable(at: Node, visit: (variable: Node) => void): void {
  if (at.kind === "variable") visit(at);
  const { children } = at;
  for (let index = 0; index < children.length; index++) forEachVariable(children[index]!, visit);
}
