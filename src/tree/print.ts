/**
 * Prints a tree as the text of a template.
 *
 * Each place in the syntax demands a precedence and has a `Context`. The printer meets them for a
 * child that it can see, with parentheses or `(0, …)`. For a slot it notes them instead, and the
 * assembler meets them in the same way once the plug is known.
 *
 *     (a + b) * $(c)   →   "(a + b) * ", slot 0, which demands more precedence than `*` has
 */
import { Context, Precedence, Shape } from "../runtime/format.ts";
import { literal, plainKey } from "../runtime/literal.ts";
import {
  block,
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  isLexical,
  NONE,
  textOf,
  type Node,
} from "./nodes.ts";
import { TextWriter, type Origin } from "./text-writer.ts";
import {
  BINARY,
  chainOperator,
  isString,
  leftmost,
  looksLikeStatement,
  precedenceOf,
  shapeOf,
} from "./traits.ts";

export interface Style {
  /** The text of a node, or its number in the template's text. Every variable must have one. */
  spell(at: Node): string | number | undefined;
  /** The source name of a variable. */
  nameOf(variable: Node): string;
  originOf?(at: Node): Origin | undefined;
  /** Gives a slot that stands before a statement, and says where that was written. */
  mark?(place: string): number;
}

/** What `Style.spell` gives, for the nodes whose text the tree does not settle. */
export type Spellings = ReadonlyMap<Node, string | number>;

/** The spelling of an arrow's body that keeps its braces. */
export const BRACES = "{";

/** What the place of a slot asks of its plug. */
export interface Demand {
  readonly context: Context.Type;
  readonly precedence: Precedence.Type;
  /** A plug that is a chain of this operator needs no parentheses. */
  readonly operator?: string;
}

export class Printer extends TextWriter {
  /** By the position of the slot. */
  readonly demands: Demand[] = [];
  readonly style: Style;
  /** In the first clause of a `for`, a bare `in` would end the expression. */
  isInForInit = false;

  constructor(style: Style) {
    super();
    this.style = style;
  }
}

const { SEQUENCE, ASSIGNMENT, CONDITIONAL, UNARY, UPDATE, CHAIN, CALL, PRIMARY } = Precedence;

/** At the head of `new a.b()`, where a call would take the arguments of `new`. It is never stored. */
const CONSTRUCTED = 1 << 30;
/** The part of an expression's context that holds for the operand that it begins with. */
const AT_START = Context.LEADING | Context.INHERITS_LEADING | CONSTRUCTED;

const isSlot = ({ kind }: Node): boolean =>
  kind === "hole" || kind === "value" || kind === "splice";

const words = (text: string): string =>
  text && `${text.includes(" ") ? text.replaceAll(" ", "~ ") : text}~ `;

function slot(out: Printer, at: Node, demand: Demand): void {
  out.demands[indexOf(at)] = demand;
  const outer = enter(out, at);
  out.refer(indexOf(at));
  out.origin = outer;
}

function spelled(out: Printer, spelling: string | number): void {
  if (typeof spelling === "string") out.verbatim(spelling);
  else out.refer(spelling);
}

/** Marks what follows as coming from the node, and gives the origin to go back to. */
function enter(out: Printer, at: Node): Origin | undefined {
  const outer = out.origin;
  out.origin = out.style.originOf?.(at) ?? outer;
  return outer;
}

function enclosed(out: Printer, opening: string, at: Node, closing: string): void {
  out.write(opening);
  expression(out, at);
  out.write(closing);
}

const isSplicedSpread = ({ kind, children }: Node): boolean =>
  kind === "spread" && children[0]!.kind === "hole";

/** The assembler writes the dots and the comma of a spread hole, since a list needs neither. */
function list(
  out: Printer,
  items: readonly Node[],
  context: Context.Type = Context.ELEMENTS,
): void {
  items.forEach((item, index) => {
    const isLast = index === items.length - 1;
    if (isSplicedSpread(item))
      expression(out, item.children[0]!, ASSIGNMENT, context | (isLast ? 0 : Context.FOLLOWED));
    else {
      expression(out, item, ASSIGNMENT);
      if (!isLast || item === NONE) out.write(",");
    }
    if (!isLast) out.write(context === Context.PROPERTIES ? "\n" : " ");
  });
}

