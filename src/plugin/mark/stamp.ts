/**
 * Makes each marked function carry its description, from the moment that it is made. The function's
 * own text stays as it is, so calling it costs what it did.
 *
 *     (x) => x + n   →   mark((x) => x + n, () => [unit, 0, { 1: () => n }, {}])
 */
import * as t from "@babel/types";
import type { ScopeAnalysis } from "../syntax/bindings.ts";
import { arrow, call, expressionStatement, pure } from "../syntax/build.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction, keyOf, statementsOf } from "../syntax/shapes.ts";
import { become, clone, walk } from "../syntax/walk.ts";
import type { Helpers } from "./helpers.ts";
import type { Capture, Recording } from "./record.ts";
import { arrayMethodOf, isClass, isShortLived } from "./select.ts";

/** The analysis and the recording are of a copy of the file, without its types. */
export interface Stamping extends Recording {
  readonly analysis: ScopeAnalysis;
  readonly helpers: Helpers;
  readonly fresh: Fresh;
  originalOf<N extends Node>(copy: N): N;
}

type Keyed = t.ObjectMember | t.ClassMethod | t.ClassProperty;

const assign = (target: Node, value: Node): t.Expression =>
  t.assignmentExpression("=", target as t.LVal, value as t.Expression);

function accessors({ source }: Capture, fresh: Fresh): [getter: Node, setter: () => Node] {
  const [object, value] = [() => fresh("object"), () => fresh("value")];
  const name = (): t.Expression => t.removeComments(clone(source) as t.Expression);
  if (source.type !== "PrivateName")
    return [arrow([], name()), () => arrow([value()], assign(name(), value()))];
  const member = (): Node => t.memberExpression(object(), name());
  // With a second operand, the getter tests for the name.
  const getter = t.conditionalExpression(
    value(),
    t.binaryExpression("in", name(), object()),
    member() as t.Expression,
  );
  return [
    arrow([object(), value()], getter),
    () => arrow([object(), value()], assign(member(), value())),
  ];
}

/** TypeScript and bundlers refuse a file that assigns a private method, even in dead code. */
function canSet({ source, isWritten }: Capture, { references }: ScopeAnalysis): boolean {
  const declaration = references.get(source)?.binding?.declaration;
  return isWritten && declaration?.type !== "ClassPrivateMethod";
}

function describe(owner: Node, stamping: Stamping, users = [owner]): Node {
  const { captures, indexes, helpers, fresh, analysis } = stamping;
  const getters = new Map<string, Node>();
  const setters = new Map<string, Node>();
  for (const [key, capture] of users.flatMap((user) => [...(captures.get(user) ?? [])])) {
    const [getter, setter] = accessors(capture, fresh);
    getters.set(key, getter);
    if (canSet(capture, analysis)) setters.set(key, setter());
  }
  const tables = [getters, setters].map((table) =>
    t.objectExpression(
      Array.from(table, ([key, value]) =>
        t.objectProperty(t.stringLiteral(key), value as t.Expression),
      ),
    ),
  );
  const index = t.numericLiteral(indexes.get(owner) ?? 0);
  const description = arrow([], t.arrayExpression([helpers.name("unit"), index, ...tables]));
  return t.addComment(description, "leading", " istanbul ignore next ");
}

/** An expression that gives the member's key again. A computed one is kept in a variable. */
function repeatKey(copy: Keyed, { originalOf, helpers }: Stamping): t.Expression {
  const member = originalOf(copy);
  const { key } = member;
  if (!member.computed)
    return key.type === "Identifier" ? t.stringLiteral(key.name) : clone(key as t.Expression);
  const kept = helpers.newKey();
  member.key = assign(kept, call(helpers.name("toKey"), key));
  return { ...kept };
}

/** The name that an anonymous function takes from its place, which a call around it would hide. */
function inferredName(copy: Node, stamping: Stamping): t.Expression | undefined {
  const parent = stamping.analysis.parents.get(copy)!;
  if ("id" in copy && copy.id) return undefined;
  const nameOf = (target: Node): t.Expression | undefined =>
    target.type === "Identifier" && !target.extra?.parenthesized
      ? t.stringLiteral(target.name)
      : undefined;
  switch (parent.type) {
    case "VariableDeclarator":
      return nameOf(parent.id);
    case "AssignmentPattern":
    case "AssignmentExpression":
      return nameOf(parent.left);
    case "ExportDefaultDeclaration":
      return t.stringLiteral("default");
    case "ClassPrivateProperty":
      return t.stringLiteral(`#${parent.key.id.name}`);
    case "ClassProperty":
    case "ObjectProperty": {
      const setsPrototype =
        parent.type === "ObjectProperty" && !parent.computed && keyOf(parent.key) === "__proto__";
      return parent.value === copy && !setsPrototype ? repeatKey(parent, stamping) : undefined;
    }
  }
}

