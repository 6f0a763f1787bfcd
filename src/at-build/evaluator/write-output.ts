/** Writes the code of each call as closed source text. */
import { optimize } from "../../flow/index.ts";
import type { AssemblyOptions } from "../../runtime/assemble.ts";
import { forbid } from "../../runtime/blame.ts";
import type { StagingError } from "../../runtime/errors.ts";
import { Effect, Trait } from "../../runtime/format.ts";
import type { Fragment, Template } from "../../runtime/model.ts";
import { markedTexts, takeMarks, type Traced } from "../../runtime/origins/marks.ts";
import { show } from "../../runtime/show.ts";
import { writtenFor } from "../../specialize/ahead/index.ts";
import { HOST, type Job, type Output } from "../protocol.ts";
import { findUsedKeys } from "./identity.ts";
import type { Roots } from "./roots.ts";
import { fileOf, withAbsolutePlace } from "./template-files.ts";
import { SpecializedWriter } from "./write-specialized.ts";
import { SHARED, ValueWriter, type Emitted, type Persisted } from "./write-values.ts";

const marked = new WeakMap<Template, readonly string[]>();

const textsOf: AssemblyOptions["textsOf"] = (template) => {
  if (!marked.has(template))
    marked.set(
      template,
      markedTexts({ ...template, data: withAbsolutePlace(template.data) }, true),
    );
  return marked.get(template)!;
};

/** A bracket's `import(…)` persists a function that the plugin writes, in the generator's module. */
const isLoader = (value: unknown): boolean =>
  typeof value === "function" && /^\(specifier, options\) => options \?/.test(String(value));

const outline = (code: Fragment): string =>
  show(code, { refer: () => "_" }).replace(/[\s(){}]/g, "");

/**
 * Code that was compiled without summaries stays as it is. So does code that gains nothing, because
 * the original has the finer source map.
 */
function optimized(code: Fragment): Fragment {
  try {
    const result: Fragment = optimize(code as never);
    return outline(result) === outline(code) ? code : result;
  } catch (error) {
    if ((error as StagingError).code === "no-summaries") return code;
    throw error;
  }
}

/** A persisted value, and the keys that the code spells out after it. */
const USE = new RegExp(`${HOST}_value(\\d+)((?:\\??\\.[\\p{ID_Continue}$]+)*)`, "gu");

export function writeOutput(
  emitted: readonly Emitted[],
  roots: Roots,
  job: Job,
  blame: (call: number) => void,
): Output {
  // How a value is written depends on all its uses, so the first pass only collects them.
  const found: [value: unknown, Persisted][] = [];
  const uses: [value: unknown, keys: string[]][] = [];
  const codes = Array.from(job.needs.keys(), (call) => {
    blame(call);
    if (!emitted[call]) throw new Error("The module returns before it comes to this call");
    const { code: generated } = emitted[call];
    forbid(Effect.SUSPENDS, generated, "");
    const code = job.options.optimize ? optimized(generated) : generated;
    const text = show(code, {
      refer: (value, name, _index, { detail }, { data }) =>
        isLoader(value) || writtenFor(value)
          ? name
          : `${HOST}_value${found.push([value, { call, name: String(detail), place: data.place }]) - 1}`,
    });
    for (const [, index, keys] of text.matchAll(USE))
      uses.push([found[Number(index)]?.[0], keys!.split(/\??\./).slice(1)]);
    return code;
  });
  const values = new ValueWriter(roots, job, emitted, findUsedKeys(uses));
  for (const [value, persisted] of found) {
    blame(persisted.call);
    values.note(value, persisted);
  }
  const names = new Map<unknown, string>();
  const specialized = new SpecializedWriter();
  const refer: AssemblyOptions["refer"] = (value, _name, _index, _slot, { data }) => {
    const name = isLoader(value)
      ? values.add({ kind: "loader", hint: "load", file: fileOf(data) ?? job.filename })
      : (specialized.nameOf(value) ?? values.nameOf(value));
    names.set(value, name);
    return name;
  };
  const traced = codes.map((code) => takeMarks(show(code, { refer, textsOf })));
  // The original may name values that the output no longer needs.
  const traceOriginal = (code: Fragment): Traced =>
    takeMarks(show(code, { refer: (value, name) => names.get(value) ?? name, textsOf }));
  const data = values.declarations();
  return {
    residuals: codes.map((code, call) => ({
      ...traced[call]!,
      data: data.get(call) ?? "",
      unoptimized: code === emitted[call]!.code ? undefined : traceOriginal(emitted[call]!.code),
      isBlock: Boolean(code.traits & Trait.BLOCK),
      isFunction: Boolean(code.traits & Trait.FUNCTION),
      ...values.reachOf(call),
    })),
    shared: data.has(SHARED) ? { data: data.get(SHARED)!, call: values.firstSharer() } : undefined,
    added: values.added,
    specialized: { constants: specialized.constants, imports: specialized.imports },
  };
}