function argumentList(out: Printer, opening: string, items: readonly Node[]): void {
  out.write(opening);
  list(out, items);
  out.write(")");
}

/** A key's text if it needs no brackets; a member's begins with its dot. */
function plainText(out: Printer, at: Node, context: Context.Type): string | undefined {
  const dot = context === Context.KEY ? "" : ".";
  const spelling = out.style.spell(at) as string | undefined;
  if (at.kind === "key") return spelling ?? textOf(at);
  if (!isString(at))
    return at.kind === "text" && textOf(at)[0] === "#" ? dot + textOf(at) : undefined;
  if (spelling === undefined) return plainKey(textOf(at), context);
  return spelling[0] === '"' ? undefined : dot + spelling;
}

function key(out: Printer, at: Node, context: Context.Type, isOptional = false): void {
  const plain = plainText(out, at, context);
  if (isOptional) out.write(plain ? "?" : "?.");
  const precedence = context === Context.KEY ? ASSIGNMENT : SEQUENCE;
  const outer = enter(out, at);
  if (plain) out.verbatim(plain);
  else if (isSlot(at) && !isOptional) expression(out, at, precedence, context);
  else {
    out.write("[");
    expression(out, at, precedence);
    out.write("]");
  }
  out.origin = outer;
}

function property(out: Printer, name: Node, value: Node): void {
  const target = value.kind === "default" ? value.children[0]! : value;
  const text =
    target.kind === "global"
      ? target.detail
      : target.kind === "variable" && out.style.spell(target);
  // `{ __proto__ }` is short for the computed key, since the plain one sets the prototype.
  if (name.detail !== text || name.kind !== (text === "__proto__" ? "literal" : "key")) {
    key(out, name, Context.KEY);
    out.write(": ");
  }
  expression(out, value, ASSIGNMENT, Shape.ANONYMOUS);
}

function signature(out: Printer, { children: [, parameters, body] }: Node): void {
  argumentList(out, "(", parameters!.children);
  out.write(" ");
  statement(out, body!);
}

/** An arrow has no braces if it can do without, unless its body is spelled with them. */
function arrow(out: Printer, parameters: readonly Node[], body: Node): void {
  if (parameters.length === 1 && parameters[0]!.kind === "variable") list(out, parameters);
  else argumentList(out, "(", parameters);
  out.write(" => ");
  const result = body.children.at(-1);
  // A site and its end stand around the expression, to give it braces if it needs them.
  const siteEnd = result?.kind === "return" ? (out.style.spell(result) as number) : undefined;
  const isBare =
    body.children.length === 1 && result!.kind === "return" && result!.children[0] !== NONE;
  if (!siteEnd && (!isBare || out.style.spell(body))) return statement(out, body);
  const value = result!.children[0]!;
  if (siteEnd) slot(out, body.children[0]!, { context: Context.CONCISE, precedence: SEQUENCE });
  const isUnmistakable = /^(function|class)$/.test(leftmost(value).kind);
  expression(out, value, ASSIGNMENT, isUnmistakable ? 0 : Context.LEADING);
  if (siteEnd) out.refer(siteEnd);
}

function definition(out: Printer, at: Node): void {
  const [name, second, third] = at.children as [Node, Node, Node];
  const flags = flagsOf(at);
  if (flags & FunctionFlag.ASYNC) out.write("async~ ");
  if (flags & FunctionFlag.ARROW) return arrow(out, second.children, third);
  out.write(at.kind + (flags & FunctionFlag.GENERATOR ? "*" : ""));
  if (name !== NONE) enclosed(out, "~ ", name, "");
  else if (at.kind === "function") out.write(" ");
  if (at.kind === "function") return signature(out, at);
  if (second !== NONE) out.write("~ extends~ ");
  expression(out, second, CALL);
  enclosed(out, " {\n", third, "}");
}

