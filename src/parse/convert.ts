/**
 * Turns acorn's tree into the tree of `tree/nodes.ts`, and refuses what would reach outside the text.
 *
 * Every identifier becomes a "variable" whose detail is still its name; `resolve.ts` does the rest.
 */
import type * as es from "acorn";
import { tooDeep } from "../runtime/limits.ts";
import { functionFlags, named, receiverFlag, sharedSyntax, text } from "../tree/convert.ts";
import {
  block,
  CallFlag,
  literal,
  node,
  NONE,
  parent,
  type Node,
  type Primitive,
} from "../tree/nodes.ts";
import { BRACES } from "../tree/print.ts";
import { PLACE } from "./errors.ts";

type Child = es.AnyNode | null | undefined;
type Member = es.Property | es.AssignmentProperty | es.MethodDefinition | es.PropertyDefinition;

/** The passes over a tree are recursive, here and in `staged-js/flow`. */
const MAX_NESTING = 1000;

const LONE_SURROGATE = /\p{Surrogate}/u;

/** `run.atBuild` may put the code in a module, which reserves `await`, and has markers named thus. */
const RESERVED_NAME = /^(await|__staged_\d+)$/;

/** A label's name begins with this, which keeps it apart from the variables. */
export const LABEL_PREFIX = ":";

export interface Conversion {
  readonly root: Node;
  readonly spellings: Map<Node, string | number>;
  /** The identifier that each variable was written as. */
  readonly sources: ReadonlyMap<Node, es.Identifier>;
}

