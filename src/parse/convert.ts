/**
 * Turns acorn's tree into the tree of `tree/nodes.ts`, and refuses what would reach outside the text.
 *
 * Every identifier becomes a "variable" whose detail is still its name; `resolve.ts` does the rest.
 */
import type * as es from "acorn";
import { tooDeep } from "../runtime/limits.ts";
import {
  block,
  CallFlag,
  flagsOf,
  FunctionFlag,
  isAnonymous,
  literal,
  node,
  NONE,
  parent,
  type Kind,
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

const text = (source: string): Node => node("text", source);

const isMember = (source: es.AnyNode): boolean =>
  (source.type === "ChainExpression" ? source.expression : source).type === "MemberExpression";

const receiverFlag = (callee: es.AnyNode): number => (isMember(callee) ? CallFlag.ON_RECEIVER : 0);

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
  const of = (kind: Kind, ...children: Child[]): Node => node(kind, undefined, all(children));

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

  /** An anonymous function here takes a name. */
  function named(source: Child): Node {
    const value = visit(source);
    if (isAnonymous(value)) value.detail = flagsOf(value) | FunctionFlag.NAMED;
    return value;
  }

  /** `(f) = () => {}` names no function. */
  function assigned({
    start,
    left,
    right,
  }: es.AssignmentExpression | es.AssignmentPattern): Node[] {
    return [visit(left), left.start === start ? named(right) : visit(right)];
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
    const isArrow = source.type === "ArrowFunctionExpression";
    const flags =
      (isArrow ? FunctionFlag.ARROW : 0) |
      (source.async ? FunctionFlag.ASYNC : 0) |
      (source.generator ? FunctionFlag.GENERATOR : 0);
    const children = inFunction(isArrow, () => [
      visit(id),
      node("list", undefined, all(params)),
      source.expression ? block([of("return", body)]) : visit(body),
    ]);
    if (!source.expression) spellings.set(children[2]!, BRACES);
    return node("function", flags, children);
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
      return node("property", "", [key, named(member.value)]);
    const words = member.type !== "Property" && member.static ? ["static"] : [];
    if (member.type === "PropertyDefinition") {
      const value = member.value ? initializer(() => named(member.value)) : NONE;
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

  function convertUnary({ operator, argument }: es.UnaryExpression): Node {
    if (operator !== "delete") return node("unary", operator, [visit(argument)]);
    // The optimizer could reduce the operand of `delete (0, a.b)` to a member.
    return isMember(argument)
      ? of("delete", argument)
      : parent("sequence", visit(argument), literal(true));
  }

  function convertExpression(source: es.AnyNode): Node | undefined {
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
      case "BinaryExpression":
        return node("binary", source.operator, [visit(source.left), visit(source.right)]);
      case "LogicalExpression":
        return node("logical", source.operator, [visit(source.left), visit(source.right)]);
      case "UnaryExpression":
        return convertUnary(source);
      case "UpdateExpression": {
        const { prefix, operator, argument } = source;
        return node("update", prefix ? `${operator}x` : `x${operator}`, [visit(argument)]);
      }
      case "ConditionalExpression":
        return of("conditional", source.test, source.consequent, source.alternate);
      case "SequenceExpression":
        return node("sequence", undefined, all(source.expressions));
      case "ChainExpression":
        return of("chain", source.expression);
      case "NewExpression":
        return node("new", undefined, all([source.callee, ...source.arguments]));
      case "AwaitExpression":
        return node("suspend", "await", [visit(source.argument)]);
      case "YieldExpression":
        return node("suspend", source.delegate ? "yield*" : "yield", [visit(source.argument)]);
      case "TemplateLiteral": {
        const parts = source.quasis.flatMap((quasi, at) => {
          const part = verbatim(quasi, quasi.value.raw);
          return at ? [visit(source.expressions[at - 1]), part] : part;
        });
        return node("template", undefined, parts);
      }
      case "TaggedTemplateExpression":
        return node("tagged", receiverFlag(source.tag), all([source.tag, source.quasi]));
      case "ArrayExpression":
      case "ArrayPattern":
        return node("array", undefined, all(source.elements));
      case "ObjectExpression":
      case "ObjectPattern":
        return node("object", undefined, all(source.properties));
      case "SpreadElement":
      case "RestElement":
        return of("spread", source.argument);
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
      // The parser has checked that these two are inside a method or class of the text.
      case "Super":
        return text("super");
      case "PrivateIdentifier":
        return text(`#${source.name}`);
      case "MetaProperty":
      case "ImportExpression":
        return source.type === "MetaProperty" && source.meta.name === "new"
          ? implicit(source, "new.target")
          : refuse(source, "`import` is not allowed, since the text is in no module");
    }
  }

  function convertStatement(source: es.AnyNode): Node {
    switch (source.type) {
      case "ExpressionStatement":
        return of("expression", source.expression);
      case "BlockStatement":
        return block(statements(source.body));
      case "EmptyStatement":
        return block([]);
      case "VariableDeclaration":
        if (source.kind === "await using" && !functions)
          refuse(source, "`await using` is allowed only in the text's own functions");
        return node("declare", source.kind, all(source.declarations));
      case "VariableDeclarator":
        return parent("declarator", visit(source.id), named(source.init));
      case "FunctionDeclaration":
        return parent("define", convertFunction(source));
      case "ClassDeclaration":
        return parent("define", convertClass(source));
      case "IfStatement":
        return of("if", source.test, source.consequent, source.alternate);
      case "ForStatement":
        return of("for", source.init, source.test, source.update, source.body);
      case "WhileStatement":
        return of("while", source.test, source.body);
      case "DoWhileStatement":
        return of("do", source.body, source.test);
      case "ForInStatement":
      case "ForOfStatement": {
        const word = source.type === "ForInStatement" ? "in" : source.await ? "await" : "of";
        return node("each", word, all([source.left, source.right, source.body]));
      }
      case "TryStatement": {
        const { handler } = source;
        return of("try", source.block, handler?.param, handler?.body, source.finalizer);
      }
      case "SwitchStatement":
        return node("switch", undefined, all([source.discriminant, ...source.cases]));
      case "SwitchCase":
        return node("case", undefined, [visit(source.test), ...statements(source.consequent)]);
      case "LabeledStatement":
        return parent("labeled", label(source.label), visit(source.body));
      case "BreakStatement":
        return parent("break", label(source.label));
      case "ContinueStatement":
        return parent("continue", label(source.label));
      case "ReturnStatement":
        return of("return", source.argument);
      case "ThrowStatement":
        return of("throw", source.argument);
      case "DebuggerStatement":
        return of("debugger");
      default:
        // A later version of the parser may know more syntax.
        return refuse(source, `A ${source.type} is not supported`);
    }
  }

  function visit(source: Child): Node {
    if (!source) return NONE;
    if (++nesting > MAX_NESTING) throw tooDeep(PLACE);
    const result = convertExpression(source) ?? convertStatement(source);
    nesting--;
    return result;
  }

  return { root: visit(root), spellings, sources };
}