function classElement(out: Printer, at: Node): void {
  const [name, value] = at.children as [Node, Node];
  const flags = at.kind === "method" ? flagsOf(value) : 0;
  out.write(words(textOf(at)) + (flags & FunctionFlag.ASYNC ? "async~ " : ""));
  if (flags & FunctionFlag.GENERATOR) out.write("*");
  key(out, name, Context.KEY);
  if (at.kind === "method") return signature(out, value);
  if (value !== NONE) {
    out.write(" = ");
    expression(out, value.children[0]!, ASSIGNMENT, Shape.ANONYMOUS);
  }
  out.write(";");
}

function binary(out: Printer, at: Node, context: Context.Type): void {
  const [left, right] = at.children as [Node, Node];
  const operator = textOf(at);
  const own = precedenceOf(at);
  // `??` mixes with neither `&&` nor `||`, and `**` groups to the right and refuses `-a` on its left.
  const [onLeft, onRight] =
    operator === "??"
      ? [BINARY.get("|")!, BINARY.get("|")!]
      : operator === "**"
        ? [UPDATE, own]
        : [own, own + 1];
  expression(out, left, onLeft, context & (AT_START | Context.FLAT), chainOperator(at));
  out.operator(operator);
  expression(out, right, onRight, 0, at.kind === "logical" ? operator : undefined);
}

function invocation(out: Printer, at: Node, start: Context.Type): void {
  const [callee, ...args] = at.children as [Node, ...Node[]];
  const flags = at.kind === "new" ? CallFlag.ON_RECEIVER : flagsOf(at);
  if (at.kind === "new") out.write("new~ ");
  const context = at.kind === "new" ? CONSTRUCTED : start;
  expression(out, callee, CALL, context | (flags & CallFlag.ON_RECEIVER ? 0 : Shape.RECEIVER));
  if (at.kind === "tagged") expression(out, args[0]!);
  else argumentList(out, flags & CallFlag.OPTIONAL ? "?.(" : "(", args);
}

/** Prints an expression that needs no parentheses, or has them already. */
function bareExpression(out: Printer, at: Node, context: Context.Type): void {
  const { kind, children } = at;
  if (kind === "variable" || kind === "literal" || kind === "reference")
    return spelled(out, out.style.spell(at) ?? literal(at.detail)!);
  const [first, second, third] = children as [Node, Node, Node];
  const text = textOf(at);
  const start = context & AT_START;
  switch (kind) {
    case "global":
    case "text":
      return out.verbatim(text);
    case "probe":
      return out.write(`typeof~ ${text}`);
    case "template":
      out.write("`");
      children.forEach((part, index) =>
        index % 2 ? enclosed(out, "${", part, "}") : out.verbatim(textOf(part)),
      );
      return out.write("`");
    case "array":
      out.write("[");
      list(out, children);
      return out.write("]");
    case "object":
      out.write("{\n");
      list(out, children, Context.PROPERTIES);
      return out.write("\n}");
    case "spread":
      out.write("...");
      return expression(out, first, ASSIGNMENT);
    case "property":
      return property(out, first, second);
    case "members":
      return children.forEach((member) => enclosed(out, "", member, "\n"));
    case "method":
    case "field":
      return classElement(out, at);
    case "initializer":
      out.write("static ");
      return statement(out, first);
    case "declarator":
    case "default":
    case "assign": {
      expression(out, first, CALL, start);
      if (second !== NONE) out.operator(kind === "assign" ? text : "=");
      const givesName = /^(variable|global|hole)$/.test(first.kind);
      return expression(out, second, ASSIGNMENT, givesName ? Shape.ANONYMOUS : 0);
    }
    case "declare":
      out.write(words(text));
      return list(out, children);
    case "function":
    case "class":
      return definition(out, at);
    case "unary":
      out.write(text.length > 1 ? words(text) : text.replace("~", "~~"));
      // Two signs would run together.
      return expression(
        out,
        first,
        /[-+]/.test(text) ? CHAIN : UNARY,
        text === "typeof" ? Shape.GLOBAL : 0,
      );
    case "delete":
      out.write("delete~ ");
      return expression(out, first, UNARY, Context.DELETED);
    case "update": {
      const [before, after] = text.split("x") as [string, string];
      if (before) out.write(before);
      expression(out, first, CALL, before ? 0 : start);
      return out.write(after);
    }
    case "binary":
    case "logical":
      return binary(out, at, context);
    case "conditional":
      expression(out, first, CONDITIONAL + 1, start);
      out.operator("?");
      expression(out, second, ASSIGNMENT);
      out.operator(":");
      return expression(out, third, ASSIGNMENT);
    case "sequence":
      expression(out, first, SEQUENCE, context & (AT_START | Context.FLAT), ",");
      return children.slice(1).forEach((item) => enclosed(out, ", ", item, ""));
    case "member":
      expression(out, first, CALL, start);
      return key(out, second, Context.MEMBER, Boolean(flagsOf(at) & CallFlag.OPTIONAL));
    case "call":
    case "new":
    case "tagged":
      return invocation(out, at, start);
    case "chain":
      return expression(out, first, CALL, start);
    case "suspend":
      out.write(first === NONE ? text : words(text));
      return expression(out, first, precedenceOf(at));
  }
}

