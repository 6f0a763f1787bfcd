/**
 * Notices a forgotten `$`. In `bracket(!test)` a code value persists as any object does, so the
 * residual code finds it truthy and goes on. Only the value can tell, so the plugin lists where each
 * bracket uses what it persists, and those values are looked at when the bracket is evaluated.
 */
import { StagingError } from "./errors.ts";
import type { TemplateData } from "./format.ts";
import { BRAND } from "./fragment.ts";
import { literal, plainKey } from "./literal.ts";
import type { Template } from "./model.ts";
import { proxyTest } from "./proxies.ts";

/** The values are the user's, so this runs no getter, and no trap where the host can tell a proxy. */
export function findMissingEscapes(
  { uses, place }: TemplateData,
  args: unknown[],
  found: (name: string, message: string, place: string) => void,
): void {
  const keyOf = (step: string | number): unknown => (typeof step === "number" ? args[step] : step);
  uses: for (const [at, variable, argument, steps = []] of uses!) {
    let value = args[argument];
    let taken = 0;
    try {
      for (; value && typeof value === "object"; taken++) {
        const prototype = proxyTest?.(value) ? value : (Object.getPrototypeOf(value) ?? {});
        if (proxyTest?.(prototype)) continue uses;
        if (Object.hasOwn(prototype, BRAND)) break;
        const key = keyOf(steps[taken]!);
        value =
          (typeof key === "string" || typeof key === "number") &&
          Object.getOwnPropertyDescriptor(value, key)?.value;
      }
    } catch {
      // A revoked proxy, or a module that is still loading.
      continue;
    }
    if (!value || typeof value !== "object") continue;
    let name = variable;
    for (const key of steps.slice(0, taken).map(keyOf))
      name += plainKey(`${key}`, 0) ?? `[${literal(key)}]`;
    const message = `\`${name}\` is code, but is used as a value. Splice it: $(${name})`;
    found(name, message, place.replace(/\d+:\d+$/, at));
  }
}

/** A template that has `uses`. */
export function watched(template: Template): Template {
  const { data } = template;
  function complain(_name: string, message: string, place: string): void {
    const error = new StagingError("missing-escape", message, place);
    if (data.refusesCode) throw error;
    if (template.watch) console.warn(`[staged-js/${error.code}] ${error.message}`);
    template.watch = undefined;
  }
  template.watch = (args) => findMissingEscapes(data, args, complain);
  return template;
}
