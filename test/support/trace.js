// Runs a function whose globals record all that is done to them, so that two can be compared.
import { runInThisContext } from "node:vm";

const MAX_EVENTS = 200;
const TRAPS = ["get", "set", "has", "deleteProperty", "apply", "construct"];

const paths = new WeakMap();
let events = [];

/** A function's source differs between back ends, and may be part of a string. */
function describe(value) {
  if (Object(value) === value) return paths.get(value) ?? typeof value;
  return /function|=>|class/.test(String(value)) ? "source" : `${typeof value} ${String(value)}`;
}

function record(event) {
  if (events.length === MAX_EVENTS) throw new RangeError("Enough");
  events.push(event);
}

/** A value that allows every operation. */
function spy(path) {
  const trap = (name) => (_, first, second) => {
    const args = { set: [first, second], construct: first };
    if (name === "apply") args.apply = [first, ...second];
    record(`${name} ${path} ${(args[name] ?? [first]).map(describe)}`);
    if (first === Symbol.toPrimitive) return () => events.length % 3;
    if (first === Symbol.iterator) return () => [spy(`${path}[0]`), undefined].values();
    return spy(`#${events.length}`);
  };
  const handler = Object.fromEntries(TRAPS.map((name) => [name, trap(name)]));
  const value = new Proxy(function () {}.bind(), handler);
  paths.set(value, path);
  return value;
}

export function spyOnGlobals(names) {
  for (const name of names) {
    Object.defineProperty(globalThis, name, {
      get: () => (record(`read ${name}`), spy(name)),
      set(value) {
        record(`write ${name} ${describe(value)}`);
      },
    });
  }
}

/** What a call does and gives, or `undefined` if it is still running after `timeout` milliseconds. */
export function trace(program, timeout) {
  events = [];
  globalThis.traced = () => {
    try {
      return `return ${describe(program())}`;
    } catch (error) {
      return `throw ${paths.has(error) ? describe(error) : (error?.name ?? describe(error))}`;
    }
  };
  try {
    const ending = runInThisContext("traced()", { timeout });
    return [...events, ending].join("\n");
  } catch {
    return undefined;
  }
}
