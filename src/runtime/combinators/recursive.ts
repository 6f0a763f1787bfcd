import type { Definition } from "../floating/dependencies.ts";
import { use } from "../floating/float.ts";
import { MAX_SIZE, tooLarge } from "../limits.ts";
import type { Code } from "../types.ts";
import { asCode, define, movable } from "./parts.ts";

/** What a function counts for besides its code, so that a generator with endless keys stops soon. */
const DEFINITION_SIZE = 256;

export interface RecursiveOptions<K> {
  /** What profiles and stack traces call the function of a key. */
  readonly name?: (key: K) => string;
}

/**
 * Gives one residual function per key. `self(key)` names the function for another key, or the same
 * one, so they can be mutually recursive. Keys compare as in a `Map`.
 */
export function recursive<K, F>(
  generate: (key: K, self: (key: K) => Code<F>) => Code<F>,
  options: RecursiveOptions<K>,
): (key: K) => Code<F>;
export function recursive<K, F>(
  generate: (key: K, self: (key: K) => Code<F>) => Code<F>,
): (key: K) => Code<F>;
export function recursive<K, F>(
  generate: (key: K, self: (key: K) => Code<F>) => Code<F>,
  options?: RecursiveOptions<K>,
): (key: K) => Code<F> {
  const definitions = new Map<K, Definition>();
  // Functions are generated from a queue, so a long chain of keys does not use up the stack.
  let queue: K[] | undefined;
  let traits = 0;

  function drain(keys: K[]): void {
    queue = keys;
    let size = 0;
    try {
      for (const key of keys) {
        const code = movable(generate(key, self));
        definitions.get(key)!.code = code;
        traits |= code.traits;
        size += code.size + DEFINITION_SIZE;
        if (size > MAX_SIZE) throw tooLarge(code.template.data.place);
      }
    } catch (error) {
      // Even the finished functions may call one that is not.
      for (const key of keys) definitions.delete(key);
      throw error;
    } finally {
      queue = undefined;
    }
  }

  function self(key: K): Code<F> {
    if (!definitions.has(key)) {
      definitions.set(key, define("f", options?.name?.(key)));
      if (queue) queue.push(key);
      else drain([key]);
    }
    return asCode(use(definitions.get(key)!, traits));
  }

  return self;
}
