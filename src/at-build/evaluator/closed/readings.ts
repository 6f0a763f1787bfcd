/**
 * The clock, randomness, the time zone and the locale differ between the build and the run.
 *
 * A package may read them while it loads, as many do for an id or a start time. What it reads once the
 * project has called it counts as the project's. The options of `specialize` may read them too, as they only steer.
 */
import crypto from "node:crypto";
import type { Resource } from "../../../plugin/options.ts";
import { running } from "../running.ts";
import { callingFiles, isOwnFile } from "../stack.ts";
import { intercept, keysOf, makesData, use } from "./guard.ts";

type Decide = (args: unknown[], receiver: unknown) => Resource | false;

function watch(title: string, owner: object, pattern: RegExp, resource: Resource | Decide): void {
  for (const key of keysOf(owner, pattern))
    intercept(owner, key, (args, receiver, wrapper) => {
      const current = running.getStore();
      if (!current || (!makesData() && (current.isPackage || current.purpose === "options")))
        return;
      const used = typeof resource === "string" ? resource : resource(args, receiver);
      return used && !isOwnFile(callingFiles(wrapper)[0] ?? "") && use(used, title + key);
    });
}

/** A date alone is in UTC. With a time of day, or in any other form, it is local unless it names a zone. */
const isLocal = (text: unknown): boolean =>
  typeof text === "string" &&
  !/^[+-]?\d{4,6}(-\d\d){0,2}$|\d\s*Z$|:\d\d(\.\d+)?\s*[+-]\d\d:?\d\d$|\b(GMT|UTC?)\b/i.test(text);

const byLocale = (locales: unknown): Resource | false =>
  (locales === undefined || (Array.isArray(locales) && !locales.length)) && "locale";

const byZoneOrLocale: Decide = ([locales, options]) =>
  (options as Intl.DateTimeFormatOptions | undefined)?.timeZone ? byLocale(locales) : "time-zone";

export function closeReadings(): void {
  watch("Date.", Date, /^now$/, "clock");
  watch("Date.", Date, /^parse$/, ([text]) => isLocal(text) && "time-zone");
  const local =
    /^([gs]et(FullYear|Year|Month|Date|Day|Hours|Minutes|Timezone\w+)|to(Date|Time)?String)$/;
  watch("Date#", Date.prototype, local, "time-zone");
  watch("Date#", Date.prototype, /^toLocale/, byZoneOrLocale);
  watch("new ", globalThis, /^Date$/, (args) =>
    args.length ? (args.length > 1 || isLocal(args[0])) && "time-zone" : "clock",
  );
  watch("performance.", Object.getPrototypeOf(performance), /^now$/, "clock");
  watch("process.hrtime.", process.hrtime, /^bigint$/, "clock");
  watch("process.", process, /^(hrtime|uptime|cpuUsage)$/, "clock");
  const { Temporal } = globalThis as { Temporal?: { Now: object } };
  watch("Temporal.Now.", Temporal?.Now ?? {}, /./, "clock");

  watch("Math.", Math, /^random$/, "randomness");
  watch("crypto.", crypto, /^(random|pseudoRandom|generate)/, "randomness");
  watch(
    "crypto.",
    Object.getPrototypeOf(crypto.webcrypto),
    /^(getRandomValues|randomUUID)$/,
    "randomness",
  );
  watch("crypto.subtle.", Object.getPrototypeOf(crypto.subtle), /^generateKey$/, "randomness");

  for (const type of [String, Number, BigInt])
    watch(`${type.name}#`, type.prototype, /^toLocale/, ([locales]) => byLocale(locales));
  watch("String#", String.prototype, /^localeCompare$/, ([, locales]) => byLocale(locales));
  const formats = Intl.DateTimeFormat.prototype;
  watch(
    "Intl.DateTimeFormat#",
    formats,
    /^formatToParts$/,
    ([date]) => date === undefined && "clock",
  );
  const { get: getFormat } = Object.getOwnPropertyDescriptor(formats, "format")!;
  Object.defineProperty(formats, "format", {
    get() {
      const bound = { format: getFormat!.call(this) };
      watch("Intl.DateTimeFormat#", bound, /./, ([date]) => date === undefined && "clock");
      return bound.format;
    },
  });
  watch("Intl.", Intl, /^DateTimeFormat$/, byZoneOrLocale);
  watch("Intl.", Intl, /^(?!Locale|DateTime)[A-Z]/, ([locales]) => byLocale(locales));
}
