/** Stops a generator at the moment at which it uses something that the build is closed to. */
import { isBuiltFile } from "../../../host/built-files.ts";
import { installedPath } from "../../../host/packages.ts";
import { isEffect } from "../../describe-refusal.ts";
import type { Refusal } from "../../protocol.ts";
import { isRehearsal, send } from "../channel.ts";
import { unknown, type Unknown } from "../rehearsal/unknown.ts";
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

/** Whether the running code makes data that specialized code may read, and so must learn nothing of the build. */
export function makesData(): boolean {
  const current = isRehearsal && !isOwnWork() && running.getStore();
  return Boolean(current && (current.isPackage || current.purpose === "data"));
}

/** A rehearsal reads a stand-in, which this gives. */
export function use(resource: Refusal["resource"], name: string): Unknown | undefined {
  const run = !isOwnWork() && running.getStore()?.run;
  if (!run) return;
  if (makesData() || !(run.job.options.buildMayUse as readonly string[]).includes(resource)) {
    if (isRehearsal && !isEffect(resource) && resource !== "process.env")
      return unknown(`it depends on \`${name}\``);
    stop({ kind: "refusal", refusal: { resource, name, stack: new Error().stack! } });
  }
  if (!run.isVolatile) send({ kind: "volatile" });
  run.isVolatile = true;
}

/** Has `check` look at each call first, and give a stand-in for the result. It gets the wrapper, to tell the caller by. */
export function intercept(
  owner: object | undefined,
  key: string,
  check: (args: unknown[], receiver: unknown, wrapper: Method) => Unknown | false | void,
): void {
  const original = (owner as Record<string, Method | undefined> | undefined)?.[key];
  if (typeof original !== "function") return;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const standIn = check(args, new.target ? undefined : this, wrapper);
    if (standIn) return standIn;
    if (!new.target) return Reflect.apply(original!, this, args);
    return Reflect.construct(
      original!,
      args,
      (new.target as unknown) === wrapper ? original! : new.target,
    );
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