function expression(
  out: Printer,
  at: Node,
  precedence: Precedence.Type = SEQUENCE,
  context: Context.Type = 0,
  operator?: string,
): void {
  if (at === NONE) return;
  const { kind, detail, children } = at;
  const continues = operator !== undefined && (isSlot(at) || chainOperator(at) === operator);
  if (!continues) context &= ~Context.FLAT;
  if (context & CONSTRUCTED && (kind === "call" || isSlot(at))) precedence = PRIMARY;
  if (isSlot(at)) {
    context &= ~CONSTRUCTED;
    if (!out.isInForInit) return slot(out, at, { context, precedence, operator });
    return slot(out, at, { context, precedence: Math.max(precedence, BINARY.get("in")! + 1) });
  }

  const isNamed = isAnonymous(at) && flagsOf(at) & FunctionFlag.NAMED;
  const isHidden = !isNamed && shapeOf(at) & context;
  // A pattern cannot have parentheses, so they go around its assignment.
  const isMistakable =
    context & Context.LEADING && looksLikeStatement(kind === "assign" ? children[0]! : at);
  const isLoose = precedenceOf(at) < precedence && !continues;
  const isBareIn = out.isInForInit && kind === "binary" && detail === "in";
  const isEnclosed = isHidden || isMistakable || isLoose || isBareIn;
  const outer = enter(out, at);
  if (isEnclosed) out.write(isHidden ? "(0, " : "(");
  bareExpression(out, at, isEnclosed ? 0 : context);
  if (isEnclosed) out.write(")");
  out.origin = outer;
}

/** `last` is what the last statement adds to `context`. */
function statements(
  out: Printer,
  items: readonly Node[],
  last: Context.Type,
  context: Context.Type = 0,
): void {
  items.forEach((item, index) => {
    statement(out, item, context | (index === items.length - 1 ? last : 0));
    out.write("\n");
  });
}

function braced(out: Printer, items: readonly Node[]): void {
  const { isInForInit } = out;
  out.isInForInit = false;
  out.write("{\n");
  statements(out, items, Context.TAIL);
  out.write("}");
  out.isInForInit = isInForInit;
}

/** Whether an `else` after the statement would join an `if` at its end. */
function takesElse(at: Node): boolean {
  const last = at.children.at(-1)!;
  if (at.kind === "if") return last === NONE || takesElse(last);
  return /^(for|each|while|labeled)$/.test(at.kind) && takesElse(last);
}

function ifStatement(out: Printer, test: Node, yes: Node, no: Node): void {
  enclosed(out, "if (", test, ") ");
  const arm = no !== NONE && takesElse(yes) ? block([yes]) : yes;
  statement(out, arm);
  if (no === NONE) return;
  out.write(arm.kind === "block" ? " else~ " : "\nelse~ ");
  statement(out, no, Context.ELSE);
}

