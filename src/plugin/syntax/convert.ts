/** Turns a Babel tree without types into the tree of `tree/nodes.ts`. */
import type * as t from "@babel/types";
import { literal as literalText } from "../../runtime/literal.ts";
import { functionFlags, named, receiverFlag, sharedSyntax, text } from "../../tree/convert.ts";
import {
  block,
  CallFlag,
  literal,
  node,
  NONE,
  parent,
  type Kind,
  type Node,
} from "../../tree/nodes.ts";
import { BRACES, type Spellings } from "../../tree/print.ts";
import { widen, type Node as Source } from "./nodes.ts";
import { isMember } from "./shapes.ts";

type Child = Source | null | undefined;
type Member = t.ObjectMember | t.ClassMethod | t.ClassPrivateMethod | t.ClassProperty;

/** Another plugin may have made the node, or changed its value. */
const rawText = ({ extra, value }: t.NumericLiteral | t.DirectiveLiteral): string =>
  extra?.rawValue === value ? (extra.raw as string) : literalText(value)!;

/** The syntax that each node was made from. */
export type Origins = Map<Node, Source>;

/** For a tool, such as the playground: a stored tree does not say where its expressions are. */
export interface TreeObserver {
  readonly origins: Origins;
  /** Gets each bracket's tree with its place, and a marked definition's with its stored text. */
  readonly onTree: (name: string, root: Node) => void;
}

/** What differs between converting a bracket and converting marked functions. */
export interface Reading {
  /** The line that counts as 1. Without it, nodes get no place. */
  readonly firstLine: number | undefined;
  /** Is filled, if it is given. */
  readonly origins: Origins | undefined;
  /** The node for a hole or the like, which takes the place of the usual one. */
  special(source: Source, visit: (child: Source) => Node): Node | undefined;
  /** The index and spelling of the variable that an identifier names, unless that is a global. */
  variable(source: t.Identifier): readonly [index: number, spelling: string | number] | undefined;
  /** The position of a slot that opens or closes a site, or that is an alias of `this`. */
  slotAt?(source: Source, isLast: boolean): number | undefined;
  /** Sees each function and class, once it is converted. */
  defined?(source: t.Function | t.Class, at: Node): void;
}

