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
  toKey: `function TO_KEY(key) { return typeof key === "object" ? globalThis.Reflect.ownKeys({ [key]: 0 })[0] : key; }`,
};

type Name = keyof typeof SOURCES | "receiver" | "markClass" | "unit";

export class Helpers {
  readonly #fresh: Fresh;
  readonly #suffix: string;
  readonly #used = new Set<Name>(["mark"]);
  readonly #keys: t.Identifier[] = [];

  constructor(fresh: Fresh, tree: string) {
    this.#fresh = fresh;
    // Classic scripts share their top-level names.
    this.#suffix = createHash("sha256").update(tree).digest("hex").slice(0, 6);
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

  declarations(path: string, tree: string, hasBareFields: boolean): t.Statement[] {
    const unit = `
      function UNIT() {
        return {
          version: ${MARK_VERSION},
          path: PATH,
          tree: TREE,
          isSloppy: function () { return this !== void 0; }(),
          ${hasBareFields ? 'definesFields: "field" in new (class { field; })(),' : ""}
        };
      }`;
    const used = Object.entries(SOURCES).filter(([name]) => this.#used.has(name as Name));
    const keys = this.#keys.map(({ name }) => `var ${name};`);
    const source = [...used.map(([, text]) => text), ...keys, unit].join("\n");
    const given: Record<string, t.Node> = {
      PATH: t.stringLiteral(path),
      TREE: t.stringLiteral(tree),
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
