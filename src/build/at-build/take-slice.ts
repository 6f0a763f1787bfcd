/**
 * The backward slice of each call (Dwyer and Hatcliff, PEPM 1999): the declarations that its argument
 * depends on, and the statements that change them before the call.
 *
 *     const n = 3;                        // in the slice
 *     const log = openLog();              // not in it: only a bracket names `log`
 *     run.atBuild(bracket((x) => log($(power(bracket(x), n)))));
 *
 * A name that the slice leaves out is a gap. A gap in a bracket stays a reference. Any other is an
 * error, but only if the generator gets to it: a function may be passed around and never called.
 */
import * as t from "@babel/types";
import {
  ancestors,
  isModuleProvided,
  type Binding,
  type Reference,
  type Scope,
} from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, isField, isFunction, isLoop, unwrap } from "../../plugin/syntax/shapes.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";
import { placeOf } from "../../plugin/place.ts";
import { contains, endOf, stageStep, startOf, type Call, type Survey } from "./find-calls.ts";
import { declaredBy, findChanges, memberChain, runsAtOnce } from "./find-changes.ts";
import { runTimeBinding, runTimeGlobal } from "./run-time-values.ts";

/** A name in a piece that the piece does not bind. */
export interface Mention {
  readonly node: Node;
  readonly name: string;
  readonly binding: Binding | undefined;
  readonly piece: Piece;
  /** Whether a bracket persists it, so that the generator has no use for its value. */
  readonly isQuoted: boolean;
  /** Why a global has no value during the build. */
  readonly reason?: string;
}

export interface Piece {
  /** A call's argument, a declaration, or a statement that changes variables. */
  readonly node: Node;
  readonly scope: Scope;
  /** The variables that it declares or changes. */
  readonly subjects: Set<Binding>;
  /** The expressions in it that change them. */
  readonly changes: Set<Node>;
  readonly mentions: Mention[];
  /** The call that first needed it, and the mention by which it did. */
  readonly call: Call;
  readonly cause: Mention | undefined;
}

export interface Slice extends Survey {
  readonly pieces: ReadonlyMap<Node, Piece>;
  readonly evaluated: ReadonlySet<Binding>;
  /** Why each variable that is needed cannot be evaluated. */
  readonly unknown: ReadonlyMap<Binding, string>;
}

export const startsFunction = ({ kind, node }: Scope): boolean =>
  kind === "initializer" || (kind === "head" && isFunction(node));

const PRIMITIVE = /^(String|Numeric|Boolean|Null|BigInt)Literal$/;

const isLiteralConstant = ({ kind, declaration }: Binding): boolean =>
  kind === "const" &&
  declaration.type === "VariableDeclarator" &&
  PRIMITIVE.test(declaration.init ? unwrap(declaration.init).type : "");