/** `{ f: () => {} }.f`, or the same with a method. */
function takeFrom(member: t.ObjectMember, key: t.Expression): t.Expression {
  const isPlain = key.type === "StringLiteral" && key.value !== "__proto__";
  const holder = t.objectExpression([
    { ...member, key: clone(key), computed: !isPlain } as t.ObjectMember,
  ]);
  return t.memberExpression(holder, key, true);
}

/** A copy to wrap, whose comments stay with the node. */
export const bare = <N extends t.Node>(node: N): N => t.removeComments({ ...node });

/** Bundlers may drop it, if nothing uses the function. */
const stamped = (target: Node, copy: Node, stamping: Stamping): t.CallExpression =>
  pure(call(stamping.helpers.name("mark"), target, describe(copy, stamping)));

function stampExpression(copy: t.Function, stamping: Stamping): Node {
  const { analysis, helpers, originalOf } = stamping;
  const name = inferredName(copy, stamping);
  const made = bare(originalOf(copy)) as t.Expression;
  if (copy.type === "FunctionDeclaration") made.type = "FunctionExpression";
  const target = name ? takeFrom(t.objectProperty(name, made, true), name) : made;
  const method = arrayMethodOf(copy, analysis);
  if (!method) return stamped(target, copy, stamping);
  const { object } = method;
  const isVariable = object.type === "Identifier" && analysis.references.get(object)?.binding;
  if (!isVariable)
    originalOf(method).object = assign(helpers.name("receiver"), originalOf(method).object);
  const receiver = isVariable ? t.identifier(object.name) : helpers.name("receiver");
  return call(helpers.name("markCallback"), target, describe(copy, stamping), receiver);
}

/** A declared function exists from the start of its block. */
function stampDeclaration(copy: t.FunctionDeclaration, stamping: Stamping): void {
  const { analysis, helpers, originalOf } = stamping;
  const { declarations, parents } = analysis;
  const twins = declarations.get(copy.id!)!.identifiers;
  const holder = parents.get(copy)!;
  const container = holder.type.startsWith("Export") ? parents.get(holder)! : holder;
  const list = (node: Node): Node[] | undefined =>
    node.type === "Program" || node.type === "TSModuleBlock" ? node.body : statementsOf(node);
  const isReplaced =
    twins.length > 1 &&
    list(container)?.findLast(
      (other) =>
        t.isFunctionDeclaration(other as t.Node) &&
        (other as t.FunctionDeclaration).id!.name === copy.id!.name,
    ) !== copy;
  // An earlier case may have put another function in the variable.
  const mayBeOther =
    container.type === "SwitchCase" &&
    declarations.get(copy.id!)!.references.some(({ isWrite }) => isWrite);
  if (isReplaced || mayBeOther) return;
  const stamp = call(helpers.name("mark"), t.identifier(copy.id!.name), describe(copy, stamping));
  list(originalOf(container))?.unshift(expressionStatement(stamp));
}

/** `[key, "value", index, isOnPrototype]` for each method, the last one first. */
function memberList(members: (t.ObjectMethod | t.ClassMethod)[], stamping: Stamping): Node {
  const entries = members.map((member) =>
    t.arrayExpression([
      repeatKey(member, stamping),
      t.stringLiteral(member.kind === "method" ? "value" : member.kind),
      t.numericLiteral(stamping.indexes.get(member)!),
      t.booleanLiteral(member.type === "ClassMethod" && !member.static),
    ]),
  );
  return t.arrayExpression(entries.reverse());
}

