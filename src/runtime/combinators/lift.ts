/** Data as code. Objects that the data shares are built once, so the copy shares them too. */
import type { Closure } from "../closures/frames.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { copyObject, persist } from "../data.ts";
import { StagingError } from "../errors.ts";
import { DEFINE, READ, SCOPE, temporary } from "../floating/definitions.ts";
import { addToSite } from "../floating/settle.ts";
import { Context, Precedence, SlotKind } from "../format.ts";
import { tooDeep } from "../limits.ts";
import type { Fragment } from "../model.ts";
import { fill, open, quote } from "../quote.ts";
import type { Code } from "../types.ts";
import { asCode } from "./parts.ts";

const MAX_NESTING = 1000;

/** Wraps an array or record, whose own template has no `link` for `run` to call. */
const LIST = /*#__PURE__*/ dualBuiltIn(
  "value",
  {
    text: ["", 0, ""],
    slots: [{ kind: SlotKind.EXPRESSION, context: Context.INHERITS_LEADING }],
    precedence: Precedence.PRIMARY,
  },
  [(_next: unknown, _host: unknown, list: Closure) => list],
);

/** Copies the data, and adds the objects that it meets twice to `shared`. */
function copyData(data: unknown, shared: Set<unknown>): Fragment {
  const scope = open(SCOPE);
  const definitions: Fragment[] = [];
  const copies = new Map<unknown, Fragment | undefined>();
  const path: string[] = [];

  function refuse(what: string): never {
    throw new StagingError(
      "not-liftable",
      `Cannot lift value${path.join("")}: it is ${what}. To keep it by reference, name it in a bracket`,
    );
  }

  function copy(value: unknown, step: string): Fragment {
    if (Object(value) !== value && typeof value !== "symbol") return persist(value);
    if (path.push(step) > MAX_NESTING) throw tooDeep("");
    let fragment = copies.get(value);
    if (fragment) shared.add(value);
    else {
      if (copies.has(value)) refuse("part of a cycle");
      copies.set(value, undefined);
      const built = copyObject(value, copy);
      fragment = typeof built === "string" ? refuse(built) : built;
      if (shared.has(value)) {
        const variable = temporary("shared", scope, 1, definitions.length + 1);
        definitions.push(quote(DEFINE, [variable, fragment]));
        fragment = quote(READ, [variable]);
      }
      copies.set(value, fragment);
    }
    path.pop();
    return fragment;
  }

  const result = copy(data, "");
  if (!definitions.length) return result.template.each ? quote(LIST, [result]) : result;
  addToSite(fill(scope, [result]), 0, definitions);
  return scope;
}

/**
 * Code that builds a copy of the data as it is now: primitives, arrays, plain objects, `RegExp`,
 * `Date`, `Map`, `Set`, typed arrays and buffers.
 */
export function lift<T>(value: T): Code<T> {
  if (typeof value === "string" || typeof value === "number") return asCode(persist(value));
  const shared = new Set<unknown>();
  const fragment = copyData(value, shared);
  // Sharing shows only once an object has been copied, so such data takes a second pass.
  return asCode(shared.size ? copyData(value, shared) : fragment);
}
