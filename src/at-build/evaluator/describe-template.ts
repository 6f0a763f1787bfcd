/**
 * Residual code that holds brackets of its own persists their templates. Each is written as the call
 * that made it. Its factories name nothing but globals and the runtime's helpers, so their text will do.
 * The optional one that names a dispatcher is left out.
 */
import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import type { Options } from "../../plugin/options.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import { helperOf } from "../../plugin/syntax/fresh-names.ts";
import { Variant } from "../../runtime/format.ts";
import type { Template } from "../../runtime/model.ts";
import type { Recipe } from "./describe-data.ts";
import { HELPERS } from "./own-modules.ts";
import { isObject } from "./parts.ts";

type Helper = keyof typeof HELPERS;

export const isTemplate = (value: unknown): value is Template =>
  isObject(value) &&
  ["data", "texts", "factories", "link"].every((key) => Object.hasOwn(value, key));

const isHelper = (name: string): name is Helper => Object.hasOwn(HELPERS, name);

/**
 * The factories' text, cut at each helper: `_cell`, or after lowering, `_internal.cell`. In a minified
 * package the helpers cannot be told, so it gives `undefined`.
 */
function splitFactories({
  factories,
  reserved,
}: Template): { texts: string[]; helpers: Helper[] } | undefined {
  const text = `[${Array.from(factories!.slice(0, Variant.INSTRUCTIONS), String).join(", ")}]`;
  const { references, parents } = analyzeScopes(parse(text).program);
  const free = [...references.values()]
    .filter(({ binding, name }) => !binding && !(name in globalThis) && !reserved?.includes(name))
    .map(({ node }) => node as t.Identifier)
    .sort((a, b) => a.start! - b.start!);
  const texts: string[] = [];
  const helpers: Helper[] = [];
  let from = 0;
  for (const identifier of free) {
    const isNamespace = /^_internal\d*$/.test(identifier.name);
    const node = isNamespace ? (parents.get(identifier) as t.MemberExpression) : identifier;
    const name = helperOf(text.slice(node.start!, node.end!).replace(/^_internal\d*\./, ""));
    if (!isHelper(name)) return undefined;
    texts.push(text.slice(from, node.start!));
    helpers.push(name);
    from = node.end!;
  }
  return { texts: [...texts, text.slice(from)], helpers };
}

export function describeTemplate(
  value: unknown,
  { backend, sourceMaps, summaries }: Options,
): Recipe | undefined {
  if (!isTemplate(value)) return undefined;
  const data = JSON.stringify({
    ...value.data,
    origins: sourceMaps ? value.data.origins : undefined,
    flow: summaries ? value.data.flow : undefined,
  });
  const split = value.factories && backend !== "eval" ? splitFactories(value) : undefined;
  const constructor = !split
    ? "template"
    : backend === "auto"
      ? "dualTemplate"
      : "closuresTemplate";
  const names: Helper[] = [constructor, ...(split?.helpers ?? [])];
  const wrappers: Helper[] = [];
  if (sourceMaps) wrappers.push("mapped");
  if (value.data.uses) wrappers.push("watched");
  return {
    parts: [...names, ...wrappers].map((name) => ({ value: HELPERS[name], step: "" })),
    build([create, ...helpers]) {
      const around = helpers.splice(names.length - 1);
      const factories = split ? `, ${String.raw({ raw: split.texts }, ...helpers)}` : "";
      const created = `${create}(${data}${factories})`;
      return around.reduce((inner, wrapper) => `${wrapper}(${inner})`, created);
    },
  };
}
