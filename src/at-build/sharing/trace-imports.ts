/**
 * What an import gives, and what loading it changes. Imports that reach the same file with state are
 * one cell, so a call of one may change what another gives.
 *
 *     import { addFormat } from "./formats.js";
 *     import { generate } from "./generate.js";      // which imports formats.js too
 */
import { readFileSync } from "node:fs";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { property, Trait, type Cell } from "./cells.ts";
import {
  kindOfExport,
  withImports,
  type ExportKind,
  type Other,
  type OtherModules,
} from "./other-modules.ts";
import { Evidence, type Trace } from "./trace.ts";

const GETTER = /\bget\s*([\w$#]+\s*\(|\[|\(\s*\)\s*\{|:)|\bnew Proxy\b/;

export class Imports {
  /** The modules that were cleared by their text, and so may not be loaded. */
  readonly consulted = new Set<Other | undefined>();
  readonly #trace: Trace;
  readonly #others: OtherModules;
  readonly #lenders = new Map<Other, Cell | undefined>();
  readonly #kinds = new Map<string, ExportKind>();
  readonly #values = new Map<Other, Cell | undefined>();

  constructor(trace: Trace, others: OtherModules) {
    this.#trace = trace;
    this.#others = others;
  }

  /** A module without state links nothing, so each use of it gets a cell of its own. */
  valueOf(specifier: string): Cell {
    return this.sharedBy(specifier) ?? this.#trace.create(Trait.OPAQUE);
  }

  sharedBy(specifier: string): Cell | undefined {
    const other = this.#others.get(specifier);
    if (other && !this.#values.has(other)) this.#values.set(other, this.#sharedValue(other));
    return other && this.#values.get(other);
  }

  kindOf(specifier: string, name: string): ExportKind {
    const key = `${name} ${specifier}`;
    if (!this.#kinds.has(key)) {
      const root = this.#others.get(specifier);
      const kind = kindOfExport(root, name);
      if (kind === "reader") this.consulted.add(root);
      this.#kinds.set(key, kind === "reader" && !this.#lender(root) ? "other" : kind);
    }
    return this.#kinds.get(key)!;
  }

  isStatefulFile(specifier: string): boolean {
    return this.#isStateful(this.#others.get(specifier));
  }

  #isStateful(root: Other | undefined): boolean {
    return root !== undefined && !root.isPackage && !this.#lender(root);
  }

  /** Most modules only read their own tables, and then one call has nothing to do with the next. */
  functionOf(specifier: string): Cell {
    const trace = this.#trace;
    const lender = this.#lender(this.#others.get(specifier));
    if (!lender) return this.valueOf(specifier);
    const callee = trace.create(Trait.OPAQUE);
    trace.holds.push([lender, callee]);
    return callee;
  }

  /** An import without names is there for its effect, even if only declarations have it. */
  load(node: Node, specifier: string, isForEffect: boolean): void {
    const trace = this.#trace;
    const root = this.#others.get(specifier);
    if (isForEffect) this.consulted.add(root);
    const evidence = isForEffect ? Evidence.CALLED_FOR_EFFECT : Evidence.CALLED_FOR_RESULT;
    for (const other of withImports([root])) {
      const site = { ...trace.siteOf(node), file: other.id };
      const isAllUsed = isForEffect && other === root;
      const used = isAllUsed
        ? other.imports.values()
        : [
            ...other.setsUp.map((name) => other.imports.get(name)),
            // `export const id = register("a")`
            ...other.calls
              .map((name) => other.imports.get(name))
              .filter((it) => this.#isStateful(it)),
          ];
      const cells = [
        ...[...withImports(used)]
          .filter(({ hasState, isPackage }) => hasState && (isForEffect || !isPackage))
          .map((each) => this.#state(each)),
        ...other.globals.map((name) => trace.cellIn(trace.globals, name)),
      ];
      for (const cell of cells) trace.changes.push({ cell, site, evidence });
    }
    // `import "dayjs/locale/de"` sets up its own package, even one that is loaded already.
    if (isForEffect && root?.isPackage)
      trace.changes.push({ cell: this.#state(root), site: trace.siteOf(node), evidence });
  }

  #lender(root: Other | undefined): Cell | undefined {
    if (root && !this.#lenders.has(root)) this.#lenders.set(root, this.#createLender(root));
    return root && this.#lenders.get(root);
  }

  /** It holds what calls of the module have given. A module that changes its state has none. */
  #createLender(root: Other): Cell | undefined {
    const trace = this.#trace;
    const files = [...withImports([root])].filter(({ isPackage }) => !isPackage);
    if (root.isPackage || files.some(({ summary }) => summary().changesState)) return undefined;
    const lender = trace.create();
    for (const { id, hasState } of files)
      if (hasState) trace.holds.push([trace.cellIn(trace.lent, id), lender]);
    return lender;
  }

  /** Its shape tells `connect(config.url)`, which can change nothing, from `connect(config.db)`. */
  #jsonValue(file: Other): Cell {
    const trace = this.#trace;
    const value = trace.create();
    let queue: [Cell, unknown][];
    try {
      queue = [[value, JSON.parse(readFileSync(file.id, "utf8"))]];
    } catch {
      return this.#state(file);
    }
    for (const [cell, data] of queue) {
      if (typeof data !== "object" || !data) continue;
      trace.mark(cell, Array.isArray(data) ? Trait.LIST : Trait.OWN);
      for (const [key, part] of Object.entries(data))
        if (typeof part === "object")
          queue.push([trace.part(cell, property(/^\d/.test(key) ? undefined : key)), part]);
    }
    trace.merge(value, trace.part(value, property("default")));
    trace.holds.push([value, this.#state(file)], [this.#state(file), value]);
    return value;
  }

  #state({ id, text, summary }: Other): Cell {
    const hasGetters = GETTER.test(text) && summary().changesState;
    return this.#trace.cellIn(
      this.#trace.states,
      id,
      Trait.OPAQUE | (hasGetters ? Trait.UNSEEN_GETTERS : 0),
    );
  }

  /** A file is linked to a package only if it may set that up, or nearly all files would be linked. */
  #sharedValue(root: Other): Cell | undefined {
    if (root.id.endsWith(".json") && !root.isPackage) return this.#jsonValue(root);
    const files = [...withImports([root])].filter((other) => other === root || !other.isPackage);
    const packages = files.flatMap(({ imports, summary }) => {
      const used = [...imports.values()].filter(({ isPackage }) => isPackage);
      return used.length && summary().changesState ? used : [];
    });
    const linked = [...files, ...packages].filter(({ hasState }) => hasState);
    return linked.length
      ? this.#trace.handOver(linked.map((other) => this.#state(other)))
      : undefined;
  }
}
