/**
 * The residual code while it is written. It is the tree of `tree/nodes.ts`, in a plain form:
 *
 * - Each result goes into a variable, by a `declarator` that stands as a statement. Nothing is
 *   declared until `polish/` has seen where it is used.
 * - Every operand is a variable, a literal or a reference, and every jump has a label.
 */
import type { Reference } from "../tree/expand.ts";
import { block, CallFlag, indexOf, literal, node, NONE, parent, type Node } from "../tree/nodes.ts";

/** The `detail` of a `declarator` or an `expression`: what may be done with the statement. */
export const Impact = {
  /** It may be moved, and removed if its result is unused. */
  PURE: 0,
  /** It reads or sets what other statements change. It may be removed, but keeps its order. */
  ORDERED: 1,
  /** It changes an object that the code has made, and has no other effect if nothing else has seen that. */
  STORE: 2,
  /** It may throw, or run any code. */
  EFFECT: 3,
} as const;

export type Impact = (typeof Impact)[keyof typeof Impact];

export interface Local {
  name: string;
  readonly kind: "let" | "label";
  readonly slot: 0;
  /** Whether the name is the source's, and not just a hint. */
  isNamed: boolean;
  /** For a variable that changes, such as one that closures share: how the source declares it, and in how many loops. */
  box?: { readonly isLexical: boolean; readonly loops: number };
}

const RESERVED = /*#__PURE__*/ new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof var void
  while with yield undefined async Object`.split(/\s+/),
);

export const isIdentifier = (text: string): boolean => /^[A-Za-z_$][\w$]*$/.test(text);

export const toName = (hint: unknown): string =>
  typeof hint !== "string" || !isIdentifier(hint)
    ? "value"
    : RESERVED.has(hint)
      ? `_${hint}`
      : hint;

export class Residual {
  readonly variables: Local[] = [];
  readonly references: Reference[] = [];
  /** The `name` that each function must have. */
  readonly functionNames = new Map<Node, string>();
  /** The functions that must not be constructors, and those that the caller can reach first. */
  readonly methods = new Set<Node>();
  readonly entries: Node[] = [];
  /** The members that are known to be early methods, so that it does not matter when they are read. */
  readonly standardMethods = new Set<Node>();
  hasClosureInLoop = false;
  hasStores = false;
  /** The variables that each path sets once, just before it comes to a join. */
  readonly merges = new Set<Node>();
  /** The variables that hold a text which is put together from others. */
  readonly texts = new Set<number>();
  table: Node | undefined;
  /** The statements that are being written. */
  block: Node[] = [];
  /** How many statements and elements have been written. */
  size = 0;
  /** The variants and helpers, which stand before all the rest; and their size. */
  readonly definitions: Node[] = [];
  definedSize = 0;
  readonly #indexes = new Map<unknown, Node>();

  variable(hint: unknown, kind: Local["kind"] = "let"): Node {
    return node(
      "variable",
      this.variables.push({ name: toName(hint), kind, slot: 0, isNamed: false }) - 1,
    );
  }

  /** The first variable of the source that holds a value gives it its name. */
  name(variable: Node, name: string): void {
    const local = this.variables[indexOf(variable)]!;
    if (local.isNamed) return;
    local.name = toName(name);
    local.isNamed = true;
  }

  box(name: string, isLexical: boolean, loops: number): Node {
    const variable = this.variable(name);
    Object.assign(this.variables.at(-1)!, { isNamed: true, box: { isLexical, loops } });
    return variable;
  }

  /** Whether it is a variable that an operation could change: a box, or one from outside open code. */
  isChanging(at: Node): boolean {
    if (at.kind === "reference") return this.references[indexOf(at)]!.plug !== undefined;
    return at.kind === "variable" && this.variables[indexOf(at)]!.box !== undefined;
  }

  reference(value: unknown, name: string, place: string): Node {
    if (!this.#indexes.has(value))
      this.#indexes.set(
        value,
        node("reference", this.references.push({ value, name: toName(name), place }) - 1),
      );
    return this.#indexes.get(value)!;
  }

  add(statement: Node): void {
    this.hasStores ||= statement.detail === Impact.STORE;
    this.size++;
    this.block.push(statement);
  }

  assign(target: Node, value: Node, impact: Impact = Impact.PURE): void {
    this.add(node("declarator", impact, [target, value]));
  }

  perform(value: Node, impact: Impact = Impact.EFFECT): void {
    this.add(node("expression", impact, [value]));
  }

  /** Leaves room here for statements that are written later. */
  gap(): Node[] {
    const statements: Node[] = [];
    this.block.push(block(statements));
    return statements;
  }

  /** Gives the result of `write`, whose statements go into `statements`. */
  into<Result>(statements: Node[], write: () => Result): Result {
    const outer = this.block;
    this.block = statements;
    try {
      return write();
    } finally {
      this.block = outer;
    }
  }
}

export const member = (object: Node, key: Node | string): Node =>
  node("member", 0, [object, typeof key === "string" ? literal(key) : key]);

/** `"Math.max"` as a tree. */
export const globalPath = (path: string): Node =>
  path
    .split(".")
    .reduce((object, key) => (object === NONE ? node("global", key) : member(object, key)), NONE);

export const call = (callee: Node, args: readonly Node[]): Node =>
  node("call", callee.kind === "member" ? CallFlag.ON_RECEIVER : 0, [callee, ...args]);

export const assignment = (target: Node, value: Node): Node => node("assign", "=", [target, value]);

export const binary = (operator: string, left: Node, right: Node): Node =>
  node("binary", operator, [left, right]);

export const arrayOf = (elements: Node[]): Node => node("array", undefined, elements);

export const objectOf = (properties: Node[]): Node => node("object", undefined, properties);

export const functionOf = (flags: number, parameters: Node[], body: Node[]): Node =>
  node("function", flags, [NONE, node("list", undefined, parameters), block(body)]);

export const ifElse = (test: Node, yes: Node[], no: Node[] = []): Node =>
  parent("if", test, block(yes), block(no));

export const labeled = (label: Node, body: Node[]): Node => parent("labeled", label, block(body));

/** A key in an object literal. Written plainly, `__proto__` would set the prototype. */
export const propertyKey = (key: string): Node =>
  isIdentifier(key) && key !== "__proto__" ? node("key", key) : literal(key);
