/** What a real call comes to. It follows `evaluate/callees.ts`, and where it does not, samples are only missed. */
import { builtInOf } from "../built-ins/table.ts";
import { withCallback } from "../built-ins/arrays.ts";
import { hasBrand, isStandard } from "../built-ins/standard.ts";
import { lowerMarked, MAX_HANDOVERS, routineFor } from "../evaluate/callees.ts";
import { Call } from "../evaluate/requests.ts";
import { keepingLastMatch } from "../exits/last-match.ts";
import { hasTraps, isObject } from "../hosted/hints.ts";
import * as hosted from "../hosted/library.ts";
import { Obstacle, type Definition, type Routine } from "../lower/instructions.ts";
import { boundPartsOf, markOf } from "../source/marks.ts";
import type { Provenance } from "./provenance.ts";

export interface Target {
  readonly routine: Routine;
  readonly cells: readonly unknown[];
  readonly home?: object;
  /** See `Unfolding.identity`. */
  readonly identity: unknown;
}

/** As `apply` reads it. */
const listOf = (list: unknown): unknown[] =>
  Reflect.apply((...items: unknown[]) => items, undefined, list as unknown[]);

/** The hosted function that does the same, if one calls back. */
function hostedCall({ callee, receiver, args }: Call): Call | undefined {
  const { name } = callee as () => void;
  if (callee === Array.from)
    return receiver === Array &&
      isObject(args[0]) &&
      (args[1] === undefined || typeof args[1] === "function")
      ? new Call(hosted.from, receiver, args)
      : undefined;
  if (typeof args[0] !== "function" || !isObject(receiver)) return undefined;
  if (builtInOf(callee)?.rule === withCallback)
    return new Call(hosted[name as keyof typeof hosted], receiver, args);
  const family = [Map, Set].find(({ prototype }) => callee === prototype.forEach);
  return family && hasBrand(receiver, family, "size")
    ? new Call(hosted.forEachEntry, receiver, [family.prototype.entries, args[0], args[1]])
    : undefined;
}

export class Callees {
  readonly #provenance: Provenance;
  readonly #closures = new WeakMap<object, [Definition, unknown[]]>();
  readonly #bound = new WeakMap<object, readonly unknown[]>();
  /** For calls, and for `new`. */
  readonly #targets = [
    new WeakMap<object, Target | undefined>(),
    new WeakMap<object, Target | undefined>(),
  ];

  constructor(provenance: Provenance) {
    this.#provenance = provenance;
  }

  noteClosure(closure: object, definition: Definition, cells: unknown[]): void {
    if (definition.at.kind === "function") this.#closures.set(closure, [definition, cells]);
  }

  noteBound(bound: object, parts: readonly unknown[]): void {
    this.#bound.set(bound, parts);
  }

  /** The call that this one only passes on, if any. */
  handOver(call: Call, handovers: number): Call | undefined {
    const { callee, receiver, args, newTarget } = call;
    if (typeof callee !== "function" || newTarget !== undefined || handovers > MAX_HANDOVERS)
      return;
    const early = this.#provenance.has(callee) ? boundPartsOf(callee) : undefined;
    early?.forEach((part) => this.#provenance.add(part));
    const parts = early ?? this.#bound.get(callee);
    if (parts) return new Call(parts[0], parts[1], [...parts.slice(2), ...args]);
    if (!isStandard(callee)) return;
    const [first, second, third] = args;
    if (callee === Reflect.apply)
      return typeof first === "function" ? new Call(first, second, listOf(third)) : undefined;
    if (callee === Reflect.construct) {
      const target = args.length > 2 ? third : first;
      const isKnown =
        this.targetOf(new Call(first, undefined, [], target)) &&
        this.targetOf(new Call(target, undefined, [], target));
      return isKnown ? new Call(first, undefined, listOf(second), target) : undefined;
    }
    if (typeof receiver === "function" && callee === Function.prototype.call)
      return new Call(receiver, first, args.slice(1));
    if (typeof receiver === "function" && callee === Function.prototype.apply)
      return new Call(receiver, first, listOf(second ?? []));
    const handed = hostedCall(call);
    this.#provenance.add(handed?.callee);
    return handed;
  }

  targetOf({ callee, newTarget }: Call): Target | undefined {
    if (typeof callee !== "function" || isStandard(callee)) return undefined;
    const isNew = newTarget !== undefined;
    const made = this.#closures.get(callee);
    if (!made && !this.#provenance.has(callee)) return undefined;
    const [targets, key] = [this.#targets[Number(isNew)]!, made?.[0] ?? callee];
    if (!targets.has(key)) targets.set(key, findTarget(callee, made?.[0], isNew));
    const target = targets.get(key);
    this.#provenance.add(target?.home);
    return target && made ? { ...target, cells: made[1] } : target;
  }
}

function findTarget(
  callee: object,
  made: Definition | undefined,
  isNew: boolean,
): Target | undefined {
  return keepingLastMatch(() => {
    try {
      if (made) {
        const routine = routineFor(made, { isNew, isObserved: false }, true);
        return routine instanceof Obstacle ? undefined : { routine, cells: [], identity: routine };
      }
      const mark = hasTraps(callee) ? undefined : markOf(callee);
      const lowered = mark && lowerMarked(callee, mark, { isNew, isObserved: false });
      return lowered instanceof Obstacle ? undefined : lowered && { ...lowered, identity: callee };
    } catch (error) {
      // The program may have left little of the stack.
      if (!(error instanceof RangeError)) throw error;
    }
  });
}
