/**
 * Writes persisted values as source: a name where the value has one, and otherwise a copy.
 *
 * Objects that are met twice are declared once, in the call that uses them or, if several do, in the
 * module. An object in a cycle is declared empty and filled at the end.
 */
import type { DiagnosticCode } from "../../plugin/diagnostics.ts";
import { member } from "../../runtime/data.ts";
import type { Fragment } from "../../runtime/model.ts";
import { markerName, type Added, type Job, type Residual } from "../protocol.ts";
import { addTo } from "../slice/model.ts";
import { describeData, type Recipe } from "./describe-data.ts";
import { describeTemplate } from "./describe-template.ts";
import { isImmutable, isShared } from "./identity.ts";
import { isData } from "./parts.ts";
import type { Root, Roots, Route } from "./roots.ts";
import type { Watched } from "./variables.ts";

export class Unwritable extends Error {
  readonly code: DiagnosticCode;

  constructor(code: DiagnosticCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A mention of a value in a bracket. */
export interface Persisted {
  readonly call: number;
  readonly name: string;
  readonly place: string;
}

export interface Emitted {
  readonly code: Fragment;
  /** The scopes around the call, and how many variables had been bound before it. */
  readonly scopes: readonly number[];
  readonly variables: number;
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
  readonly #emitted: readonly Emitted[];
  readonly #usedKeys: ReadonlyMap<unknown, ReadonlySet<string>>;
  /** What each call has noted. */
  readonly #noted = new Map<number, Entry[]>();

  constructor(
    roots: Roots,
    job: Job,
    emitted: readonly Emitted[],
    usedKeys: ReadonlyMap<unknown, ReadonlySet<string>>,
  ) {
    this.#roots = roots;
    this.#job = job;
    this.#emitted = emitted;
    this.#usedKeys = usedKeys;
  }

  /** Notes a value and all its parts. Every value must be noted before any is named. */
  note(root: unknown, persisted: Persisted): void {
    const { call } = persisted;
    const queue: [unknown, Entry | undefined, string][] = [[root, undefined, ""]];
    for (const [value, parent, step] of queue) {
      let entry = this.#entries.get(value);
      const isOnce = parent?.owner === SHARED || this.#outlives(value, call);
      const owner = isOnce || (entry && entry.owner !== call) ? SHARED : call;
      const isKnown = entry?.owner === owner;
      entry ??= { value, persisted, parent, step, recipe: this.#recipeFor(value), owner, uses: 0 };
      this.#entries.set(value, entry);
      addTo(this.#noted, call, entry);
      entry.uses += parent ? 1 : 2;
      if (isKnown) continue;
      entry.owner = owner;
      entry.route = this.#routeTo(entry);
      if (entry.route && !entry.route.path.length) this.#usedRoots.add(entry.route.root);
      if (entry.route) continue;
      if (typeof entry.recipe === "string" || this.#sharerOf(value)) throw this.#refusal(entry);
      for (const part of entry.recipe.parts) queue.push([part.value, entry, part.step]);
    }
  }

  /** The variables that a call's code can reach. */
  reachOf(call: number): Pick<Residual, "named" | "copied"> {
    const { variables } = this.#roots;
    const entries = this.#noted.get(call) ?? [];
    const named = entries.flatMap(({ route }) =>
      variables
        .holdersOf(route?.root.value)
        .filter((each) => each.variable.marker === undefined && each.read() === route!.root.value),
    );
    const copied = entries.flatMap(({ route, value }) =>
      route || isImmutable(value) ? [] : this.#holdersOf(value),
    );
    const spotsOf = (list: Watched[]) => [...new Set(list.flatMap(({ spot }) => spot ?? []))];
    return { named: spotsOf(named), copied: spotsOf(copied) };
  }

  #recipeFor(value: unknown): Recipe | string {
    const keys = this.#usedKeys.get(value);
    if (!keys) return describeTemplate(value, this.#job.options) ?? describeData(value);
    const used = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(([key]) =>
      keys.has(key),
    );
    return describeData(Object.defineProperties({}, Object.fromEntries(used)));
  }

  /** Whether a call in a function or a loop would meet this one object each time, under `run`. */
  #outlives(value: unknown, call: number): boolean {
    if (this.#emitted[call]!.scopes.length === 1 || isImmutable(value)) return false;
    return this.#holdersOf(value).some(({ variable }) => !variable.scope);
  }

  #holdersOf(value: unknown): readonly Watched[] {
    return isData(value as object)
      ? this.#roots.hiddenHolders.variablesLeadingTo(value as object)
      : this.#roots.variables.holdersOf(value);
  }

  /** The way by which the program could tell the object from a copy. */
  #sharerOf(value: unknown): string | undefined {
    if (isImmutable(value) || !isData(value as object)) return undefined;
    const watched = this.#roots.variables.holdersOf(value).find(isShared);
    return watched
      ? `the variable \`${watched.variable.name}\``
      : this.#roots.hiddenHolders.sharerOf(value as object);
  }

  #isVisible(root: Root, call: number): boolean {
    const { variables, scopes } = this.#emitted[call]!;
    return (
      root.kind !== "constant" ||
      (root.order < variables && scopes.includes(root.constant.variable.scope!))
    );
  }

  /** A copy of a part spares the program the rest, so it is preferred where it is safe and the rest would go. */
  #routeTo({ value, recipe, persisted }: Entry): Route | undefined {
    const needsName = (): boolean => typeof recipe === "string" || !!this.#sharerOf(value);
    return this.#roots.of(value).find((route) => {
      const { root, path } = route;
      if (!this.#isVisible(root, persisted.call)) return false;
      const isKept =
        this.#usedRoots.has(root) ||
        (root.kind === "constant"
          ? root.constant.variable.isLive ||
            (root.constant.variable.scope! > 0 &&
              root.constant.variable.scope !== this.#emitted[persisted.call]!.scopes[0])
          : root.kind === "global" || root.isPackage);
      return (!path.length || isKept || needsName()) && !this.#roots.isChanged(route);
    });
  }

  #refusal(entry: Entry): Unwritable {
    const { value, recipe, persisted } = entry;
    let path = "";
    for (let link: Entry | undefined = entry; link; link = link.parent) path = link.step + path;
    const where = persisted.place && `\n  in the bracket at ${persisted.place}`;
    const isChanged = this.#roots.of(value).some((route) => this.#roots.isChanged(route));
    const changed =
      "The generator has changed it, so its name would mean something else at run time. Keep what the generator collects in arrays, plain objects, maps or sets of its own.";
    if (typeof recipe === "string")
      return new Unwritable(
        "not-liftable",
        `\`${persisted.name}${path}\` is ${recipe}, which cannot be written into the build's output.${where}\n` +
          (isChanged
            ? changed
            : "Export it from a module, so that the residual code can import it; or build it inside a bracket."),
      );
    return new Unwritable(
      "shared-object",
      `\`${persisted.name}${path}\` is an object that other code may change or compare, by way of ${this.#sharerOf(value)}. The output cannot name it, and a copy would be another object.${where}\n` +
        (isChanged
          ? changed
          : "Export it as a constant, so that the residual code can import it.") +
        " If a copy will do, freeze it, or write $(lift(…)).",
    );
  }

  add(added: Added): string {
    return markerName(this.#job.markers + this.added.push(added) - 1);
  }

  #rootName(root: Root, hint: string): string {
    if (root.kind === "constant") return markerName(root.constant.variable.marker!);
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