function stampClass(copy: t.Class, stamping: Stamping): void {
  const { helpers, originalOf, indexes } = stamping;
  const members = copy.body.body;
  // A decorator may put another function in a method's place.
  if (members.some((member) => "decorators" in member && member.decorators?.length)) return;
  const methods = members.filter(
    (member): member is t.ClassMethod =>
      member.type === "ClassMethod" && member.kind !== "constructor" && indexes.has(member),
  );
  const description = stamping.fresh("describe");
  const statements = [
    t.variableDeclaration("const", [
      t.variableDeclarator(description, describe(copy, stamping) as t.Expression),
    ]),
    expressionStatement(call(helpers.name("mark"), t.thisExpression(), { ...description })),
    expressionStatement(
      call(
        helpers.name("markMembers"),
        t.thisExpression(),
        { ...description },
        memberList(methods, stamping),
      ),
    ),
  ];
  originalOf(copy).body.body.unshift(t.staticBlock(statements));
}

/** A store to an early object stays in the code, so its setters need no stamp. Of two getters the later wins. */
function stampGetters(
  copy: t.ObjectExpression,
  accessors: t.ObjectMethod[],
  stamping: Stamping,
): void {
  const original = stamping.originalOf(copy);
  const getters = accessors.filter(({ kind }) => kind === "get");
  const keys = getters.map((getter) => repeatKey(getter, stamping));
  const stamp = (object: Node, getter: Node, at: number): Node =>
    call(stamping.helpers.name("markGetter"), object, keys[at]!, describe(getter, stamping));
  if (getters.length) become(original, getters.reduceRight(stamp, bare(original) as Node));
}

/** A plain method becomes a property. Accessors, and methods that use `super`, must stay in place. */
function stampObject(copy: t.ObjectExpression, superUsers: Set<Node>, stamping: Stamping): void {
  const { helpers, originalOf, indexes } = stamping;
  const inPlace: t.ObjectMethod[] = [];
  copy.properties.forEach((member, at) => {
    if (member.type !== "ObjectMethod" || !indexes.has(member)) return;
    const name = keyOf(member.key, member.computed);
    const mayReplace = (later: (typeof copy.properties)[number]): boolean =>
      later.type === "SpreadElement" ||
      !name ||
      (keyOf(later.key, later.computed) ?? name) === name;
    if (member.kind !== "method") inPlace.push(member);
    else if (superUsers.has(member) || name === "__proto__") {
      if (!copy.properties.slice(at + 1).some(mayReplace)) inPlace.push(member);
    } else {
      const key = repeatKey(member, stamping);
      const original = originalOf(member);
      const stamp = stamped(takeFrom(bare(original), key), member, stamping);
      become(original, t.objectProperty(original.key, stamp, original.computed));
    }
  });
  if (!inPlace.length) return;
  if (!inPlace.some((member) => member.kind === "method" || superUsers.has(member)))
    return stampGetters(copy, inPlace, stamping);
  const members = memberList(inPlace, stamping);
  const original = originalOf(copy);
  become(
    original,
    call(helpers.name("markMembers"), bare(original), describe(copy, stamping, inPlace), members),
  );
}

/** What `f.bind(…)` gives is stamped with its parts. */
export function stampBinds(statements: readonly Node[], { helpers, originalOf }: Stamping): void {
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return;
      const { object, property, computed } = node.callee;
      if (object.type === "Super" || keyOf(property, computed) !== "bind") return;
      const member = originalOf(node.callee);
      member.object = call(helpers.name("binding"), member.object);
    });
  }
}

export function stampAll(stamping: Stamping): void {
  const { analysis, indexes, originalOf } = stamping;
  const { parents, references } = analysis;
  const superUsers = new Set<Node>();
  for (const { name, binding } of references.values())
    if (name === "super" && binding) superUsers.add(binding.declaration);
  const objects = new Set<t.ObjectExpression>();

  for (const copy of indexes.keys()) {
    const parent = parents.get(copy)!;
    // By the time that an instance is made, the variable may hold the key of another class.
    const isComputedField = parent.type === "ClassProperty" && parent.computed;
    if (isClass(copy)) stampClass(copy, stamping);
    else if (copy.type === "ObjectMethod") objects.add(parent as t.ObjectExpression);
    else if (!isFunction(copy) || parent.type === "ClassBody" || isComputedField) continue;
    else if (isShortLived(copy, analysis)) continue;
    else if (copy.type === "FunctionDeclaration" && copy.id) stampDeclaration(copy, stamping);
    else {
      const stamp = stampExpression(copy, stamping);
      become(originalOf(copy), stamp);
      t.inheritLeadingComments(originalOf(copy), stamp as t.Node);
    }
  }
  for (const object of objects) stampObject(object, superUsers, stamping);
}
