/** Writes the code of each call as closed source text. */
import { forbid } from "../../runtime/blame.ts";
import { AWAITS, BLOCK, YIELDS } from "../../runtime/format.ts";
import type { Fragment } from "../../runtime/fragment.ts";
import { show } from "../../runtime/show.ts";
import type { Job, Output } from "../protocol.ts";
import type { Origins, Root } from "./origins.ts";
import { SHARED, ValueWriter } from "./write-values.ts";

export interface Emitted {
  readonly code: Fragment;
  /** The scopes around the call, and how many constants had been bound before it. */
  readonly scopes: readonly number[];
  readonly constants: number;
}

export function writeOutput(
  emitted: readonly Emitted[],
  origins: Origins,
  job: Job,
  blame: (call: number) => void,
): Output {
  const isVisible = (root: Root, call: number): boolean =>
    root.kind !== "constant" ||
    (root.order < emitted[call]!.constants && emitted[call]!.scopes.includes(root.constant.scope));
  const values = new ValueWriter(origins, job.markers, isVisible);

  // How a value is written depends on all its uses, so the first pass only collects them.
  emitted.forEach(({ code }, call) => {
    blame(call);
    forbid(AWAITS | YIELDS, code, "");
    show(code, {
      refer(value, name, _index, { detail }, { data }) {
        values.note(value, { call, name: String(detail), place: data.place });
        return name;
      },
    });
  });
  const texts = emitted.map(({ code }) => show(code, { refer: (value) => values.nameOf(value) }));
  const data = values.declarations();
  return {
    residuals: emitted.map(({ code }, call) => ({
      data: data.get(call) ?? "",
      text: texts[call]!,
      isBlock: Boolean(code.traits & BLOCK),
    })),
    shared: data.has(SHARED) ? { data: data.get(SHARED)!, call: values.firstSharer() } : undefined,
    added: values.added,
  };
}
