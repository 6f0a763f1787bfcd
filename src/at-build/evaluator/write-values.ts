/**
 * Writes persisted values as source: a name where the value has one, and otherwise a copy.
 *
 * Objects that are met twice are declared once, in the call that uses them or, if several do, in the
 * module. An object in a cycle is declared empty and filled at the end.
 */
import { member } from "../../runtime/data.ts";
import { markerName, type Added, type Job } from "../protocol.ts";
import { describeData, type Recipe } from "./describe-data.ts";
import { describeTemplate } from "./describe-template.ts";
import type { Root, Roots, Route } from "./roots.ts";

export class NotLiftable extends Error {}

/** A mention of a value in a bracket. */
export interface Persisted {
  readonly call: number;
  readonly name: string;
  readonly place: string;
}

/** Deeper data is cut into declarations, since parsers recurse. */
const MAX_NESTING = 50;

/** The owner of a value that several calls use. */
export const SHARED = -1;

interface Entry {
  readonly value: unknown;
  readonly persisted: Persisted;
  /** The entry through which it was found. */
  readonly parent: Entry | undefined;
  readonly step: string;
  readonly recipe: Recipe | string;
  owner: number;
  uses: number;
  route?: Route;
  /** Its marker, once it has one. */
  name?: string;
}

export class ValueWriter {
  readonly added: Added[] = [];
  readonly #entries = new Map<unknown, Entry>();
  readonly #imports = new Map<string, string>();
  readonly #usedRoots = new Set<Root>();
  readonly #roots: Roots;
  readonly #job: Job;
  readonly #isVisible: (root: Root, call: number) => boolean;

  constructor(roots: Roots, job: Job, isVisible: (root: Root, call: number) => boolean) {
    this.#roots = roots;
    this.#job = job;
    this.#isVisible = isVisible;
  }

