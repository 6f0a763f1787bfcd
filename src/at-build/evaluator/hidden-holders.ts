/**
 * Finds what leads to an object by way of closures, private fields and code values, in packages too.
 *
 *     const make = (list) => ({ add: (x) => list.push(x), gen: () => bracket(list.length) });
 *     export const { add, gen } = make([]);       // no variable of a module holds the list, yet `add` fills it
 *
 * It asks the debugger about every function, so it is made only once mutable data is about to be copied.
 */
import { isAbsolute } from "node:path";
import { isFragment } from "../../runtime/fragment.ts";
import type { Read } from "../protocol.ts";
import { addTo } from "../slice/model.ts";
import { isTemplate } from "./describe-template.ts";
import { classesOf, isHostObject, lookInside, textOf, type HiddenPart } from "./hidden-parts.ts";
import { readsByBracket, readsByFunction } from "./hidden-reads.ts";
import { isOnlyRead } from "./identity.ts";
import { isEsModule, isInPackage, type Loaded } from "./modules.ts";
import { exportsOf, isObject, objectsIn, partsOf } from "./parts.ts";
import type { Watched } from "./variables.ts";

/** A hold on a value that no property shows. */
interface Hold {
  readonly holder: object;
  readonly value: unknown;
  /** For an error, such as "the variable `list`". */
  readonly title: string;
  /** Missing if the holder's code cannot be had. */
  readonly reads?: () => Read[] | undefined;
}

function holdOf(
  holder: object,
  { key, value, scope }: HiddenPart,
  all: readonly HiddenPart[],
): Hold {
  if (scope) {
    const reads = (): Read[] | undefined => readsByFunction(textOf(holder), key as string, all);
    return { holder, value, title: `the variable \`${key}\``, reads };
  }
  const isField = typeof key === "string" && key.startsWith("#");
  const title = isField ? `the field \`${key}\`` : "a weak collection, a proxy or a bound function";
  return { holder, value, title };
}

/** What each namespace holds, which spares a look into its getters. Node's modules and our own are left shut. */
function membersOfModules(modules: readonly Loaded[]): Map<unknown, unknown[]> {
  const members = new Map<unknown, unknown[]>();
  for (const module of modules) {
    const { id, exports, namespace } = module;
    if (namespace) members.set(namespace, [exports]);
    if (!isAbsolute(id)) members.set(exports, []);
    else if (isEsModule(module))
      members.set(
        exports,
        exportsOf(exports).map(([, value]) => value),
      );
  }
  return members;
}

export class HiddenHolders {
  readonly #variables: readonly Watched[];
  /** The way up: what holds each object in plain sight, and what holds it otherwise. */
  readonly #owners = new Map<object, object[]>();
  readonly #holds = new Map<object, Hold[]>();
  /** The values that the running program can get at. */
  readonly #lasting: Set<unknown>;
  /** The project's variables and imports, which are judged as such. */
  readonly #named: Set<unknown>;

  constructor(variables: readonly Watched[], modules: readonly Loaded[]) {
    const values = variables.map(({ read }) => read());
    const packages = modules.filter(({ id }) => isInPackage(id)).map(({ exports }) => exports);
    const used = variables.filter(({ variable }) => variable.isLive || variable.isForeign);
    const members = membersOfModules(modules);
    this.#variables = variables;
    this.#named = new Set([...values, ...members.keys()]);
    this.#lasting = new Set([...packages, ...used.map(({ read }) => read())]);
    objectsIn([...values, ...packages], (object) => {
      if (isHostObject(object)) return [];
      const all = members.get(object) ?? [...partsOf(object), ...classesOf(object)];
      const parts = all.filter(isObject);
      // A template is code, which a nested bracket persists.
      const holds = this.#holdsOf(object).filter(
        ({ value }) => isObject(value) && !isTemplate(value),
      );
      for (const part of parts) addTo(this.#owners, part, object);
      for (const hold of holds) addTo(this.#holds, hold.value as object, hold);
      return [...parts, ...holds.map(({ value }) => value)];
    });
  }

  #holdsOf(holder: object): Hold[] {
    if (isFragment(holder))
      return holder.args.map((value, index) => ({
        holder,
        value,
        title: "a code value that the program keeps",
        reads: () => readsByBracket(holder.template, index),
      }));
    const { author, parts } = lookInside(holder);
    return parts
      .filter(
        ({ scope, value }) => author !== "project" || scope !== "module" || !this.#named.has(value),
      )
      .map((part) => holdOf(holder, part, parts));
  }

  /** All that leads to the object, and itself. */
  #above(object: object): Set<unknown> {
    return objectsIn([object], (each) => [
      ...(this.#owners.get(each) ?? []),
      ...(this.#holds.get(each) ?? []).map(({ holder }) => holder),
    ]);
  }

  variablesLeadingTo(object: object): Watched[] {
    const above = this.#above(object);
    return this.#variables.filter(({ read }) => above.has(read()));
  }

  /** The hold through which the running program could tell the object from a copy. */
  sharerOf(object: object): string | undefined {
    return [...objectsIn([object], (each) => this.#owners.get(each) ?? [])]
      .flatMap((owner) => this.#holds.get(owner) ?? [])
      .find(
        ({ holder, value, reads }) =>
          [...this.#above(holder)].some((each) => this.#lasting.has(each)) &&
          !isOnlyRead(value, reads?.()),
      )?.title;
  }
}
