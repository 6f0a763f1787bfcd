/** Data as code. Objects that the data shares are built once, so the copy shares them too. */
import type { Closure } from "../closures/frames.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { StagingError } from "../errors.ts";
import { DEFINE, READ, SCOPE, temporary } from "../floating/definitions.ts";
import { addToSite } from "../floating/settle.ts";
import { Context, Precedence, SlotKind, Trait } from "../format.ts";
import { isFragment } from "../fragment.ts";
import { FRAGMENT_SIZE, MAX_SIZE, tooDeep, tooLarge } from "../limits.ts";
import { ARRAY, PROPERTY, RECORD } from "../lists.ts";
import { plainKey } from "../literal.ts";
import type { Fragment, Template } from "../model.ts";
import { fill, isPlainObject, open, quote } from "../quote.ts";
import type { Code } from "../types.ts";
import { asCode } from "./parts.ts";

const MAX_NESTING = 1000;
const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

const PRIMITIVE = /*#__PURE__*/ dualBuiltIn("value", {
  text: ["", 0, ""],
  slots: [{ kind: SlotKind.VALUE }],
  traits: Trait.TRIVIAL,
  precedence: Precedence.PRIMARY,
});

/** A list cannot be run by itself, because it does not carry the linker. */
const LIST = /*#__PURE__*/ dualBuiltIn(
  "value",
  {
    text: ["", 0, ""],
    slots: [{ kind: SlotKind.EXPRESSION, context: Context.INHERITS_LEADING }],
    precedence: Precedence.PRIMARY,
  },
  [(_next: unknown, _host: unknown, list: Closure) => list],
);

const templates = new Map<string, Template>();

/** A call that builds an object. Its one hole takes the array of arguments. */
function construct(
  global: string,
  head: string,
  tail: string,
  build: (args: unknown[]) => unknown,
  args: Fragment[],
): Fragment {
  const key = head + tail;
  if (!templates.has(key)) {
    const link =
      (_next: unknown, _host: unknown, values: Closure<unknown[]>): Closure =>
      (frame) =>
        build(values(frame));
    const slots = [
      {
        kind: SlotKind.EXPRESSION,
        context: Context.ELEMENTS,
        precedence: Precedence.ASSIGNMENT,
        nesting: 20,
      },
    ];
    templates.set(
      key,
      dualBuiltIn(
        "construct",
        { text: [head, 0, tail], slots, reserved: [global], precedence: Precedence.CALL },
        [link],
      ),
    );
  }
  return quote(templates.get(key)!, [quote(ARRAY, args)]);
}

type Constructors = Record<string, new (...args: unknown[]) => unknown>;

const instance = (name: string, ...args: Fragment[]): Fragment =>
  construct(
    name,
    `new~ ${name}(`,
    ")",
    (values) => new (globalThis as unknown as Constructors)[name]!(...values),
    args,
  );

const objectCall = (method: "assign" | "setPrototypeOf", ...args: Fragment[]): Fragment =>
  construct(
    "Object",
    `Object.${method}(`,
    ")",
    ([target, other]) => (Object[method] as (a: unknown, b: unknown) => unknown)(target, other),
    args,
  );

const primitive = (value: unknown): Fragment => quote(PRIMITIVE, [value]);

const member = (key: string): string =>
  plainKey(key, 0) ?? `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;

function describe(value: unknown): string {
  if (isFragment(value)) return "code";
  if (typeof value !== "object") return `a ${typeof value}`;
  return `an instance of ${(value as object).constructor?.name || "a class"}`;
}

/** Copies one object, with `copy` for its parts. Gives `undefined` if it is not data. */
function copyObject(
  value: object,
  copy: (part: unknown, step: string) => Fragment,
): Fragment | undefined {
  const record = (): Fragment =>
    quote(
      RECORD,
      Object.entries(value).map(([key, part]) => quote(PROPERTY, [key, copy(part, member(key))])),
    );
  if (isPlainObject(value) && !isFragment(value)) {
    return Object.getPrototypeOf(value)
      ? record()
      : objectCall("setPrototypeOf", record(), primitive(null));
  }
  // Names rather than identities, so that data from another realm works and a subclass does not.
  const name = Object.prototype.toString.call(value).slice(8, -1);
  if ((Object.getPrototypeOf(value) as object).constructor?.name !== name) return undefined;
  if (Array.isArray(value)) {
    const keys = Object.keys(value);
    const isDense =
      keys.length === value.length && (!keys.length || keys.at(-1) === `${keys.length - 1}`);
    if (!isDense) return objectCall("assign", instance("Array", primitive(value.length)), record());
    return quote(
      ARRAY,
      value.map((item, index) => copy(item, `[${index}]`)),
    );
  }
  if (name === "Date") return instance(name, primitive((value as Date).getTime()));
  if (name === "RegExp") {
    const { source, flags, lastIndex } = value as RegExp;
    const expression = instance(name, primitive(source), primitive(flags));
    return lastIndex ? objectCall("assign", expression, copy({ lastIndex }, "")) : expression;
  }
  if (name === "Set")
    return instance(
      name,
      quote(
        ARRAY,
        [...(value as Set<unknown>)].map((item, index) => copy(item, `.values()[${index}]`)),
      ),
    );
  if (name === "Map") {
    const entries = [...(value as Map<unknown, unknown>)].map(([key, item], index) =>
      quote(ARRAY, [
        copy(key, `.keys()[${index}]`),
        copy(
          item,
          typeof key === "string" ? `.get(${JSON.stringify(key)})` : `.values()[${index}]`,
        ),
      ]),
    );
    return instance(name, quote(ARRAY, entries));
  }
  if (!TYPED_ARRAY.test(name)) return undefined;
  const elements = value as ArrayLike<unknown>;
  if (elements.length * FRAGMENT_SIZE > MAX_SIZE) throw tooLarge("");
  return instance(name, quote(ARRAY, Array.from(elements, primitive)));
}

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
    if (Object(value) !== value && typeof value !== "symbol") return primitive(value);
    if (path.push(step) > MAX_NESTING) throw tooDeep("");
    let fragment = copies.get(value);
    if (fragment) shared.add(value);
    else {
      if (copies.has(value)) refuse("part of a cycle");
      if (typeof value !== "object") refuse(describe(value));
      if (
        Object.getOwnPropertySymbols(value).some((key) =>
          ({}).propertyIsEnumerable.call(value, key),
        )
      )
        refuse("an object with a symbol key");
      copies.set(value, undefined);
      fragment = copyObject(value!, copy) ?? refuse(describe(value));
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
 * `Date`, `Map`, `Set` and typed arrays.
 */
export function lift<T>(value: T): Code<T> {
  if (typeof value === "string" || typeof value === "number") return asCode(primitive(value));
  const shared = new Set<unknown>();
  const fragment = copyData(value, shared);
  // Sharing shows only once an object has been copied, so such data takes a second pass.
  return asCode(shared.size ? copyData(value, shared) : fragment);
}