  /** Notes a value and all its parts. Every value must be noted before any is named. */
  note(root: unknown, persisted: Persisted): void {
    const queue: [unknown, Entry | undefined, string][] = [[root, undefined, ""]];
    for (const [value, parent, step] of queue) {
      let entry = this.#entries.get(value);
      const isNew = !entry;
      if (!entry) {
        const recipe = describeTemplate(value, this.#job.options) ?? describeData(value);
        entry = { value, persisted, parent, step, recipe, owner: persisted.call, uses: 0 };
        this.#entries.set(value, entry);
      }
      entry.uses += parent ? 1 : 2;
      if (!isNew && (entry.owner === persisted.call || entry.owner === SHARED)) continue;
      if (!isNew) entry.owner = SHARED;
      entry.route = this.#routeTo(entry);
      if (entry.route && !entry.route.path.length) this.#usedRoots.add(entry.route.root);
      if (entry.route) continue;
      if (typeof entry.recipe === "string") throw this.#refusal(entry);
      for (const part of entry.recipe.parts) queue.push([part.value, entry, part.step]);
    }
  }

  /** Data that is part of a variable is copied, unless the program keeps that variable anyway. */
  #routeTo({ value, recipe, persisted }: Entry): Route | undefined {
    const isData = typeof recipe !== "string";
    return this.#roots.of(value).find(({ root, path }) => {
      if (!this.#isVisible(root, persisted.call)) return false;
      const isKept =
        this.#usedRoots.has(root) ||
        (root.kind === "constant" ? root.constant.isLive : !root.snapshot) ||
        (root.kind === "export" && root.imported === "module.exports" && path.length === 1);
      return (!path.length || !isData || isKept) && !this.#roots.hasChanged(root);
    });
  }

  #refusal(entry: Entry): NotLiftable {
    const { name, place } = entry.persisted;
    let path = "";
    for (let link: Entry | undefined = entry; link; link = link.parent) path = link.step + path;
    const isChanged = this.#roots.of(entry.value).some(({ root }) => this.#roots.hasChanged(root));
    const fix = isChanged
      ? "The generator has changed it, so its name would mean something else at run time. Keep what the generator collects in arrays, plain objects, maps or sets."
      : "Export it from a module, so that the residual code can import it; or build it inside a bracket.";
    return new NotLiftable(
      `\`${name}${path}\` is ${entry.recipe as string}, which cannot be written into the build's output.` +
        `${place && `\n  in the bracket at ${place}`}\n${fix}`,
    );
  }

  add(added: Added): string {
    return markerName(this.#job.markers + this.added.push(added) - 1);
  }

  #rootName(root: Root, hint: string): string {
    if (root.kind === "constant") return markerName(root.constant.marker);
    if (root.kind === "global") return root.name;
    const { source, imported } = root;
    const key = `${imported} ${source}`;
    if (!this.#imports.has(key))
      this.#imports.set(key, this.add({ kind: "import", source, imported, hint }));
    return this.#imports.get(key)!;
  }

  #reach({ root, path }: Route, { persisted, parent }: Entry): string {
    const isNamed = root.kind === "export" && !/^(default|\*|module\.exports)$/.test(root.imported);
    const moduleName = root.kind === "export" ? /([^/:.]*)(\.\w+)?$/.exec(root.source)![1]! : "";
    const hint = isNamed ? root.imported : path.length || parent ? moduleName : persisted.name;
    return this.#rootName(root, hint) + path.map(member).join("");
  }

  /** The identifier for a value that a bracket persists. */
  nameOf(value: unknown): string {
    const entry = this.#entries.get(value)!;
    const { route, parent, persisted } = entry;
    // A bare global could be captured by a binder, since the assembler does not know of it.
    if (route && !route.path.length && route.root.kind !== "global")
      return this.#reach(route, entry);
    return (entry.name ??= this.add({ kind: "local", hint: parent ? "part" : persisted.name }));
  }

  /** The statements that declare the data of each owner. */
  declarations(): Map<number, string> {
    const statements = new Map<number, string>();
    const texts = new Map<Entry, { text: string; depth: number }>();
    const open = new Set<Entry>();
    const cyclic = new Set<Entry>();
    const write = ({ owner }: Entry, statement: string): void =>
      void statements.set(owner, `${statements.get(owner) ?? ""}${statement};\n`);
    const partsOf = ({ route, recipe }: Entry): readonly unknown[] =>
      route ? [] : (recipe as Recipe).parts.map(({ value }) => value);

    const close = (entry: Entry): void => {
      const recipe = entry.recipe as Recipe;
      let depth = 0;
      const parts = partsOf(entry).map((value) => {
        const written = texts.get(this.#entries.get(value)!)!;
        depth = Math.max(depth, written.depth + 1);
        return written.text;
      });
      if (cyclic.has(entry)) return write(entry, recipe.fill!(entry.name!, parts));
      const text = entry.route ? this.#reach(entry.route, entry) : recipe.build(parts);
      if (entry.route ? !entry.name : entry.uses === 1 && depth < MAX_NESTING)
        return void texts.set(entry, { text, depth });
      write(entry, `const ${this.nameOf(entry.value)} = ${text}`);
      texts.set(entry, { text: entry.name!, depth: 0 });
    };

    const stack = [...this.#entries.values()].filter(({ parent }) => !parent).reverse();
    const closing = new Map<number, Entry>();
    while (stack.length) {
      const entry = stack.at(-1)!;
      if (closing.get(stack.length) === entry) {
        closing.delete(stack.length);
        open.delete(entry);
        close(stack.pop()!);
      } else if (open.has(entry) || texts.has(entry)) {
        if (!texts.has(stack.pop()!)) {
          cyclic.add(entry);
          write(entry, `const ${this.nameOf(entry.value)} = ${(entry.recipe as Recipe).empty}`);
          texts.set(entry, { text: entry.name!, depth: 0 });
        }
      } else {
        open.add(entry);
        closing.set(stack.length, entry);
        for (const value of partsOf(entry).toReversed()) stack.push(this.#entries.get(value)!);
      }
    }
    return statements;
  }

  /** The first call that uses data which another call uses too. */
  firstSharer(): number {
    const shared = [...this.#entries.values()].find(({ owner, name }) => owner === SHARED && name);
    return shared?.persisted.call ?? 0;
  }
}
