/** Just-in-time generation (Aktemur, section 2.4): only a key that is called often pays for code. */
import type { StagingError } from "./errors.ts";
import { Shape, Trait } from "./format.ts";
import { createCache, type Entry } from "./jit-cache.ts";
import type { Fragment } from "./model.ts";
import { load, requireFragment, type Backend } from "./run.ts";
import type { Block, Code } from "./types.ts";

export interface JitOptions<Args extends unknown[], Key, Result> {
  /** What to specialize on. Keys compare as in a `Map`. */
  readonly key: (...args: Args) => Key;
  /** The code of a function that serves every call with this key. */
  readonly generate: (
    key: Key,
    ...args: Args
  ) => Code<(...args: Args) => Result> | Block<(...args: Args) => Result>;
  /** Serves a key below the threshold. Without it, the closures form of the code does. */
  readonly generic?: (...args: Args) => Result;
  /** The call of a key from which its code is compiled; 1 is the first. */
  readonly threshold?: number;
  /** How many keys are remembered. */
  readonly maxEntries?: number;
}

export interface JitStats {
  readonly calls: number;
  /** How often `generate` has returned code. */
  readonly generations: number;
  readonly evictions: number;
  /** How many keys are remembered now. */
  readonly entries: number;
}

export interface Jit<Args extends unknown[], Result> {
  (...args: Args): Result;
  stats(): JitStats;
}

/** `npm run bench -- jit` measures the choice. */
const DEFAULT_THRESHOLD = 1000;
const DEFAULT_MAX_ENTRIES = 1000;

function requireCount(name: string, value: number, least: number): void {
  if (!(Math.floor(value) === value && value >= least))
    throw new TypeError(`jit's ${name} must be a whole number from ${least}, not ${String(value)}`);
}

function requireFunction(name: string, value: unknown): Callback {
  if (typeof value !== "function") throw new TypeError(`jit's ${name} must be a function`);
  return value as Callback;
}

type Callback = (...args: unknown[]) => unknown;

interface Specialization {
  readonly target: Callback;
  /** The code, while it runs as closures and is yet to be compiled. */
  readonly pending: Fragment | undefined;
}

function instantiate(code: Fragment, backend: Backend, generic: Callback | undefined): Callback {
  let program: () => unknown;
  try {
    [program] = load(code, backend);
  } catch (error) {
    // Code without a closures form, where eval is forbidden.
    if (generic && (error as StagingError).code === "eval-blocked") return generic;
    throw error;
  }
  return requireFunction("residual code", program());
}

const LONE_FUNCTION = Trait.FUNCTION | Shape.ANONYMOUS;

/** Only a function with nothing around it, and no name to reach itself by, is as good when it is loaded again. */
const mayKeepState = ({ traits }: Fragment): boolean =>
  (traits & (LONE_FUNCTION | Trait.HOISTS)) !== LONE_FUNCTION;

/** A function that specializes itself for each key that it meets often. */
export function jit<Args extends unknown[], Key, Result>(
  options: JitOptions<Args, Key, Result>,
): Jit<Args, Result> {
  const { threshold = DEFAULT_THRESHOLD, maxEntries = DEFAULT_MAX_ENTRIES } = options;
  const keyOf = requireFunction("key", options.key);
  const generate = requireFunction("generate", options.generate);
  const generic = options.generic && requireFunction("generic", options.generic);
  requireCount("threshold", threshold, 0);
  requireCount("maxEntries", maxEntries, 1);

  // One call never makes a key hot, so that even the lowest threshold withstands a flood of keys.
  const cache = createCache<Specialization>(maxEntries, Math.max(threshold, 2));
  let calls = 0;
  let generations = 0;

  /** What serves the key, unless code has to be loaded first. */
  function loaded({ calls, value }: Entry<Specialization>): Callback | undefined {
    if (calls < threshold) return generic ?? value?.target;
    return value?.pending ? undefined : value?.target;
  }

  /** The entry changes only on success, so after an error the next call tries again. */
  function specialize(entry: Entry<Specialization>, key: unknown, ...args: unknown[]): Callback {
    let code = entry.value?.pending;
    if (!code) {
      code = requireFragment(generate(key, ...args));
      generations++;
    }
    const isFinal = mayKeepState(code);
    if (isFinal && !cache.keep(key, entry)) {
      if (!generic)
        throw new RangeError(
          `jit has ${maxEntries} keys whose code may keep state, and so cannot be evicted. Raise maxEntries, give generic, or generate one anonymous function with nothing hoisted`,
        );
      entry.value = { target: generic, pending: undefined };
      return generic;
    }
    const isCold = isFinal ? threshold === Infinity : entry.calls < threshold;
    const links = isCold && !(code.traits & Trait.LACKS_CLOSURES);
    const target = instantiate(code, links ? "closures" : "auto", generic);
    entry.value = { target, pending: links ? code : undefined };
    return target;
  }

  // V8 cannot inline a call that spreads, so short calls are written out. That halves the overhead.
  function dispatch(...args: unknown[]): unknown {
    calls++;
    const { length } = args;
    let key: unknown;
    if (length === 1) key = keyOf(args[0]);
    else if (length === 2) key = keyOf(args[0], args[1]);
    else if (length === 3) key = keyOf(args[0], args[1], args[2]);
    else key = keyOf(...args);

    const entry = cache.visit(key);
    const target = loaded(entry) ?? specialize(entry, key, ...args);
    if (length === 1) return target(args[0]);
    if (length === 2) return target(args[0], args[1]);
    return length === 3 ? target(args[0], args[1], args[2]) : target(...args);
  }

  dispatch.stats = (): JitStats => ({ calls, generations, ...cache.counts() });
  return dispatch as Jit<Args, Result>;
}
