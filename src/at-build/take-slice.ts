/**
 * The backward slice of each call (Dwyer and Hatcliff, PEPM 1999): the declarations that its argument
 * depends on, and the statements that plainly change them before the call. take-suspects.ts adds those
 * that only may.
 *
 *     const n = 3;                        // in the slice
 *     const log = openLog();              // not in it: only a bracket names `log`
 *     run.atBuild(bracket((x) => log($(power(bracket(x), n)))));
 *
 * A name that the slice leaves out is a gap. A gap in a bracket stays a reference. Any other is an
 * error, but only if the generator gets to it: a function may be passed around and never called.
 */
import { placeOf } from "../plugin/place.ts";
import type { Binding, Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import type { Call, Survey } from "./find-calls.ts";
import { findChanges } from "./find-changes.ts";
import type { Exports } from "./find-exports.ts";
import {
  cutPiece,
  declarationsOf,
  isLiteralConstant,
  mentionByImport,
  type Mention,
  type Piece,
} from "./pieces.ts";
import { runTimeBinding } from "./run-time-values.ts";
import { timeChanges } from "./time-changes.ts";

export interface Slice extends Survey {
  readonly pieces: ReadonlyMap<Node, Piece>;
  readonly evaluated: ReadonlySet<Binding>;
  readonly offered: Exports | undefined;
  /** Why each variable that is needed cannot be evaluated. */
  readonly unknown: ReadonlyMap<Binding, string>;
  readonly needs: ReadonlyMap<Call, ReadonlyMap<Binding, Mention>>;
  /** Statements that hand on a function which changes a variable. If one cannot be tried, it is unknown. */
  readonly unclear: readonly {
    readonly unit: Node;
    readonly binding: Binding;
    readonly reason: string;
  }[];
}

/** `offered` has the exports, if a generator can import them. Those that it has asked for are among `forced`. */
export function takeSlice(survey: Survey, forced: ReadonlySet<Binding>, offered?: Exports): Slice {
  const { analysis, calls, module } = survey;
  const pieces = new Map<Node, Piece>();
  const evaluated = new Set<Binding>();
  const unknown = new Map<Binding, string>();
  const needs = new Map<Call, Map<Binding, Mention>>();
  const unclear: Slice["unclear"][number][] = [];
  const changedAt = (change: Node): string =>
    `may be changed at run time, at ${placeOf(change, module.path)}`;

  function pieceOf(node: Node, scope: Scope, call: Call, cause?: Mention): Piece {
    if (!pieces.has(node)) pieces.set(node, cutPiece(survey, node, scope, call, cause));
    return pieces.get(node)!;
  }

  const changes = new Map<Binding, Node[]>();

  function changesOf(binding: Binding): Node[] {
    if (!changes.has(binding)) changes.set(binding, findChanges(binding, analysis));
    return changes.get(binding)!;
  }

  function sliceCall(call: Call): void {
    const taken = new Set<Node>();
    const needed = new Map<Binding, Mention>();
    needs.set(call, needed);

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
      const reason = runTimeBinding(binding, survey);
      if (reason) {
        unknown.set(binding, reason);
        return [];
      }
      needed.set(binding, cause);
      evaluated.add(binding);
      return declarationsOf(binding, analysis).map((node) => pieceFor(binding, node));
    }

    const argument = pieceOf(call.argument, call.scope, call);
    take(argument);
    for (const binding of offered?.values() ?? [])
      if (binding && forced.has(binding)) need(mentionByImport(binding, argument)).forEach(take);
    for (const binding of needed.keys()) {
      const { before, handedOn, doubt } = timeChanges(
        binding,
        changesOf(binding),
        call,
        survey,
        (unit) => taken.has(unit),
      );
      if (doubt) unknown.set(binding, changedAt(doubt));
      for (const { unit, change } of handedOn)
        unclear.push({ unit, binding, reason: changedAt(change) });
      for (const { unit, change } of doubt ? [] : before) {
        const piece = pieceFor(binding, unit);
        piece.changes.add(change);
        take(piece);
      }
    }
  }

  calls.forEach(sliceCall);
  for (const binding of unknown.keys()) evaluated.delete(binding);
  return { ...survey, pieces, evaluated, unknown, needs, unclear, offered };
}
