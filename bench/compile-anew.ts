/** For suites that time the compiling of one text many times over. */
import { setFlagsFromString } from "node:v8";

/** Turns off V8's cache of compiled text, and the runtime's, which lasts only while `Function` is the same. */
export function compileAnew(): void {
  setFlagsFromString("--no-compilation-cache");
  const original = Function;
  Object.defineProperty(globalThis, "Function", { get: () => new Proxy(original, {}) });
}