export function takeSlice(survey: Survey, forced: ReadonlySet<Binding>): Slice {
  const { analysis, macros, calls, module } = survey;
  const pieces = new Map<Node, Piece>();
  const evaluated = new Set<Binding>();
  const unknown = new Map<Binding, string>();
  const callNodes = new Set<Node>(calls.map(({ node }) => node));

  function mention(piece: Piece, reference: Reference, level: number): void {
    const { node, name, binding, isWrite } = reference;
    if (binding?.kind === "label" || (binding && contains(piece.node, binding.scope.node))) return;
    if (binding || (level > 0 && (isModuleProvided(name) || name === "arguments"))) {
      if (level > 0 && isWrite) module.report(node, "persisted-assignment", name);
      // A later stage would store the marker in a template, out of reach.
      if (binding || level === 1)
        piece.mentions.push({ node, name, binding, piece, isQuoted: level === 1 });
    } else if (level <= 0) {
      const value = runTimeGlobal(reference, analysis);
      if (value) piece.mentions.push({ ...value, name, binding, piece, isQuoted: false });
    }
  }

  function scan(piece: Piece, node: Node, level: number): void {
    const reference = analysis.references.get(node);
    if (reference) mention(piece, reference, level);
    const macro = macros.get(node);
    forEachChild(node, (child, key) => {
      const isGenerator = macro && (key === "callee" || macro === "run.atBuild");
      // What an escape supplies to its plug, in a second argument, is still quoted.
      const step = isCall(node) && child === node.arguments[0] ? stageStep(macro) : 0;
      scan(piece, child, isGenerator ? 0 : level + step);
    });
  }

  function pieceOf(node: Node, scope: Scope, call: Call, cause?: Mention): Piece {
    let piece = pieces.get(node);
    if (!piece) {
      piece = { node, scope, call, cause, subjects: new Set(), changes: new Set(), mentions: [] };
      pieces.set(node, piece);
      scan(piece, node, 0);
    }
    return piece;
  }

  /** An import is a piece by itself, because its neighbours may not be needed. */
  function declarationsOf({ identifiers }: Binding): Node[] {
    return identifiers.map((identifier) => {
      for (const [parent] of ancestors(identifier, analysis))
        if (parent.type === "VariableDeclarator") return parent;
      return undefined as never;
    });
  }

  /** The declarator or statement, directly in the scope, that holds the node. */
  function unitOf(node: Node, scope: Scope): { unit: Node; isPostponed: boolean } | undefined {
    const path = [node];
    let level = 0;
    let isPostponed = false;
    for (const [parent, child] of ancestors(node, analysis)) {
      // The generator's own changes need no help, and a bracket's are the residual code's.
      if (callNodes.has(parent) || (isPostponed && pieces.has(child))) return undefined;
      if (parent === scope.node) break;
      level += stageStep(macros.get(parent));
      isPostponed ||= isField(parent) || (isFunction(parent) && !runsAtOnce(parent, analysis));
      path.push(parent);
    }
    const unit = path.findLast(
      ({ type }) => !/^(Export|VariableDeclaration|SwitchCase)/.test(type),
    );
    return level > 0 ? undefined : { unit: unit ?? path.at(-1)!, isPostponed };
  }

  function sliceCall(call: Call): void {
    const visited = new Set<Piece>();
    const needed = new Map<Binding, Mention>();
    const queue = [pieceOf(call.argument, call.scope, call)];

    function isInFunction(home: Scope): boolean {
      for (let scope = call.scope; scope !== home && scope.parent; scope = scope.parent)
        if (startsFunction(scope)) return true;
      return false;
    }

    function include(node: Node, binding: Binding, cause: Mention): Piece {
      const piece = pieceOf(node, binding.scope, call, cause);
      piece.subjects.add(binding);
      queue.push(piece);
      return piece;
    }

    function need(cause: Mention): void {
      const { binding, isQuoted } = cause;
      if (!binding || needed.has(binding)) return;
      if (isQuoted && !forced.has(binding) && !isLiteralConstant(binding)) return;
      const reason = runTimeBinding(binding, analysis);
      if (reason) return void unknown.set(binding, reason);
      needed.set(binding, cause);
      evaluated.add(binding);
      const isRedeclared = binding.kind === "var" && binding.identifiers.length > 1;
      for (const node of isRedeclared ? declarationsOf(binding) : [binding.declaration])
        include(node, binding, cause);
    }

    /** `node` makes the change, or names a function that does; then `isCertain` if it calls it. */
    function follow(binding: Binding, node: Node, isCertain: boolean, seen: Set<Node>): void {
      const found = !seen.has(node) && unitOf(node, binding.scope);
      if (!found) return;
      seen.add(node);
      const { unit, isPostponed } = found;
      const canFollow = isInFunction(binding.scope);
      const giveUp = (): void =>
        void unknown.set(binding, `may be changed at run time, at ${placeOf(node, module.path)}`);
      const holdsCall = contains(unit, call.node);
      const isNamed = unit.type === "VariableDeclarator" || t.isDeclaration(unit as t.Node);
      if (isPostponed && isNamed && !holdsCall) {
        if (canFollow && isExported(unit, survey)) giveUp();
        for (const { node: use } of declaredBy(unit, analysis).flatMap((it) => it.references)) {
          const [chain, parent] = memberChain(use, analysis);
          const isCalled = isCall(parent) && parent.callee === chain;
          follow(binding, isCalled ? parent : use, isCalled || runsAtOnce(chain, analysis), seen);
        }
      } else if (endOf(unit) <= startOf(call.node) && isCertain && !isPostponed) {
        if (!pieces.has(unit) || pieces.get(unit)!.changes.size)
          include(unit, binding, needed.get(binding)!).changes.add(node);
        else include(unit, binding, needed.get(binding)!);
      } else if (canFollow || startOf(node) < startOf(call.node) || (holdsCall && isRepeated())) {
        giveUp();
      }
    }

    const isRepeated = (): boolean =>
      [...ancestors(call.node, analysis)].some(([parent]) => isLoop(parent));

    // Changes come last, because those in the slice's own functions do not count.
    const unchecked = needed.keys();
    for (let checked = 0; queue.length || checked < needed.size;) {
      const piece = queue.pop();
      if (!piece) {
        const binding = unchecked.next().value!;
        checked++;
        for (const node of findChanges(binding, analysis)) follow(binding, node, true, new Set());
      } else if (!visited.has(piece)) {
        visited.add(piece);
        piece.mentions.forEach(need);
      }
    }
  }

  calls.forEach(sliceCall);
  for (const binding of unknown.keys()) evaluated.delete(binding);
  return { ...survey, pieces, evaluated, unknown };
}

export function isExported(declaration: Node, { analysis: { parents } }: Survey): boolean {
  const isDeclarator = declaration.type === "VariableDeclarator";
  return parents
    .get(isDeclarator ? parents.get(declaration)! : declaration)!
    .type.startsWith("Export");
}
