/**
 * Why a statement cannot be tried during the build, as far as its text tells.
 *
 *     const port = process.argv[2];
 *     configure(table, port);      // it needs `port`, which needs `process.argv`, which differs …
 */
import { ancestors, type Binding, type Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isField, isFunction } from "../plugin/syntax/shapes.ts";
import { cutPiece, declarationsOf, isLiteralConstant, type Mention } from "./pieces.ts";
import { runTimeBinding } from "./run-time-values.ts";
import type { Other, OtherModules } from "./sharing/other-modules.ts";
import { loadedBy, startOf, textIn, walkImmediate, WRAPS_UNITS } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";

/** A longer chain of needs is cut short in the middle. */
const LONGEST_CHAIN = 300;

export class Obstacles {
  readonly #slice: Slice;
  readonly #others: OtherModules;
  readonly #loaded: ReadonlySet<Other>;
  readonly #prepared = new Set<Scope>();
  readonly #usesKnown = new Map<Node, boolean>();
  readonly #known: Map<Node | Binding, string | undefined>;

  /** `loaded` has the modules that the generators load anyway, and `failed` what earlier trials showed. */
  constructor(
    slice: Slice,
    others: OtherModules,
    loaded: ReadonlySet<Other>,
    failed: ReadonlyMap<Node, string>,
  ) {
    this.#slice = slice;
    this.#others = others;
    this.#loaded = loaded;
    this.#known = new Map(failed);
  }

  /** Gives what follows "it" in a sentence. */
  of(unit: Node, scope: Scope): string | undefined {
    this.#prepare(scope);
    return this.#once(unit, () => {
      const { analysis, pieces, macros, calls } = this.#slice;
      if (pieces.has(unit)) return undefined;
      const parent = analysis.parents.get(unit)!;
      if (parent.type === "ImportDeclaration") return this.of(parent, scope);
      const immediate = new Set<Node>();
      walkImmediate(unit, (node) => immediate.add(node));
      for (const node of immediate) {
        if (/^(Return|Yield|JSX)/.test(node.type))
          return node.type.startsWith("JSX") ? "makes an element" : "may leave its function";
        if (macros.get(node) === "run.atBuild") return "holds a call of run.atBuild";
        const specifier = loadedBy(node);
        const other = specifier === undefined ? undefined : this.#others.get(specifier);
        if (other?.isPackage && !this.#loaded.has(other))
          return `loads "${specifier}", and the generator does not`;
      }
      for (const mention of cutPiece(this.#slice, unit, scope, calls[0]!).mentions) {
        const obstacle =
          !mention.isQuoted && immediate.has(mention.node) && this.#ofMention(mention);
        if (obstacle) return obstacle;
      }
      return undefined;
    });
  }

  /** Gives what follows "which". */
  ofVariable(binding: Binding): string | undefined {
    const slice = this.#slice;
    if (slice.evaluated.has(binding)) return undefined;
    this.#prepare(binding.scope);
    return this.#once(binding, () => {
      const reason = slice.unknown.get(binding) ?? runTimeBinding(binding, slice);
      if (reason) return reason;
      for (const unit of [
        ...declarationsOf(binding, slice.analysis),
        ...this.#assignmentsOf(binding),
      ]) {
        const obstacle = this.of(unit, binding.scope);
        if (obstacle) return obstacle;
      }
      return undefined;
    });
  }

  /** Whether it uses anything that the build has, directly or through the declarations of what it uses. */
  usesKnownValue(unit: Node, scope: Scope): boolean {
    const { analysis, calls } = this.#slice;
    if (!this.#usesKnown.has(unit)) {
      const isKnown = ({ binding }: Mention): boolean =>
        binding !== undefined &&
        !isLiteralConstant(binding) &&
        (!this.ofVariable(binding) ||
          !/^(const|module)$/.test(binding.kind) ||
          declarationsOf(binding, analysis).some((node) =>
            this.usesKnownValue(node, binding.scope),
          ));
      this.#usesKnown.set(unit, false);
      this.#usesKnown.set(
        unit,
        cutPiece(this.#slice, unit, scope, calls[0]!).mentions.some(isKnown),
      );
    }
    return this.#usesKnown.get(unit)!;
  }

  /** Asked in the order of the source, each answer is at hand for the next, and no chain overflows the stack. */
  #prepare(scope: Scope): void {
    if (this.#prepared.has(scope)) return;
    this.#prepared.add(scope);
    if (scope.parent) this.#prepare(scope.parent);
    for (const binding of scope.bindings.values())
      if (binding.kind === "const" && this.ofVariable(binding))
        this.usesKnownValue(binding.declaration, scope);
  }

  #ofMention({ node, binding, reason }: Mention): string | undefined {
    const obstacle = binding ? this.ofVariable(binding) : reason;
    if (!obstacle || obstacle.length > LONGEST_CHAIN) return obstacle;
    return `needs \`${textIn(this.#slice.module.code, node)}\`, which ${obstacle}`;
  }

  /** Without one of these the variable would have a wrong value, and so would all that reads it. */
  #assignmentsOf({ references, scope }: Binding): Node[] {
    const { analysis, calls } = this.#slice;
    return references.flatMap(({ node, isWrite }) => {
      if (!isWrite || startOf(node) > startOf(calls.at(-1)!.node)) return [];
      let unit = node;
      for (const [parent] of ancestors(node, analysis)) {
        if (parent === scope.node) break;
        if (isFunction(parent) || isField(parent)) return [];
        if (!WRAPS_UNITS.test(parent.type)) unit = parent;
      }
      return unit;
    });
  }

  #once(key: Node | Binding, find: () => string | undefined): string | undefined {
    if (!this.#known.has(key)) {
      // A statement may read the variable that it assigns.
      this.#known.set(key, undefined);
      this.#known.set(key, find());
    }
    return this.#known.get(key);
  }
}
