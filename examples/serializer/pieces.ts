/**
 * Output that the generator partly knows. A writer spends most of its time joining strings, so known
 * text is joined here, once, even across branches and loops.
 */
import { $, bracket, letIn, lift, type Block, type Code } from "staged-js";

/** Gives the statements that append pieces to the output. */
export type Emit = (...pieces: Piece[]) => Block;

/** Statements that branch or loop. They take over the known text on both sides of them. */
export type Control = (emit: Emit, before: string, after: string) => Block;

export type Piece = string | Code<string> | Control;

/** Known text, and then each unknown piece with the known text that follows it. */
function group(pieces: readonly Piece[]) {
  let head = "";
  const steps: { piece: Code<string> | Control; after: string }[] = [];
  for (const piece of pieces) {
    const last = steps.at(-1);
    if (typeof piece !== "string") steps.push({ piece, after: "" });
    else if (last) last.after += piece;
    else head += piece;
  }
  return { head, steps };
}

/** Takes the known text off both ends. */
export function trim(pieces: readonly Piece[]): [head: string, middle: Piece[], tail: string] {
  const { head, steps } = group(pieces);
  const middle = steps.flatMap(({ piece, after }) => [piece, after]);
  return [head, middle.slice(0, -1), steps.at(-1)?.after ?? ""];
}

const emitTo =
  (json: Code<string>): Emit =>
  (...pieces) => {
    const statements: (Code | Block)[] = [];
    function append(text: string | Code<string>): void {
      if (text === "") return;
      statements.push(
        bracket(($.ref(json).value += $(typeof text === "string" ? lift(text) : text))),
      );
    }

    const { head, steps } = group(pieces);
    let known = head;
    for (const { piece, after } of steps) {
      if (typeof piece === "function") {
        statements.push(piece(emitTo(json), known, after));
        known = "";
      } else {
        append(known);
        append(piece);
        known = after;
      }
    }
    append(known);
    return bracket.block(() => {
      $(statements);
    });
  };

/** Statements that join the pieces, and return the result. */
export const returning = (pieces: readonly Piece[]): Block<string> =>
  letIn(bracket(""), (json) =>
    bracket.block(() => {
      $(emitTo(json)(...pieces));
      return $(json);
    }),
  );
