/** The tree that a template carries: one shape of node, for all of ECMAScript and for holes. */
import { SlotKind } from "../runtime/format.ts";
import type { Slot } from "../runtime/model.ts";

/**
 * Each kind of node, with its number of children and what its `detail` is. A list has -1 children.
 * The order is part of the stored format.
 */
export const KINDS = {
  /** A missing child. */
  none: [0],
  list: [-1],

  /** The position of the slot. */
  hole: [0, "number"],
  splice: [0, "number"],
  value: [0, "number"],
  /** An index into the tree's variables. Labels are variables too. */
  variable: [0, "number"],
  global: [0, "string"],
  /** `typeof` of a global, which need not exist. */
  probe: [0, "string"],
  literal: [0, "literal"],
  /** Source text with no effect: `this`, a regular expression, a private name. */
  text: [0, "string"],
  /** The source text of a key that is not computed. */
  key: [0, "string"],

  /** Text alternating with expressions. */
  template: [-1],
  tagged: [2, "number"],
  /** These three are patterns as well. */
  array: [-1],
  object: [-1],
  spread: [1],
  /** A key and a value. The detail has the words before the key, such as `static get`. */
  property: [2, "string"],
  method: [2, "string"],
  field: [2, "string"],
  /** A pattern and its default value. */
  default: [2],
  /** A name, a list of parameters and a block. */
  function: [3, "number"],
  /** A name, a base class and members. */
  class: [3, "number"],
  members: [-1],
  /** A field's value or a static block, which runs as a method would. */
  initializer: [1],
  unary: [1, "string"],
  delete: [1],
  /** `++x` or `x++`, written with the x. */
  update: [1, "string"],
  binary: [2, "string"],
  logical: [2, "string"],
  assign: [2, "string"],
  conditional: [3],
  sequence: [-1],
  member: [2, "number"],
  /** The callee, and then the arguments. */
  call: [-1, "number"],
  new: [-1],
  /** As far as an optional member or call skips. */
  chain: [1],
  /** `await`, `yield` or `yield*`. */
  suspend: [1, "string"],

  block: [-1],
  expression: [1],
  /** Its children are declarators: a pattern and a value. */
  declare: [-1, "string"],
  declarator: [2],
  /** The declaration of a function or a class. */
  define: [1],
  if: [3],
  for: [4],
  while: [2],
  do: [2],
  /** `in`, `of` or `await`. */
  each: [3, "string"],
  /** A block, a parameter, a handler and a finalizer. */
  try: [4],
  /** The subject, and then cases: a test and statements. */
  switch: [-1],
  case: [-1],
  labeled: [2],
  break: [1],
  continue: [1],
  return: [1],
  throw: [1],
  debugger: [0],

  /** Only in an expanded tree: an index into its persisted objects. */
  reference: [0, "number"],
} as const;

export type Kind = keyof typeof KINDS;
export type Primitive = string | number | bigint | boolean | null | undefined;

/** The detail of a function or a class. */
export const FunctionFlag = {
  ARROW: 1,
  ASYNC: 2,
  GENERATOR: 4,
  /** It is anonymous, and written where it takes a name, as in `const f = () => {}`. */
  NAMED: 8,
} as const;

/** The detail of a member, a call or a tagged template. */
export const CallFlag = {
  OPTIONAL: 1,
  /** The callee is written as a member, so the call passes a receiver. */
  ON_RECEIVER: 2,
} as const;

export interface Node {
  kind: Kind;
  detail: Primitive;
  children: Node[];
  /** Counted from 1, at the bracket's line; zero if not known. Only a statement's are stored. */
  line: number;
  column: number;
  /** A statement's `file:line:column`: in an expanded tree, or once it has been asked for. */
  place: string;
}

export const VARIABLE_KINDS = [
  "let",
  "const",
  "var",
  "parameter",
  "function",
  "class",
  "using",
  /** What a function expression or a class calls itself. */
  "self",
  "label",
  /** A variable or label of another fragment. */
  "outer",
  /** One of the runtime's own. */
  "temporary",
] as const;

export interface Variable {
  readonly name: string;
  readonly kind: (typeof VARIABLE_KINDS)[number];
  /** The position of a slot that names an outer variable or a temporary. */
  readonly slot: number;
}

/** Whether assigning it throws. The plugin's bindings have the same kinds. */
export const isConstant = ({ kind }: { readonly kind: string }): boolean =>
  kind === "const" || kind === "using" || kind === "self";

export interface Tree {
  readonly root: Node;
  readonly variables: Variable[];
  /** The variable of each of the template's binders. */
  readonly binders: number[];
  /** One name in it stands for two variables, so it must be printed as it was written. */
  readonly isFixed: boolean;
}

const CHILDLESS: Node[] = [];

export const node = (kind: Kind, detail: Primitive, children = CHILDLESS): Node => ({
  kind,
  detail,
  children,
  line: 0,
  column: 0,
  place: "",
});

export const parent = (kind: Kind, ...children: Node[]): Node => node(kind, undefined, children);
export const literal = (value: Primitive): Node => node("literal", value);
export const block = (statements: Node[]): Node => node("block", undefined, statements);
export const placedAt = (place: string, statement: Node): Node => (
  (statement.place = place),
  statement
);
export const NONE: Node = /*#__PURE__*/ node("none", undefined);

/** The node that stands for a hole, a persisted value or a site. */
export const slotNode = ({ kind, position }: Pick<Slot, "kind" | "position">): Node =>
  node(
    kind === SlotKind.EXPRESSION ? "hole" : kind === SlotKind.VALUE ? "value" : "splice",
    position,
  );

export const declaration = (keyword: string, target: Node, value: Node): Node =>
  node("declare", keyword, [parent("declarator", target, value)]);

export const flagsOf = ({ detail }: Node): number => detail as number;
export const indexOf = flagsOf;
export const textOf = ({ detail }: Node): string => detail as string;

export const isPrimitive = (value: unknown): value is Primitive =>
  Object(value) !== value && typeof value !== "symbol";

export const isOperation = ({ kind }: Node): boolean => kind === "unary" || kind === "binary";

export const isLoop = ({ kind }: Node): boolean =>
  kind === "for" || kind === "while" || kind === "do" || kind === "each";

export const isJump = ({ kind }: Node): boolean =>
  kind === "return" || kind === "throw" || kind === "break" || kind === "continue";

/** Whether a statement declares a function. */
export const isHoisted = ({ kind, children }: Node): boolean =>
  kind === "define" && children[0]!.kind === "function";

/** Whether a statement declares something for the block that holds it. */
export const isLexical = ({ kind, detail }: Node): boolean =>
  kind === "define" || (kind === "declare" && detail !== "var");

export const isAnonymous = ({ kind, children }: Node): boolean =>
  (kind === "function" || kind === "class") && children[0] === NONE;

/** Whether the code inside runs as a function of its own. */
export const isBoundary = ({ kind }: Node): boolean =>
  kind === "function" || kind === "initializer";
