/**
 * Lets each marked function answer for itself. Its first statement hands over its tree and its variables,
 * but only while the specializer asks; see `tree/marked.ts`.
 *
 *     (x) => x + n   →   (x) => typeof ASK === "function" ? ASK(tree, 0, () => ({ 1: () => n }), x) : x + n
 *
 * So making a function costs nothing more, and nothing outside it names it. A bundler drops it as before,
 * Node finds the same exports, and its text still runs in a worker, where nobody asks.
 */
import * as t from "@babel/types";
import { ASK, SETTER } from "../../tree/marked.ts";
import type { Binding, ScopeAnalysis } from "../syntax/bindings.ts";
import {
  arrow,
  block,
  call,
  expressionStatement,
  holdsFunction,
  oneLine,
  pure,
  unseenByCoverage,
} from "../syntax/build.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import type { Node } from "../syntax/nodes.ts";
import { isField, isFunction, isMember } from "../syntax/shapes.ts";
import { clone } from "../syntax/walk.ts";
import type { Capture, Recording } from "./record.ts";
import { isClass, isShortLived, mustKeepText } from "./select.ts";

/** The analysis and the recording are of a copy of the file, without its types. */
export interface Answering {
  readonly analysis: ScopeAnalysis;
  readonly fresh: Fresh;
  /** Whether a variable keeps its first value. */
  readonly isFixed: (binding: Binding) => boolean;
  /** The variables that each function, or each pair of braces, declares. */
  readonly declaredBy: (node: Node) => ReadonlyMap<string, Binding> | undefined;
  /** A node that came from a `define` has none. */
  readonly originalOf: <N extends Node>(copy: N) => N | undefined;
}

type Entry = readonly [key: string, accessor: Node, name: string | undefined];

const isAsked = (): t.Expression => holdsFunction(t.identifier(ASK));

function firstNameOf(source: Node): string | undefined {
  if (isMember(source)) return firstNameOf(source.object);
  if (source.type === "UnaryExpression") return firstNameOf(source.argument);
  return source.type === "Identifier" ? source.name : undefined;
}

function accessorsOf(
  key: string,
  { source, isWritten, isCalled }: Capture,
  { analysis, fresh }: Answering,
): Entry[] {
  const [object, value] = [() => fresh("object"), () => fresh("value")];
  const name = (): t.Expression => t.removeComments(clone(source) as t.Expression);
  const isPrivate = source.type === "PrivateName";
  const place = (): t.Expression => (isPrivate ? t.memberExpression(object(), name()) : name());
  const owner = (): t.Identifier[] => (isPrivate ? [object()] : []);
  // With a second operand, a private name's getter tests for it.
  const getter = isPrivate
    ? arrow(
        [object(), value()],
        t.conditionalExpression(value(), t.binaryExpression("in", name(), object()), place()),
      )
    : arrow([], name());
  // TypeScript and bundlers refuse a file that assigns a private method, even in dead code.
  const isSet =
    isWritten &&
    analysis.references.get(source)?.binding?.declaration.type !== "ClassPrivateMethod";
  const second = isCalled
    ? arrow([t.restElement(value())], call(name(), t.spreadElement(value())))
    : isSet &&
      arrow([...owner(), value()], t.assignmentExpression("=", place() as t.LVal, value()));
  const first = firstNameOf(source);
  return second
    ? [
        [key, getter, first],
        [key + SETTER, second, first],
      ]
    : [[key, getter, first]];
}

/** A method that uses `super` needs its object, which it can reach only by a name. */
function homeOf(method: t.Function, { analysis, isFixed, declaredBy }: Answering): Entry[] {
  const { parents, declarations } = analysis;
  if (!declaredBy(method)?.get("super")?.references.length) return [];
  const holder = parents.get(method)!;
  const owner = holder.type === "ClassBody" ? parents.get(holder)! : holder;
  const declarator = parents.get(owner)!;
  const variable = declarator.type === "VariableDeclarator" && declarations.get(declarator.id);
  const name =
    (isClass(owner) && owner.id?.name) || (variable && isFixed(variable) && variable.name);
  // A decorator may put another class in its place.
  if (!name || (isClass(owner) && owner.decorators?.length)) return [];
  const isOnPrototype = isClass(owner) && !(method as t.ClassMethod).static;
  const home = isOnPrototype
    ? t.memberExpression(t.identifier(name), t.identifier("prototype"))
    : t.identifier(name);
  return [["super", arrow([], home), name]];
}

