/** Writes the code of each call as closed source text. */
import { optimize } from "../../flow/index.ts";
import type { AssemblyOptions } from "../../runtime/assemble.ts";
import { forbid } from "../../runtime/blame.ts";
import type { StagingError } from "../../runtime/errors.ts";
import { Effect, Trait } from "../../runtime/format.ts";
import type { Fragment, Template } from "../../runtime/model.ts";
import { markedTexts, takeMarks, type Traced } from "../../runtime/origins/marks.ts";
import { show } from "../../runtime/show.ts";
import type { Job, Output } from "../protocol.ts";
import type { Root, Roots } from "./roots.ts";
import { fileOf, withAbsolutePlace } from "./template-files.ts";
import { SHARED, ValueWriter } from "./write-values.ts";

export interface Emitted {
  readonly code: Fragment;
  /** The scopes around the call, and how many constants had been bound before it. */
  readonly scopes: readonly number[];
  readonly constants: number;
}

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

export function writeOutput(
  emitted: readonly Emitted[],
  roots: Roots,
  job: Job,
  blame: (call: number) => void,
): Output {
  const isVisible = (root: Root, call: number): boolean =>
    root.kind !== "constant" ||
    (root.order < emitted[call]!.constants && emitted[call]!.scopes.includes(root.constant.scope));
  const values = new ValueWriter(roots, job, isVisible);

  // How a value is written depends on all its uses, so the first pass only collects them.
  const codes = emitted.map(({ code: generated }, call) => {
    blame(call);
    forbid(Effect.SUSPENDS, generated, "");
    const code = job.options.optimize ? optimized(generated) : generated;
    show(code, {
      refer(value, name, _index, { detail }, { data }) {
        if (!isLoader(value)) values.note(value, { call, name: String(detail), place: data.place });
        return name;
      },
    });
    return code;
  });
  const names = new Map<unknown, string>();
  const refer: AssemblyOptions["refer"] = (value, _name, _index, _slot, { data }) => {
    const name = isLoader(value)
      ? values.add({ kind: "loader", hint: "load", file: fileOf(data) ?? job.filename })
      : values.nameOf(value);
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
    })),
    shared: data.has(SHARED) ? { data: data.get(SHARED)!, call: values.firstSharer() } : undefined,
    added: values.added,
  };
}
