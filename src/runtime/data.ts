/** How each kind of data is written as code: for `lift`, and for what the build persists. */
import type { Closure } from "./closures/frames.ts";
import { dualBuiltIn } from "./closures/templates.ts";
import { Context, Precedence, SlotKind, Trait } from "./format.ts";
import { isFragment } from "./fragment.ts";
import { FRAGMENT_SIZE, MAX_SIZE, tooLarge } from "./limits.ts";
import { ARRAY, PROPERTY, RECORD } from "./lists.ts";
import { plainKey } from "./literal.ts";
import type { Fragment, Template } from "./model.ts";
import { isPlainObject, quote } from "./quote.ts";

const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

const VALUE = /*#__PURE__*/ dualBuiltIn("value", {
  text: ["", 0, ""],
  slots: [{ kind: SlotKind.VALUE, detail: "value" }],
  traits: Trait.TRIVIAL,
  precedence: Precedence.PRIMARY,
});

const ARGUMENTS = { context: Context.ELEMENTS, precedence: Precedence.ASSIGNMENT, nesting: 20 };

const staticCalls = new Map<string, Template>();

/** `Object.assign(…)` or its like: a hole for the array of arguments, and the method's name. */
function staticCall(owner: string, method: string, ...args: Fragment[]): Fragment {
  if (!staticCalls.has(owner)) {
    const link =
      (_next: unknown, _host: unknown, values: Closure<unknown[]>, name: string): Closure =>
      (frame) =>
        Reflect.get(globalThis, owner)[name](...values(frame));
    const data = {
      text: [owner, 1, "(", 0, ")"],
      slots: [ARGUMENTS, { kind: SlotKind.VALUE, argument: 1, context: Context.MEMBER }],
      reserved: [owner],
      precedence: Precedence.CALL,
    };
    staticCalls.set(owner, dualBuiltIn("construct", data, [link]));
  }
  return quote(staticCalls.get(owner)!, [quote(ARRAY, args), method]);
}

const objectCall = (method: keyof ObjectConstructor, ...args: Fragment[]): Fragment =>
  staticCall("Object", method, ...args);

const constructions = new Map<string, Template>();

function instance(name: string, ...args: Fragment[]): Fragment {
  if (!constructions.has(name)) {
    const link =
      (_next: unknown, _host: unknown, values: Closure<unknown[]>): Closure =>
      (frame) =>
        Reflect.construct(Reflect.get(globalThis, name), values(frame));
    const data = {
      text: [`new~ ${name}(`, 0, ")"],
      slots: [ARGUMENTS],
      reserved: [name],
      precedence: Precedence.CALL,
    };
    constructions.set(name, dualBuiltIn("construct", data, [link]));
  }
  return quote(constructions.get(name)!, [quote(ARRAY, args)]);
}

/** A literal for a primitive, and a reference for anything else. */
export const persist = (value: unknown): Fragment => quote(VALUE, [value]);

export const member = (key: string): string =>
  plainKey(key, Context.MEMBER) ??
  `[${/^(0|[1-9]\d{0,8})$/.test(key) ? key : JSON.stringify(key)}]`;

/** Names rather than identities, so that data from another realm works and a subclass does not. */
export function builtInClassOf(value: object): string | undefined {
  const name = Object.prototype.toString.call(value).slice(8, -1);
  return (Object.getPrototypeOf(value) as object | null)?.constructor?.name === name
    ? name
    : undefined;
}

/** `step` is the way to the part from its owner, for an error. */
type Copy = (part: unknown, step: string) => Fragment;

function build(value: object, copy: Copy): Fragment | undefined {
  const record = (): Fragment =>
    quote(
      RECORD,
      Object.entries(value).map(([key, part]) => quote(PROPERTY, [key, copy(part, member(key))])),
    );
  if (isPlainObject(value)) {
    return Object.getPrototypeOf(value)
      ? record()
      : objectCall("setPrototypeOf", record(), persist(null));
  }
  if (globalThis.Buffer?.isBuffer(value))
    return staticCall("Buffer", "from", persist(value.toString("base64")), persist("base64"));
  const name = builtInClassOf(value);
  if (!name) return undefined;
  if (Array.isArray(value)) {
    const keys = Object.keys(value);
    const isDense =
      keys.length === value.length && (!keys.length || keys.at(-1) === `${keys.length - 1}`);
    if (!isDense) {
      const empty = instance("Array", persist(value.length));
      // Assigning a key called `__proto__` would set the prototype.
      return keys.includes("__proto__")
        ? objectCall("defineProperties", empty, objectCall("getOwnPropertyDescriptors", record()))
        : objectCall("assign", empty, record());
    }
    return quote(
      ARRAY,
      value.map((item, index) => copy(item, `[${index}]`)),
    );
  }
  if (name === "Date") return instance(name, persist((value as Date).getTime()));
  if (name === "RegExp") {
    const { source, flags, lastIndex } = value as RegExp;
    const expression = instance(name, persist(source), persist(flags));
    return lastIndex ? objectCall("assign", expression, copy({ lastIndex }, "")) : expression;
  }
  if (name === "Set")
    return instance(
      name,
      quote(
        ARRAY,
        Array.from(value as Set<unknown>).map((item, index) => copy(item, `.values()[${index}]`)),
      ),
    );
  if (name === "Map") {
    const entries = Array.from(value as Map<unknown, unknown>).map(([key, item], index) =>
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
  return instance(name, quote(ARRAY, Array.from(elements, persist)));
}

/** Code that builds one object, with `copy` for its parts; or, if it is not data, what it is. */
export function copyObject(value: unknown, copy: Copy): Fragment | string {
  if (isFragment(value)) return "code";
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Object.getOwnPropertySymbols(value).some((key) => ({}).propertyIsEnumerable.call(value, key)))
    return "an object with a symbol key";
  return build(value!, copy) ?? `an instance of ${value!.constructor?.name || "a class"}`;
}
