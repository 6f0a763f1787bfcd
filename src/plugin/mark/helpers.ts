/**
 * What a marked file declares for itself. They are function declarations and a `var` without a value, so
 * a bundler drops the unused ones, and they work even if a cycle of imports calls into the file before it
 * has run. They name no global but `globalThis`, since the file may have an `Object` or a `Symbol` of its own.
 */
import { createHash } from "node:crypto";
import { statement, statements } from "@babel/template";
import * as t from "@babel/types";
import { ASK, MARK_KEY, MARK_VERSION } from "../../tree/marked.ts";
import { block, call, oneLine, unseenByCoverage } from "../syntax/build.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import type { Settled } from "./settled.ts";

const MAX_STAMPS = 50_000;

const SOURCES = {
  /** `new` on a class whose base gives back its argument adds the private field to that. */
  mark: `
    var MARK_CLASS;
    function MARK(target, describe) {
      MARK_CLASS ||= globalThis[globalThis.Symbol.for("${MARK_KEY}")] ||= class extends class { constructor(target) { return target; } } {
        #describe;
        constructor(target, describe) { super(target); this.#describe = describe; }
        static of(target) { return #describe in target ? target.#describe : void 0; }
      };
      return new MARK_CLASS(target, describe);
    }`,
  /** A stamp costs more than `bind` does. So a site gives up once it is plain that it binds at each call, and not to build something. */
  mayStamp: `
    var BOUND_COUNTS;
    function MAY_STAMP(site) {
      const count = (BOUND_COUNTS ||= [])[site] || 0;
      return count < ${MAX_STAMPS} && (BOUND_COUNTS[site] = count + 1);
    }`,
  /** `f.bind(…)` becomes `binding(f).bind(…)`, since a bound function does not show its parts. */
  binding: `
    function BINDING(target) {
      if (typeof target !== "function") return target;
      const bind = target.bind;
      return {
        bind(...parts) {
          const bound = BINDING.apply.call(bind, target, parts);
          return bind === BINDING.bind ? MARK(bound, () => [UNIT, [target].concat(parts)]) : bound;
        },
      };
    }`,
  /** The global `Function` may have been replaced, so the real one is taken from a function. */
  markGenerated: `
    function DESCRIBE_GENERATED() { return [UNIT, { factory: void 0 }]; }
    function MARK_GENERATED(maker, made) {
      return maker === MARK_GENERATED.constructor && typeof made === "function" && !MARK_CLASS?.of(made)
        ? MARK(made, DESCRIBE_GENERATED)
        : made;
    }`,
  /**
   * Gives a stand-in that sees the arguments of one call, be it by `call` or `apply`. It is strict, so
   * that `this` passes unchanged. A result whose text is not in the factory's is from elsewhere, and its
   * own file may yet stamp it, which would throw. So may an engine, at a stamp on a frozen function.
   */
  calling: `
    function CALLING(factory) {
      const { apply, getPrototypeOf, getOwnPropertyDescriptor } = globalThis.Reflect;
      const isPlain =
        typeof factory === "function" && MARK_CLASS?.of(factory) === DESCRIBE_GENERATED &&
        getPrototypeOf(factory) === getPrototypeOf(CALLING) &&
        !getOwnPropertyDescriptor(factory, "call") && !getOwnPropertyDescriptor(factory, "apply");
      if (!isPlain) return factory;
      return function () {
        "use strict";
        const made = apply(factory, this, arguments);
        if (typeof made !== "function" || MARK_CLASS.of(made)) return made;
        const args = globalThis.Array.from(arguments);
        try {
          if (CALLING.toString.call(factory).includes(CALLING.toString.call(made)))
            MARK(made, () => [UNIT, { factory, args }]);
        } catch {}
        return made;
      };
    }`,
};

export type Name =
  keyof typeof SOURCES | "boundCounts" | "markClass" | "describeGenerated" | "unit";

