/** The getters that a bundler writes for the exports of a module. No plugin sees them, so they have no mark. */

/** `() => name`, or `function () { return module.name; }`. */
const EXPORT =
  /^(?:\(\)\s*=>|(?:function\s*\w*|get)\s*\(\)\s*\{\s*return)\s*\(?(?:\/\*[^*]*\*\/\s*)?[\w$]+(\.[\w$]+|\[\w+\])?\)?;?\s*\}?$/;

const MAX_LENGTH = 200;

export const isNamespace = (object: object): boolean =>
  Object.hasOwn(object, "__esModule") ||
  Object.getOwnPropertyDescriptor(object, Symbol.toStringTag)?.value === "Module";

/** Whether its text shows that it only reads a variable, or on a namespace another module's export. */
export function onlyReads(getter: unknown, object: object): boolean {
  const text = typeof getter === "function" ? Function.prototype.toString.call(getter) : "";
  const match = text.length <= MAX_LENGTH && EXPORT.exec(text);
  return Boolean(match) && (!(match as RegExpExecArray)[1] || isNamespace(object));
}