export function convertSyntax(
  root: Source,
  reading: Reading,
): { root: Node; spellings: Spellings } {
  const { firstLine } = reading;
  const spellings = new Map<Node, string | number>();
  const spelled = (at: Node, spelling: string | number): Node => (spellings.set(at, spelling), at);
  const defined = (source: t.Function | t.Class, at: Node): Node => (
    reading.defined?.(source, at),
    at
  );

  const all = (sources: readonly Child[]): Node[] => sources.map(visit);
  const of = (kind: Kind, ...sources: Child[]): Node => node(kind, undefined, all(sources));
  const convertShared = sharedSyntax(visit);

  function placed(at: Node, source: Source): Node {
    const { loc } = source;
    reading.origins?.set(at, source);
    if (loc && firstLine && loc.start.line >= firstLine) {
      at.line = loc.start.line - firstLine + 1;
      at.column = loc.start.column + 1;
    }
    return at;
  }

  function functionBody(body: Source): Node {
    if (body.type === "BlockStatement") return spelled(visit(body), BRACES);
    if (body.type !== "ConciseSite") return block([placed(of("return", body), body)]);
    const site = node("splice", reading.slotAt!(body, false));
    const result = placed(of("return", body.expression), body.expression);
    return block([site, spelled(result, reading.slotAt!(body, true)!)]);
  }

  function convertFunction(source: t.Function): Node {
    const flags = functionFlags(source);
    const name = visit("id" in source ? source.id : null);
    const parameters = node("list", undefined, all(source.params));
    return defined(source, node("function", flags, [name, parameters, functionBody(source.body)]));
  }

  function convertClass(source: t.Class): Node {
    const head = all([source.id, source.superClass]);
    return defined(
      source,
      node("class", 0, [...head, node("members", undefined, all(source.body.body))]),
    );
  }

  function convertKey(member: Member): Node {
    const { key, computed } = member;
    if (computed || key.type === "PrivateName") return visit(key);
    if (key.type === "StringLiteral") return node("key", JSON.stringify(key.value));
    if (key.type === "NumericLiteral") return spelled(node("key", String(key.value)), rawText(key));
    if (key.type === "BigIntLiteral") return node("key", `${key.value}n`);
    const { name } = key as t.Identifier;
    // Only `__proto__: value` sets a prototype.
    return name === "__proto__" && "shorthand" in member && member.shorthand
      ? literal(name)
      : node("key", name);
  }

  function convertMember(member: Member): Node {
    const hole = widen(member.key);
    if (hole.type === "Escape" && hole.isMembers) return visit(hole);
    const key = convertKey(member);
    if (member.type === "ObjectProperty")
      return node("property", "", [key, named(visit(member.value))]);
    const words = "static" in member && member.static ? ["static"] : [];
    if (!("params" in member)) {
      const value = member.value ? parent("initializer", named(visit(member.value))) : NONE;
      return node("field", words.join(" "), [key, value]);
    }
    if (member.kind === "get" || member.kind === "set") words.push(member.kind);
    return node("method", words.join(" "), [key, convertFunction(member)]);
  }

  /** A link of an optional chain continues the chain of its object or callee. */
  function convertLink(source: Source): Node {
    const inner = (head: Source): Node =>
      source.type.startsWith("Optional") && head.type.startsWith("Optional")
        ? convertLink(head)
        : visit(head);
    const optional = "optional" in source && source.optional ? CallFlag.OPTIONAL : 0;
    if (isMember(source)) {
      const { object, property, computed } = source;
      const head = inner(object);
      if (computed || property.type !== "Identifier")
        return node("member", optional, [head, visit(property)]);
      const name = spelled(literal(property.name), property.name);
      return node("member", optional, [head, placed(name, property)]);
    }
    const { callee, arguments: args } = source as t.CallExpression;
    return node("call", optional | receiverFlag(callee), [inner(callee), ...all(args)]);
  }

  function convertOwn(source: Source): Node | undefined {
    switch (source.type) {
      case "Identifier": {
        const variable = reading.variable(source);
        if (!variable) return node(source.name === "arguments" ? "text" : "global", source.name);
        return spelled(node("variable", variable[0]), variable[1]);
      }
      case "StringLiteral":
        return spelled(literal(source.value), JSON.stringify(source.value));
      case "NumericLiteral":
        return spelled(literal(source.value), rawText(source));
      case "BooleanLiteral":
        return literal(source.value);
      case "NullLiteral":
        return literal(null);
      case "BigIntLiteral":
        return literal(BigInt(source.value));
      case "RegExpLiteral":
        return text(`/${source.pattern}/${source.flags}`);
      case "ThisExpression":
        return text("this");
      case "MetaProperty":
        return text(`${source.meta.name}.${source.property.name}`);
      case "PrivateName":
        return text(`#${source.id.name}`);
      case "AssignmentPattern":
        return parent("default", visit(source.left), named(visit(source.right)));
      case "ObjectProperty":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
      case "ClassProperty":
      case "ClassPrivateProperty":
        return convertMember(source as Member);
      case "StaticBlock":
        return parent("initializer", block(all(source.body)));
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return convertFunction(source);
      case "ClassExpression":
        return convertClass(source);
      case "AssignmentExpression":
        return node("assign", source.operator, [visit(source.left), named(visit(source.right))]);
      case "MemberExpression":
      case "CallExpression":
        return convertLink(source);
      case "OptionalMemberExpression":
      case "OptionalCallExpression":
        return parent("chain", convertLink(source));
      case "BlockStatement":
        return block(all([...source.directives, ...source.body]));
      case "Directive":
        return spelled(block([]), `${rawText(source.value)};`);
      case "EmptyStatement":
        return spelled(block([]), ";");
      case "VariableDeclaration": {
        const declared = node("declare", source.kind, all(source.declarations));
        const alias = reading.slotAt?.(source, true);
        return alias === undefined ? declared : spelled(declared, alias);
      }
      case "FunctionDeclaration":
        return parent("define", convertFunction(source));
      case "ClassDeclaration":
        return parent("define", convertClass(source));
      case "SwitchCase":
        return node("case", undefined, all([source.test, ...source.consequent]));
      case "LabeledStatement":
        return of("labeled", source.label, source.body);
      case "BreakStatement":
        return of("break", source.label);
      case "ContinueStatement":
        return of("continue", source.label);
    }
  }

  function visit(source: Child): Node {
    if (!source) return NONE;
    const at =
      reading.special(source, visit) ?? convertOwn(source) ?? convertShared(source as t.Node);
    if (!at) throw new TypeError(`staged-js cannot quote a ${source.type}`);
    return placed(at, source);
  }

  return { root: visit(root), spellings };
}