export interface UnitSource {
  readonly text: string;
  readonly settled: Settled;
  readonly hasBareFields: boolean;
}

const DECLARE_ASK = statement(
  `globalThis.Reflect.defineProperty(globalThis, "${ASK}", { writable: true, configurable: true });`,
);

/**
 * V8 folds the test of a global that exists and has not changed, but looks a missing one up at every call.
 * The statement goes after the first, whose comments may be a licence or a pragma.
 */
export function declareAsk({ body }: t.Program, headerLength: number): void {
  const start = body.findIndex(
    (each, index) => index >= headerLength && each.type !== "ImportDeclaration",
  );
  body.splice(Math.max(start, 1), 0, unseenByCoverage(oneLine(DECLARE_ASK())));
}

/** Parsed once for each of the few texts that there are. */
const templates = new Map<string, ReturnType<typeof statements>>();

export class Helpers {
  readonly #fresh: Fresh;
  readonly #path: string;
  readonly #units: readonly UnitSource[];
  readonly #suffix: string;
  readonly #used = new Set<Name>();
  readonly #usedTrees = new Set<number>();

  constructor(fresh: Fresh, path: string, units: readonly UnitSource[]) {
    this.#fresh = fresh;
    this.#path = path;
    this.#units = units;
    // Classic scripts share their top-level names.
    this.#suffix = createHash("sha256")
      .update(JSON.stringify([path, units]))
      .digest("hex")
      .slice(0, 6);
  }

  name(name: Name): t.Identifier {
    this.#used.add(name);
    if (name in SOURCES) this.#used.add("mark");
    return this.#fresh(name === "unit" ? `unit_${this.#suffix}` : name);
  }

  /** The function that gives the tree of an outermost definition. */
  tree(index: number): t.Identifier {
    this.#usedTrees.add(index);
    return this.#fresh(`tree_${this.#suffix}_${index}`);
  }

  #treeDeclaration(index: number): t.Statement {
    const { text, settled } = this.#units[index]!;
    const lists = [settled.always, settled.unlessScript];
    const given = lists.slice(0, lists.findLastIndex(({ length }) => length) + 1);
    const data = call(
      this.name("unit"),
      t.stringLiteral(text),
      ...given.map((list) => t.valueToNode(list)),
    );
    return oneLine(t.functionDeclaration(this.tree(index), [], block([t.returnStatement(data)])));
  }

  declarations(): t.Statement[] {
    const trees = [...this.#usedTrees].map((index) => this.#treeDeclaration(index));
    if (!this.#used.size) return [];
    const hasScriptVariables = this.#units.some(({ settled }) => settled.unlessScript.length);
    // Only in a classic script is a top-level function a property of the global object.
    const unit = `
      function UNIT(tree, settled${hasScriptVariables ? ", unlessScript" : ""}) {
        return {
          version: ${MARK_VERSION},
          file: UNIT,
          path: PATH,
          tree,
          isSloppy: function () { return this !== void 0; }(),
          ${this.#units.some(({ hasBareFields }) => hasBareFields) ? 'definesFields: "field" in new (class { field; })(),' : ""}
          settled${hasScriptVariables ? ": unlessScript && globalThis[UNIT.name] !== UNIT ? settled.concat(unlessScript) : settled" : ""},
        };
      }`;
    const used = Object.entries(SOURCES).filter(([name]) => this.#used.has(name as Name));
    const source = [...used.map(([, text]) => text), unit].join("\n");
    const placeholders = source.match(/\b[A-Z_]{4,}\b/g)!.map((word) => {
      const name = word.toLowerCase().replace(/_(.)/, (_, letter: string) => letter.toUpperCase());
      return [word, word === "PATH" ? t.stringLiteral(this.#path) : this.name(name as Name)];
    });
    if (!templates.has(source)) templates.set(source, statements(source));
    return [...templates.get(source)!(Object.fromEntries(placeholders)), ...trees].map(
      unseenByCoverage,
    );
  }
}
