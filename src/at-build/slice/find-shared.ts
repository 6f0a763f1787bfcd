/** Finds the state which the program has too, and which a statement could change with no variable showing it. */
import type { Binding } from "../../plugin/syntax/bindings.ts";
import { isMember, keyOf } from "../../plugin/syntax/shapes.ts";
import type { Fate } from "../protocol.ts";
import { isTargeted } from "./effects.ts";
import { isOpaque } from "./find-dead.ts";
import { keysTakenBy } from "./loads.ts";
import {
  ALL,
  isInstalled,
  isKind,
  isNew,
  isPostponed,
  isQuoted,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import type { Slice, Suspect } from "./slice.ts";

export interface Shared {
  readonly reached: Name[];
  /** What it stores to, or calls only for the effect. Whatever changes there is meant to. */
  readonly targets: Omit<Suspect, "isExact">[];
}

/** The exports of a package that are meant, since its others may fill caches meanwhile. */
function exportsIn({ name, node, namespace, statement }: Mention): (string | undefined)[] {
  if (!isInstalled(name)) return [undefined];
  const keys =
    namespace && isMember(node)
      ? [keyOf(node.property, node.computed)]
      : keysTakenBy(node, statement.file.analysis);
  return keys.map((key) => (key === ALL ? undefined : key));
}

export class SharedState {
  /** The packages, the variables that may hide state, and the globals that are stored to. */
  readonly #names: Set<Name>;
  readonly #slice: Slice;
  readonly #fates: ReadonlyMap<Binding, Fate>;

  constructor(slice: Slice, live: ReadonlySet<Name>, fates: ReadonlyMap<Binding, Fate>) {
    const { graph, taken } = slice;
    const used = new Set(live);
    const stored = new Set<Name>();
    for (const statement of taken.keys())
      for (const mention of statement.mentions)
        if (isQuoted(mention, statement))
          for (const origin of graph.originsOf(mention.name)) used.add(origin);
        else if (mention.use === "store" && isKind(mention.name, "global"))
          stored.add(mention.name);
    const isShared = (name: Name): boolean =>
      isInstalled(name) || stored.has(name) || (live.has(name) && isOpaque(name, graph, fates));
    this.#names = new Set([...used].filter(isShared));
    this.#slice = slice;
    this.#fates = fates;
  }

  /** With all the functions that the statement names, and that those name. */
  of(start: Statement): Shared {
    const reached = new Set<Name>();
    const targets = new Set<Mention>();
    /** A function that is called for its effect drops what it returns. */
    const seen = { forEffect: new Set<Name>(), forValue: new Set<Name>() };
    const pending: [Statement, isForEffect: boolean][] = this.#names.size ? [[start, false]] : [];
    for (const [statement, isForEffect] of pending)
      for (const mention of statement.mentions) {
        if (isQuoted(mention, statement)) continue;
        const { name, node } = mention;
        const runsNow = statement === start || isPostponed(mention, statement);
        const isEffect =
          statement.kind === "link"
            ? isForEffect
            : runsNow && isTargeted(node, statement.file, this.#slice.graph, isForEffect);
        reached.add(name);
        if (isEffect) targets.add(mention);
        if (isNew(isEffect ? seen.forEffect : seen.forValue, name))
          for (const declarer of this.#declarersOf(name)) pending.push([declarer, isEffect]);
      }
    // After `const hb = Handlebars`, an effect on the one is an effect on the other.
    for (const { name } of targets)
      if (!this.#fates.get(name as Binding)?.isData)
        for (const declarer of this.#declarersOf(name))
          for (const mention of declarer.mentions)
            if (!isPostponed(mention, declarer)) targets.add(mention);
    return {
      reached: [...reached].filter((name) => this.#names.has(name)),
      targets: [...targets]
        .filter(({ name }) => this.#names.has(name))
        .flatMap((mention) => exportsIn(mention).map((key) => ({ name: mention.name, key }))),
    };
  }

  /** The options of `specialize` do their work in a rehearsal, which has packages of its own. */
  #declarersOf(name: Name): Statement[] {
    const { graph, taken } = this.#slice;
    return graph.declarersOf(name).filter((each) => taken.get(each)?.purpose === "generator");
  }
}
