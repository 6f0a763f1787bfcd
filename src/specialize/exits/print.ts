/** Turns the code of exits into functions. It is compiled only when an exit is first taken. */
import { literal } from "../../runtime/literal.ts";
import type { Node } from "../../tree/nodes.ts";
import { print } from "../../tree/print.ts";

/** How the names begin by which such code reaches objects. */
const OBJECTS = "$objects";

/** `nameOf` gives the text of a variable or a reference. */
export function textOfNode(
  root: Node,
  nameOf: (at: Node) => string,
  markOf = (_place: string): string => "",
): string {
  const marks: string[] = [];
  const mark = (place: string): number => marks.push(markOf(place)) - 1;
  const spell = (at: Node): string | undefined =>
    at.kind === "variable" || at.kind === "reference" ? nameOf(at) : undefined;
  // In a template's text, `~` keeps the next character.
  return print(root, { spell, nameOf, mark })
    .text.map((piece) => (typeof piece === "number" ? marks[piece] : piece.replace(/~(.)/gs, "$1")))
    .join("");
}

/** Collects the objects that a text needs. */
export class Source {
  readonly #objects: unknown[] = [];

  /** A name, so that the engine takes the object for a constant. */
  refer(value: unknown): string {
    const isShort = typeof value !== "string" || value.length < 100;
    const text = isShort && literal(value);
    if (text) return `(${text})`;
    const index = this.#objects.indexOf(value);
    return `${OBJECTS}${index < 0 ? this.#objects.push(value) - 1 : index}`;
  }

  /** For a function that names a global, and so must be where no register can hide that. */
  apart(text: string): string {
    return this.refer(new Source().evaluate(text, false));
  }

  /** Gives the value of an expression. */
  evaluate<T>(text: string, isSloppy: boolean): T {
    const names = this.#objects.map((_, index) => `${OBJECTS}${index} = ${OBJECTS}[${index}]`);
    const head = names.length ? `const ${names.join(", ")};` : "";
    const body = `${isSloppy ? "" : '"use strict";'}${head}return (${text});`;
    return Function(OBJECTS, body)(this.#objects);
  }
}
