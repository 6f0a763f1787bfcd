/**
 * Writes the calls that tell the evaluator which statement is on trial.
 *
 *     __staged.begin(0, false);  m.get("k").push("z");  __staged.end(true);
 */
import type { Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { HOST } from "./protocol.ts";
import type { Piece } from "./pieces.ts";
import { awaits, importedFrom, isHoisted, isImport } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";
import type { Suspects } from "./take-suspects.ts";

export class TrialPrinter {
  /** What each trial runs, by its number. */
  readonly nodes: Node[] = [];
  readonly #slice: Slice;
  readonly #trials: Suspects["trials"];

  constructor(slice: Slice, { trials }: Suspects) {
    this.#slice = slice;
    this.#trials = trials;
  }

  /** Imports run before all else, so those on trial are loaded by a script of their own. */
  prelude(): string | undefined {
    const { module, analysis, pieces } = this.#slice;
    const statementOf = (node: Node): Node =>
      node.type === "ImportDeclaration" ? node : analysis.parents.get(node)!;
    const certain = new Set([...pieces.keys()].filter(isImport).map(statementOf));
    const suspected = new Set([...this.#trials.keys()].filter(isImport).map(statementOf));
    if ([...suspected].every((node) => certain.has(node))) return undefined;
    const loads = module.program.body.flatMap((node) => {
      if (node.type !== "ImportDeclaration") return [];
      const load = `await import(${JSON.stringify(node.source.value)});`;
      if (certain.has(node)) return load;
      return suspected.has(node) ? `${this.#begin(node)} ${load} ${HOST}.end(true);` : [];
    });
    return `${loads.join(" ")} export {};`;
  }

  /**
   * What goes before and after each trial among the items of a block. A series of them ends where a
   * generator may run, whose changes must be told from theirs.
   */
  frames(items: readonly (Piece | Scope)[]): Map<Piece | Scope, [before: string, after: string]> {
    const frames = new Map<Piece | Scope, [string, string]>();
    let isLast = true;
    for (const item of items.toReversed()) {
      if ("mentions" in item && this.#trials.has(item.node) && !isHoisted(item.node)) {
        frames.set(item, [this.#begin(item.node), `${HOST}.end(${isLast});`]);
        isLast = false;
      } else isLast ||= !("mentions" in item) || this.#mayGenerate(item);
    }
    return frames;
  }

  #mayGenerate({ node, call, mentions }: Piece): boolean {
    const { analysis } = this.#slice;
    return (
      node === call.argument ||
      mentions.some(({ binding }) => binding && importedFrom(binding, analysis))
    );
  }

  #begin(node: Node): string {
    return `${HOST}.begin(${this.nodes.push(node) - 1}, ${awaits(node)});`;
  }
}
