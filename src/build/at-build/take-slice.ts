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
import {
  ancestors,
  isModuleProvided,
  type Binding,
  type Reference,
  type Scope,
} from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, unwrap } from "../../plugin/syntax/shapes.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";
import { placeOf } from "../../plugin/place.ts";
import { stageStep, type Call, type Survey } from "./find-calls.ts";
import { findChanges } from "./find-changes.ts";
import { runTimeBinding, runTimeGlobal } from "./run-time-values.ts";
import { contains } from "./syntax.ts";
import { timeChanges } from "./time-changes.ts";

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

  /** A `var` may have several. */
  const declarationsOf = ({ kind, identifiers, declaration }: Binding): Node[] =>
    kind !== "var"
      ? [declaration]
      : identifiers.map(
          (name) =>
            [...ancestors(name, analysis)].find(([{ type }]) => type === "VariableDeclarator")![0],
        );

  const changes = new Map<Binding, Node[]>();

  function changesOf(binding: Binding): Node[] {
    if (!changes.has(binding)) changes.set(binding, findChanges(binding, analysis));
    return changes.get(binding)!;
  }

  function sliceCall(call: Call): void {
    const taken = new Set<Node>();
    const needed = new Map<Binding, Mention>();

    function take(first: Piece): void {
      const queue = [first];
      for (const { node, mentions } of queue) {
        if (taken.has(node)) continue;
        taken.add(node);
        for (const cause of mentions) queue.push(...need(cause));
      }
    }

    function pieceFor(binding: Binding, node: Node): Piece {
      const piece = pieceOf(node, binding.scope, call, needed.get(binding));
      piece.subjects.add(binding);
      return piece;
    }

    function need(cause: Mention): Piece[] {
      const { binding, isQuoted } = cause;
      if (!binding || needed.has(binding)) return [];
      if (isQuoted && !forced.has(binding) && !isLiteralConstant(binding)) return [];
      const reason = runTimeBinding(binding, analysis);
      if (reason) {
        unknown.set(binding, reason);
        return [];
      }
      needed.set(binding, cause);
      evaluated.add(binding);
      return declarationsOf(binding).map((node) => pieceFor(binding, node));
    }

    take(pieceOf(call.argument, call.scope, call));
    for (const binding of needed.keys()) {
      const { before, doubt } = timeChanges(binding, changesOf(binding), call, survey, (unit) =>
        taken.has(unit),
      );
      if (doubt)
        unknown.set(binding, `may be changed at run time, at ${placeOf(doubt, module.path)}`);
      for (const { unit, change } of doubt ? [] : before) {
        const piece = pieceFor(binding, unit);
        piece.changes.add(change);
        take(piece);
      }
    }
  }

  calls.forEach(sliceCall);
  for (const binding of unknown.keys()) evaluated.delete(binding);
  return { ...survey, pieces, evaluated, unknown };
}
