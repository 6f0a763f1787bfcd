/**
 * Makes a function, a class or an object literal as the original would, but over cells.
 *
 *     (x) => x + n      →      ($cell0) => (x) => x + $cell0.value
 *
 * It serves the closures that an exit rebuilds, and whatever cannot be specialized, such as a generator.
 */
import { MarkedFlag } from "../../tree/marked.ts";
import { memoize } from "../../tree/memo.ts";
import { chooseNames } from "../../tree/names.ts";
import {
  block,
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  literal,
  node,
  NONE,
  parent,
  type Node,
} from "../../tree/nodes.ts";
import type { Definition } from "../lower/instructions.ts";
import { call, member, withName } from "../residual/code.ts";
import { isInnerName, variableAt } from "../source/reach.ts";
import { isPrivateName } from "../source/unit.ts";
import { madeBy } from "../state/recipes.ts";
import { keepingLastMatch } from "./last-match.ts";
import { Source, textOfNode } from "./print.ts";

export type Maker = (...cells: unknown[]) => unknown;

/** The cells are named as globals are, so that no variable of the source can hide one. */
const CELL = "$cell";

interface Surroundings {
  /** Whether `this` and its like are those of the code around the definition. */
  readonly seesImplicit: boolean;
  readonly isSloppy: boolean;
  /** Innermost first. */
  readonly classes: readonly Node[];
}

function overCells({ unit, at: root, free, name, isSloppy }: Definition, source: Source): Node {
  const isPrivate = (at: Node | undefined): boolean => !!at && isPrivateName(unit.variables, at);

  function cellOf(at: Node | undefined, { seesImplicit }: Surroundings): Node | undefined {
    const variable = at && variableAt(at);
    const index = variable === undefined ? -1 : free.indexOf(variable);
    return index >= 0 && (variable! >= 0 || seesImplicit)
      ? node("global", CELL + index)
      : undefined;
  }

  function visitFunction(at: Node, outer: Surroundings): Node {
    const flags = flagsOf(at);
    const turnsStrict = outer.isSloppy && (flags & MarkedFlag.STRICT) !== 0;
    const seesImplicit = outer.seesImplicit && (flags & FunctionFlag.ARROW) !== 0;
    const inner = { ...outer, seesImplicit, isSloppy: outer.isSloppy && !turnsStrict };
    const [own, parameters, body] = at.children as [Node, Node, Node];
    const statements = body.children.map((child) => visit(child, inner));
    if (turnsStrict) statements.unshift(parent("expression", node("text", '"use strict"')));
    return node("function", flags, [own, visit(parameters, inner), block(statements)]);
  }

  function visit(at: Node, around: Surroundings): Node {
    const { kind, detail, children } = at;
    const [first, second] = children as [Node, Node];
    const copy = (child: Node): Node => visit(child, around);
    const cell = cellOf(at, around);
    if (cell) return member(cell, "value");
    const named =
      kind === "variable" && around.classes.find((one) => isInnerName(unit, one, indexOf(at)));
    if (named) return named.children[0]!;
    if (isPrivate(at)) return node("text", unit.variables[indexOf(at)]!.name);
    if (kind === "reference")
      return node("global", source.refer(unit.references[indexOf(at)]!.value));
    if (!children.length) return at.place ? node(kind, detail) : at;
    if (kind === "function") return visitFunction(at, around);
    if (kind === "initializer")
      return parent(kind, visit(first, { ...around, seesImplicit: false }));
    if (kind === "class") {
      const inner = { ...around, isSloppy: false, classes: [at, ...around.classes] };
      const [base, members] = children.slice(1).map((at) => visit(at, inner));
      const isKept = (at: Node) =>
        unit.definesFields || at.kind !== "field" || at.children[1] !== NONE;
      return node(kind, detail, [
        first,
        base!,
        { ...members!, children: members!.children.filter(isKept) },
      ]);
    }

    const nameIn = (at: Node | undefined) => (isPrivate(at) ? cellOf(at, around) : undefined);
    if (kind === "member" && nameIn(second))
      return member(call(member(nameIn(second)!, "of"), [copy(first)]), "value");
    if (kind === "binary" && nameIn(first))
      return call(member(nameIn(first)!, "read"), [copy(second), literal(true)]);
    const method =
      kind === "call" && flagsOf(at) & CallFlag.ON_RECEIVER && nameIn(first.children[1]);
    if (method) {
      const callee = call(member(method, "methodOf"), [copy(first.children[0]!)]);
      return call(callee, children.slice(1).map(copy));
    }
    // A function takes its name from a variable, but not from a member.
    const givesName = (kind === "assign" || kind === "default") && cellOf(first, around);
    if (givesName && isAnonymous(second) && /^(=|&&=|\|\|=|\?\?=|undefined)$/.test(`${detail}`))
      return node(kind, detail, [
        copy(first),
        withName(copy(second), unit.variables[indexOf(first)]!.name),
      ]);
    return node(kind, detail, children.map(copy));
  }

  const made = visit(root, { seesImplicit: true, isSloppy, classes: [] });
  const isMethod = unit.methods.has(root);
  return isMethod || (name && isAnonymous(root)) ? withName(made, name, isMethod) : made;
}

/** The text of the definition itself, over the names of its cells. */
export function textOfCopy(definition: Definition, source: Source): string {
  const root = overCells(definition, source);
  const { variables } = definition.unit;
  const { names } = chooseNames({ root, variables: [...variables], binders: [], isFixed: false });
  return textOfNode(root, (variable) => names[indexOf(variable)]!);
}

export const cellNamesOf = ({ free }: Definition): string[] => free.map((_, at) => CELL + at);

function compile(definition: Definition): Maker {
  const source = new Source();
  const text = `(${cellNamesOf(definition).join(", ")}) => (${textOfCopy(definition, source)})`;
  return source.evaluate(text, definition.isSloppy);
}

/** Nothing is compiled until it is called. */
export const lazyMakerOf = /*#__PURE__*/ memoize((definition: Definition): Maker => {
  let maker: Maker | undefined;
  const make: Maker = (...cells) =>
    (maker ??= keepingLastMatch(() => compile(definition)))(...cells);
  return madeBy({ kind: "maker", definition }, make);
});
