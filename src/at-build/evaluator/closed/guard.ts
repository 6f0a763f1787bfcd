/** Stops a generator at the moment at which it uses something that the build is closed to. */
import { isBuiltFile } from "../../../host/built-files.ts";
import { installedPath } from "../../../host/packages.ts";
import type { Refusal } from "../../protocol.ts";
import { send } from "../channel.ts";
import { running, stop } from "../running.ts";
import { callingFiles } from "../stack.ts";
import { isOwnWork } from "../watch-reads.ts";

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Whose code is asking. The evaluator's loader only passes a question on. */
export function asker(): "project" | "package" | "node" {
  if (isOwnWork() || !running.getStore()) return "node";
  const file = callingFiles().find((each) => !isBuiltFile(each));
  return file?.startsWith("node:") ? "node" : file && installedPath(file) ? "package" : "project";
}

export function use(resource: Refusal["resource"], name: string): void {
  const run = !isOwnWork() && running.getStore()?.run;
  if (!run) return;
  if (!(run.job.options.buildMayUse as readonly string[]).includes(resource))
    stop({ kind: "refusal", refusal: { resource, name, stack: new Error().stack! } });
  if (!run.isVolatile) send({ kind: "volatile" });
  run.isVolatile = true;
}

/** Has `check` look at each call first. It gets the wrapper, to tell the caller by. */
export function intercept(
  owner: object | undefined,
  key: string,
  check: (args: unknown[], receiver: unknown, wrapper: Method) => void,
): void {
  const original = (owner as Record<string, Method | undefined> | undefined)?.[key];
  if (typeof original !== "function") return;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    check(args, new.target ? undefined : this, wrapper);
    if (!new.target) return Reflect.apply(original!, this, args);
    return Reflect.construct(original!, args, (new.target as unknown) === wrapper ? original! : new.target);
  }
  Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(original));
  Object.setPrototypeOf(wrapper, Object.getPrototypeOf(original));
  if (original.prototype?.constructor === original)
    Reflect.defineProperty(original.prototype, "constructor", { value: wrapper });
  Reflect.defineProperty(owner!, key, {
    value: wrapper,
    writable: true,
    configurable: true,
    enumerable: Object.prototype.propertyIsEnumerable.call(owner, key),
  });
}

export const keysOf = (owner: object, pattern: RegExp): string[] =>
  Object.getOwnPropertyNames(owner).filter((key) => pattern.test(key));