function forHead(out: Printer, init: Node, test: Node, update: Node): void {
  out.write("for (");
  out.isInForInit = true;
  expression(out, init);
  out.isInForInit = false;
  enclosed(out, test === NONE ? ";" : "; ", test, update === NONE ? ";" : "; ");
  enclosed(out, "", update, ") ");
}

function eachHead(out: Printer, word: string, target: Node, source: Node): void {
  out.write(word === "await" ? "for~ await (" : "for (");
  // `for (async of` would begin an arrow function.
  const name = target.kind === "variable" ? out.style.nameOf(target) : target.detail;
  if (name === "async") enclosed(out, "(", target, ")");
  else expression(out, target, SEQUENCE, isSlot(target) ? Context.LEADING : 0);
  out.write(word === "in" ? "~ in~ " : "~ of~ ");
  expression(out, source, ASSIGNMENT);
  out.write(") ");
}

function tryStatement(out: Printer, { children }: Node): void {
  const [body, parameter, handler, finalizer] = children as [Node, Node, Node, Node];
  out.write("try ");
  statement(out, body);
  if (handler !== NONE) out.write(" catch ");
  if (parameter !== NONE) enclosed(out, "(", parameter, ") ");
  statement(out, handler);
  if (finalizer !== NONE) out.write(" finally ");
  statement(out, finalizer);
}

function bareStatement(out: Printer, at: Node): void {
  const { kind, children } = at;
  const [first = NONE, second, third] = children as [Node | undefined, Node, Node];
  switch (kind) {
    case "block":
      return braced(out, children);
    case "define":
      return definition(out, first);
    case "if":
      return ifStatement(out, first, second, third);
    case "for":
      forHead(out, first, second, third);
      return statement(out, children[3]!);
    case "each":
      eachHead(out, textOf(at), first, second);
      return statement(out, third);
    case "while":
      enclosed(out, "while (", first, ") ");
      return statement(out, second);
    case "do":
      out.write("do~ ");
      statement(out, first);
      return enclosed(out, " while (", second, ");");
    case "try":
      return tryStatement(out, at);
    case "switch":
      enclosed(out, "switch (", first, ") ");
      return braced(out, children.slice(1));
    case "case":
      enclosed(out, first === NONE ? "default" : "case~ ", first, ":\n");
      return statements(out, children.slice(1), 0);
    case "labeled":
      enclosed(out, "", first, ": ");
      return statement(out, second);
    case "declare":
      return enclosed(out, "", at, ";");
    case "expression":
      // A lone string could be a directive.
      if (isString(first)) return enclosed(out, "(", first, ");");
      expression(out, first, SEQUENCE, Context.LEADING);
      return out.write(";");
    default:
      return enclosed(out, first === NONE ? kind : words(kind), first, ";");
  }
}

function statement(out: Printer, at: Node, context: Context.Type = 0): void {
  if (at === NONE) return;
  if (isSlot(at))
    return slot(out, at, { context: context | Context.LEADING, precedence: SEQUENCE });
  if (at.place && at.kind !== "case") out.refer(out.style.mark!(at.place));
  const spelling = out.style.spell(at);
  const outer = enter(out, at);
  if (spelling === undefined || spelling === BRACES) bareStatement(out, at);
  else spelled(out, spelling);
  out.origin = outer;
}

/** `root` is an expression, or a block whose statements are printed without its braces. */
export function print(root: Node, style: Style): Printer {
  const out = new Printer(style);
  if (root.kind !== "block")
    expression(out, root, SEQUENCE, Context.INHERITS_LEADING | Context.FLAT, chainOperator(root));
  // A block that declares something has braces around it, its own or its container's.
  else if (root.children.some(isLexical)) statements(out, root.children, Context.TAIL);
  else statements(out, root.children, Context.INHERITS_TAIL, Context.FLAT);
  return out;
}
