/**
 * What a marked file declares for itself. They are function declarations and a `var` without a
 * value, so they work even if a cycle of imports calls into the file before it has run. They name
 * no global but `globalThis`, since the file may have an `Object` or a `Symbol` of its own.
 */
import { createHash } from "node:crypto";
import { statements } from "@babel/template";
import * as t from "@babel/types";
import { MARK_KEY, MARK_VERSION } from "../../tree/marked.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import type { Settled } from "./settled.ts";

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
  /** Of two members with one key the later wins, so `members` lists it first. */
  markMembers: `
    function MARK_MEMBERS(target, describe, members) {
      members.forEach(([key, part, index, isOnPrototype]) => {
        const home = isOnPrototype ? target.prototype : target;
        const member = globalThis.Object.getOwnPropertyDescriptor(home, key)[part];
        if (typeof member === "function" && !MARK_CLASS?.of(member))
          MARK(member, () => describe().map((item, at) => (at === 1 ? index : item)).concat([home]));
      });
      return target;
    }`,
  /** V8 frees a literal's accessors only in a full collection, so the stamp must hold on to little. */
  markGetter: `
    function MARK_GETTER(target, key, describe) {
      const { get } = globalThis.Object.getOwnPropertyDescriptor(target, key);
      if (get && !MARK_CLASS?.of(get)) MARK(get, describe);
      return target;
    }`,
  markCallback: `
    var RECEIVER;
    function MARK_CALLBACK(target, describe, receiver) {
      RECEIVER = void 0;
      return globalThis.Array.isArray(receiver) ? target : MARK(target, describe);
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
  toKey: `function TO_KEY(key) { return typeof key === "object" ? globalThis.Reflect.ownKeys({ [key]: 0 })[0] : key; }`,
};

type Name = keyof typeof SOURCES | "receiver" | "markClass" | "describeGenerated" | "unit";

/** Only in a classic script is a top-level function a property of the global object. */
function settledSource({ always, unlessScript }: Settled): string {
  const all = `[${[...always, ...unlessScript].join()}]`;
  return unlessScript.length ? `globalThis[UNIT.name] === UNIT ? [${always.join()}] : ${all}` : all;
}

export class Helpers {
  readonly #fresh: Fresh;
  readonly #tree: string;
  readonly #settled: string;
  readonly #suffix: string;
  readonly #used = new Set<Name>(["mark"]);
  readonly #keys: t.Identifier[] = [];

  constructor(fresh: Fresh, tree: string, settled: Settled) {
    this.#fresh = fresh;
    this.#tree = tree;
    this.#settled = settledSource(settled);
    // Classic scripts share their top-level names.
    this.#suffix = createHash("sha256")
      .update(tree + this.#settled)
      .digest("hex")
      .slice(0, 6);
  }

  name(name: Name): t.Identifier {
    this.#used.add(name);
    return this.#fresh(name === "unit" ? `unit_${this.#suffix}` : name);
  }

  /** A variable that keeps a computed key until its function has been made. */
  newKey(): t.Identifier {
    this.#keys.push(this.#fresh(`key${this.#keys.length + 1}`));
    return { ...this.#keys.at(-1)! };
  }

  declarations(path: string, hasBareFields: boolean): t.Statement[] {
    const unit = `
      function UNIT() {
        return {
          version: ${MARK_VERSION},
          path: PATH,
          tree: TREE,
          isSloppy: function () { return this !== void 0; }(),
          ${hasBareFields ? 'definesFields: "field" in new (class { field; })(),' : ""}
          settled: ${this.#settled},
        };
      }`;
    const used = Object.entries(SOURCES).filter(([name]) => this.#used.has(name as Name));
    const keys = this.#keys.map(({ name }) => `var ${name};`);
    const source = [...used.map(([, text]) => text), ...keys, unit].join("\n");
    const given: Record<string, t.Node> = {
      PATH: t.stringLiteral(path),
      TREE: t.stringLiteral(this.#tree),
    };
    const placeholders = source.match(/\b[A-Z_]{4,}\b/g)!.map((word) => {
      const name = word.toLowerCase().replace(/_(.)/, (_, letter: string) => letter.toUpperCase());
      return [word, given[word] ?? this.name(name as Name)];
    });
    return statements(source)(Object.fromEntries(placeholders)).map((statement) =>
      t.addComment(statement, "leading", " istanbul ignore next "),
    );
  }
}