export function convert(
  root: es.AnyNode,
  refuse: (source: es.Node, reason: string) => never,
): Conversion {
  const spellings = new Map<Node, string | number>();
  const sources = new Map<Node, es.Identifier>();
  let nesting = 0;
  /** How many of the text's functions are around the node, and how many of them are no arrows. */
  let functions = 0;
  let receivers = 0;

  const all = (children: readonly Child[]): Node[] => children.map(visit);
  const convertShared = sharedSyntax(visit);

  const statements = (list: readonly es.Statement[]): Node[] =>
    all(list.filter(({ type }) => type !== "EmptyStatement"));

  function variable(source: es.Identifier, prefix = ""): Node {
    if (RESERVED_NAME.test(source.name)) refuse(source, `The name \`${source.name}\` is reserved`);
    const at = node("variable", prefix + source.name);
    sources.set(at, source);
    return at;
  }

  const label = (source: es.Identifier | null | undefined): Node =>
    source ? variable(source, LABEL_PREFIX) : NONE;

  /** `(f) = () => {}` names no function. */
  function assigned({
    start,
    left,
    right,
  }: es.AssignmentExpression | es.AssignmentPattern): Node[] {
    return [visit(left), left.start === start ? named(visit(right)) : visit(right)];
  }

  function inFunction<T>(isArrow: boolean, convertInside: () => T): T {
    functions++;
    if (!isArrow) receivers++;
    const result = convertInside();
    if (!isArrow) receivers--;
    functions--;
    return result;
  }

  function implicit(source: es.Node, name: string): Node {
    if (!receivers) refuse(source, `\`${name}\` is allowed only in the text's own functions`);
    return text(name);
  }

  /** No file can hold half of a surrogate pair, and source maps use one to mark positions. */
  function verbatim(source: es.Node, raw: string): Node {
    if (LONE_SURROGATE.test(raw)) refuse(source, "A lone surrogate must be written as an escape");
    return text(raw);
  }

  function convertFunction(source: es.Function): Node {
    const { id, params, body } = source;
    const children = inFunction(source.type === "ArrowFunctionExpression", () => [
      visit(id),
      node("list", undefined, all(params)),
      source.expression ? block([parent("return", visit(body))]) : visit(body),
    ]);
    if (!source.expression) spellings.set(children[2]!, BRACES);
    return node("function", functionFlags(source), children);
  }

  const convertClass = ({ id, superClass, body }: es.Class): Node =>
    node("class", 0, [visit(id), visit(superClass), node("members", undefined, all(body.body))]);

  const initializer = (convertInside: () => Node): Node =>
    parent("initializer", inFunction(false, convertInside));

  function convertKey(member: Member): Node {
    const { key, computed } = member;
    if (computed || key.type === "PrivateIdentifier") return visit(key);
    if (key.type === "Literal") {
      const { value, bigint } = key;
      if (typeof value === "string") return node("key", JSON.stringify(value));
      return node("key", bigint ? `${value}n` : `${value}`);
    }
    const { name } = key as es.Identifier;
    // Only `__proto__: value` sets a prototype.
    return name === "__proto__" && member.type === "Property" && member.shorthand
      ? literal(name)
      : node("key", name);
  }

  function convertMember(member: Member): Node {
    const key = convertKey(member);
    if (member.type === "Property" && member.kind === "init" && !member.method)
      return node("property", "", [key, named(visit(member.value))]);
    const words = member.type !== "Property" && member.static ? ["static"] : [];
    if (member.type === "PropertyDefinition") {
      const value = member.value ? initializer(() => named(visit(member.value))) : NONE;
      return node("field", words.join(" "), [key, value]);
    }
    if (member.kind === "get" || member.kind === "set") words.push(member.kind);
    return node("method", words.join(" "), [key, visit(member.value)]);
  }

  function convertCall(source: es.CallExpression): Node {
    const { callee, optional } = source;
    if (callee.type === "Identifier" && callee.name === "eval" && !optional)
      refuse(source, "Direct `eval` is not allowed; `(0, eval)(…)` sees only globals");
    const flags = (optional ? CallFlag.OPTIONAL : 0) | receiverFlag(callee);
    return node("call", flags, all([callee, ...source.arguments]));
  }

  function convertOwn(source: es.AnyNode): Node | undefined {
    switch (source.type) {
      case "Identifier":
        return source.name === "arguments" ? implicit(source, source.name) : variable(source);
      case "Literal":
        return source.regex ? verbatim(source, source.raw!) : literal(source.value as Primitive);
      case "MemberExpression": {
        const { object, property, computed, optional } = source;
        const isName = !computed && property.type === "Identifier";
        const children = [visit(object), isName ? literal(property.name) : visit(property)];
        return node("member", optional ? CallFlag.OPTIONAL : 0, children);
      }
      case "CallExpression":
        return convertCall(source);
      case "AssignmentExpression":
        return node("assign", source.operator, assigned(source));
      case "ChainExpression":
        return parent("chain", visit(source.expression));
      case "TemplateLiteral":
        for (const quasi of source.quasis) verbatim(quasi, quasi.value.raw);
        return convertShared(source);
      case "AssignmentPattern":
        return node("default", undefined, assigned(source));
      case "Property":
      case "MethodDefinition":
      case "PropertyDefinition":
        return convertMember(source);
      case "StaticBlock":
        return initializer(() => block(statements(source.body)));
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return convertFunction(source);
      case "ClassExpression":
        return convertClass(source);
      case "ThisExpression":
        return implicit(source, "this");
      // The parser has checked that this, like `super`, is inside a class or method of the text.
      case "PrivateIdentifier":
        return text(`#${source.name}`);
      case "MetaProperty":
      case "ImportExpression":
        return source.type === "MetaProperty" && source.meta.name === "new"
          ? implicit(source, "new.target")
          : refuse(source, "`import` is not allowed, since the text is in no module");
      case "BlockStatement":
        return block(statements(source.body));
      case "EmptyStatement":
        return block([]);
      case "VariableDeclaration":
        if (source.kind === "await using" && !functions)
          refuse(source, "`await using` is allowed only in the text's own functions");
        return node("declare", source.kind, all(source.declarations));
      case "FunctionDeclaration":
        return parent("define", convertFunction(source));
      case "ClassDeclaration":
        return parent("define", convertClass(source));
      case "SwitchCase":
        return node("case", undefined, [visit(source.test), ...statements(source.consequent)]);
      case "LabeledStatement":
        return parent("labeled", label(source.label), visit(source.body));
      case "BreakStatement":
        return parent("break", label(source.label));
      case "ContinueStatement":
        return parent("continue", label(source.label));
    }
  }

  function visit(source: Child): Node {
    if (!source) return NONE;
    if (++nesting > MAX_NESTING) throw tooDeep(PLACE);
    const result = convertOwn(source) ?? convertShared(source);
    nesting--;
    // A later version of the parser may know more syntax.
    return result ?? refuse(source, `A ${source.type} is not supported`);
  }

  return { root: visit(root), spellings, sources };
}