export function addAnswers(
  { indexes, captures }: Recording,
  tree: () => t.Identifier,
  answering: Answering,
): void {
  const { analysis, declaredBy, fresh, originalOf } = answering;
  const entriesOf = (user: Node): Entry[] =>
    [...(captures.get(user) ?? [])].flatMap(([key, capture]) =>
      accessorsOf(key, capture, answering),
    );

  /** It will stand in `site`, if that is a function, whose own names may hide some of the variables. */
  function answer(definition: Node, entries: readonly Entry[], site?: t.Function): t.Expression {
    const isHidden = (name: string | undefined): boolean =>
      Boolean(
        site &&
        name &&
        name !== "arguments" &&
        [site, site.body].some((node) => declaredBy(node)?.has(name)),
      );
    const table = new Map(
      entries.filter(([, , name]) => !isHidden(name)).map(([key, accessor]) => [key, accessor]),
    );
    const properties = Array.from(table, ([key, accessor]) =>
      t.objectProperty(
        /^\d+$/.test(key) ? t.numericLiteral(Number(key)) : t.stringLiteral(key),
        accessor as t.Expression,
      ),
    );
    const index = indexes.get(definition)!;
    const parameters = isFunction(definition) ? definition.params : [];
    const end = parameters.findIndex(({ type }) => type !== "Identifier");
    const asking = call(
      t.identifier(ASK),
      tree(),
      index === indexes.size - 1 ? tree() : t.numericLiteral(index),
      table.size ? arrow([], t.objectExpression(properties)) : t.numericLiteral(0),
      ...parameters
        .slice(0, end < 0 ? undefined : end)
        .map((each) => t.identifier((each as t.Identifier).name)),
    );
    // Rollup drops an unused call of a function only if nothing in that function has an effect.
    return oneLine(pure(asking));
  }

  const firstStatement = (asking: t.Expression): t.Statement =>
    unseenByCoverage(oneLine(t.ifStatement(isAsked(), t.returnStatement(asking))));

  function answerIn(fn: t.Function, asking: t.Expression): void {
    if (fn.body.type === "BlockStatement") fn.body.body.unshift(firstStatement(asking));
    else fn.body = t.conditionalExpression(isAsked(), asking, fn.body);
  }

  /** It answers in the first code that `new` runs. */
  function answerInClass(copy: t.Class, original: t.Class): void {
    const members = copy.body.body;
    if (
      members.some(
        (member) =>
          member.type === "ClassAccessorProperty" ||
          ("decorators" in member && member.decorators?.length),
      )
    )
      return;
    const fields = members.filter(
      (member) => isField(member) && !member.static,
    ) as t.ClassProperty[];
    const constructor = members.find((member) =>
      t.isClassMethod(member, { kind: "constructor" }),
    ) as t.ClassMethod | undefined;
    // Only a computed key can use the `this` or `arguments` around the class.
    const entries = [...fields, ...(constructor ? [constructor] : [])]
      .flatMap(entriesOf)
      .filter(([key]) => /^\d/.test(key));
    const running = fields.find(
      ({ value }) => value && !isFunction(value) && !isPlainLiteral(value),
    );
    if (running && !copy.superClass) {
      const field = originalOf(running)!;
      // In a condition, it would no longer be named after its field.
      if (running.value!.type !== "ClassExpression")
        field.value = t.conditionalExpression(isAsked(), answer(copy, entries), field.value!);
    } else if (constructor) answerIn(originalOf(constructor)!, answer(copy, entries, constructor));
    else {
      const forward = expressionStatement(call(t.super(), t.spreadElement(fresh("value"))));
      const body = block([
        firstStatement(answer(copy, entries)),
        ...(copy.superClass ? [forward] : []),
      ]);
      const parameters = copy.superClass ? [t.restElement(fresh("value"))] : [];
      // As the first member, it can be found in the text of the class without a parser.
      original.body.body.unshift(
        t.classMethod("constructor", t.identifier("constructor"), parameters, body),
      );
    }
  }

  for (const copy of indexes.keys()) {
    const original = originalOf(copy);
    if (!original || mustKeepText(copy, analysis)) continue;
    if (isClass(copy)) answerInClass(copy, original as t.Class);
    else if (
      isFunction(copy) &&
      !t.isClassMethod(copy, { kind: "constructor" }) &&
      !isShortLived(copy, analysis)
    )
      answerIn(
        original as t.Function,
        answer(copy, [...entriesOf(copy), ...homeOf(copy, answering)], copy),
      );
  }
}

const isPlainLiteral = ({ type }: Node): boolean =>
  /^(String|Numeric|Boolean|Null)Literal$/.test(type);
