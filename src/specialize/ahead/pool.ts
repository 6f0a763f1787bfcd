/**
 * The constants and the functions that the specialized code of one file shares. None is an early object.
 *
 *     () => { const $pool = [isSloppy, "type", Array.prototype, (a, b) => ({ value: a, issues: b })]; return $pool; }
 */
import { literal } from "../../runtime/literal.ts";
import { mark } from "../../runtime/origins/marks.ts";
import { entry } from "../../tree/memo.ts";
import type { Node } from "../../tree/nodes.ts";
import { isFlaggedStrict } from "../evaluate/reliance.ts";
import { cellNamesOf, textOfCopy } from "../exits/copy.ts";
import { Source } from "../exits/print.ts";
import * as link from "../link/index.ts";
import { NO_REGISTER, type Definition, type Pause, type Routine } from "../lower/instructions.ts";
import { liveDuring } from "../lower/liveness.ts";
import { isHostedFunction, markOf } from "../source/marks.ts";
import { reachOf } from "../source/reach.ts";
import { IS_SLOPPY } from "../state/ledger.ts";
import { recipeOf } from "../state/recipes.ts";
import { Resumable, tableText, variableIn } from "./resumable.ts";
import { imported } from "./spelling.ts";
import { standardText } from "./standard-text.ts";
import type { World } from "./types.ts";

export const SLOPPY_TEST = "function () { return this !== void 0; }()";

/** What written code may import. Tests add the function that forces exits. */
export const importsOf = ({ forcesExit }: World): Record<string, unknown> => ({
  ...link,
  forcesExit,
});

const contains = (at: Node, part: Node): boolean =>
  at === part || at.children.some((child) => contains(child, part));

/** An object literal has the mode of the function around it. */
const isStrict = ({ unit, at }: Definition): boolean =>
  isFlaggedStrict(unit.definitions.find((one) => contains(one, at)) ?? unit.root);

const strictly = (text: string): string => `(() => { "use strict"; return ${text}; })()`;

export class Pool extends Source {
  readonly #world: World;
  readonly #imports = new Map<unknown, string>();
  readonly #entries: { toString(): string }[] = [];
  readonly #texts = new Map<string, number>();
  readonly #values = new Map<unknown, number>();
  readonly #routines = new Map<Routine, [index: number, Resumable]>();

  constructor(world: World) {
    super();
    this.#world = world;
    for (const [name, value] of Object.entries(importsOf(world)))
      this.#imports.set(value, imported(name));
    this.#values.set(IS_SLOPPY, this.add(SLOPPY_TEST));
  }

  /** For the source map of the code that follows. */
  readonly markOf = (place: string): string => {
    const [, path, line, column] = /^(.*):(\d+):(\d+)$/s.exec(place) ?? [];
    const file = path && this.#world.fileOf(path);
    return file ? mark(file, Number(line), Number(column) - 1) : "";
  };

  /** An expression that needs no other entry. */
  #inline(value: unknown): string | undefined {
    const key = typeof value === "symbol" ? Symbol.keyFor(value) : undefined;
    const registered = key === undefined ? undefined : `Symbol.for(${literal(key)})`;
    return literal(value) ?? standardText(value) ?? this.#imports.get(value) ?? registered;
  }

  /** Whether it is the same in every run of the program, and so can be an entry. */
  readonly canHold = (value: unknown): boolean => {
    if (this.#values.has(value) || this.#inline(value) !== undefined) return true;
    const kind = recipeOf(value)?.kind;
    return kind === "maker" || kind === "continuer" || isHostedFunction(value);
  };

  /** An entry may name another only inside a function. */
  add(text: string): number {
    return entry(this.#texts, text, () => this.#entries.push(text) - 1);
  }

  /** For a function that the engine should learn about apart from its twins. */
  addAnother(text: string): number {
    return this.#entries.push(text) - 1;
  }

  indexOf(value: unknown): number {
    const inline = this.#inline(value);
    if (inline !== undefined) return this.add(inline);
    // Its text is written last, as it may name this very entry.
    return entry(this.#values, value, () => {
      const recipe = recipeOf(value);
      if (recipe?.kind === "continuer") return this.add(this.#continuerText(recipe.point));
      const toString = (): string =>
        recipe?.kind === "maker"
          ? this.#makerText(recipe.definition)
          : this.#ownText(value as object);
      return this.#entries.push({ toString }) - 1;
    });
  }

  resumableOf(routine: Routine): [index: number, Resumable] {
    return entry(this.#routines, routine, () => {
      const resumable = new Resumable(routine, this, this.markOf);
      return [this.#entries.push(resumable) - 1, resumable];
    });
  }

  override refer(value: unknown): string {
    const inline = this.#inline(value);
    return inline === undefined
      ? `$pool[${this.indexOf(value)}]`
      : literal(value)
        ? `(${inline})`
        : inline;
  }

  override apart(text: string): string {
    return `$pool[${this.add(text)}]`;
  }

  #makerText(definition: Definition): string {
    const text = `(${cellNamesOf(definition)}) => (${textOfCopy({ ...definition, isSloppy: !isStrict(definition) }, this)})`;
    return isStrict(definition) ? strictly(text) : text;
  }

  /** A copy, so that what the build writes does not depend on how a later release's `hosted/` works. */
  #ownText(value: object): string {
    const { unit, definition: at, getters } = markOf(value)!;
    const { free } = reachOf(unit, at);
    const definition = { unit, at, free, name: "", isSloppy: false };
    const names = cellNamesOf(definition);
    const valueOf = (name: string): string => this.refer(getters[free[names.indexOf(name)]!]!());
    return strictly(
      textOfCopy(definition, this).replace(/(\$cell\d+)\.value\b/g, (_, name) => valueOf(name)),
    );
  }

  #continuerText({ routine, pc }: Pause): string {
    const [index, resumable] = this.resumableOf(routine);
    const { label, registers } = resumable.startAt(pc + 1);
    const kept = liveDuring(routine, pc);
    const { to } = routine.instructions[pc]!;
    const cells = kept.filter((at) => variableIn(routine, at) !== undefined);
    const table = tableText(
      routine,
      cells.map((at) => [at, `r${at}`]),
    );
    const args = registers.map((at) =>
      at === to ? "signal" : at === NO_REGISTER ? "0" : `r${at}`,
    );
    return `(${kept.map((at) => `r${at}`)}) => (signal) => $pool[${index}](${[label, table, ...args]})`;
  }

  override toString(): string {
    const texts: string[] = [];
    // Writing one entry may add others.
    for (const one of this.#entries) texts.push(one.toString());
    return `() => { const $pool = [\n${texts.join(",\n")}\n]; return $pool; }`;
  }
}
