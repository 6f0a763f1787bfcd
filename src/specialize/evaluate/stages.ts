/** What `late` and `early` mean to the evaluator. */
import { StagingError } from "../../runtime/errors.ts";
import { indexOf } from "../../tree/nodes.ts";
import { Impact } from "../residual/code.ts";
import { Restart } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { Late, type Value } from "../state/values.ts";
import { lift } from "./allocate.ts";
import { emit } from "./emit.ts";
import { Split } from "./requests.ts";

export function makeLate(path: Path, value: Value): Value {
  // An example is early throughout.
  if (path.job.mode === "sample") return value;
  const late = emit(path, lift(path, value), Impact.PURE, Type.ANY);
  late.cause = { reason: "it is given to `late`", place: path.place, from: [] };
  return late;
}

const lateSources = ({ cause }: Late): Late[] =>
  (cause?.from ?? []).filter((value) => value instanceof Late);

/** Whether it is late for a reason of its own, and not because early values were merged. */
const isSource = (late: Late): boolean => !late.cause?.position && !lateSources(late).length;

const MAX_CAUSES = 12;

function blame(path: Path, culprit: Late, leadsFrom: ReadonlyMap<Late, Late | undefined>): never {
  const lines: string[] = [];
  for (let late: Late | undefined = culprit; late; late = leadsFrom.get(late)) {
    const { reason = "", place = "" } = late.cause ?? {};
    const name = late.opaque
      ? "a proxy"
      : `\`${path.job.names.variables[indexOf(late.node)]!.name}\``;
    const what = reason ? `is late: ${reason}` : "is computed from a late value";
    lines.unshift(`\n  ${name} ${what}${place && `, at ${place}`}`);
  }
  const message = `The value that \`early\` demands at ${path.place} is late.`;
  throw new StagingError("not-early", message + lines.slice(-MAX_CAUSES).join(""));
}

/** If the value is late only because paths were merged, the next attempt keeps those apart. */
export function demandEarly(path: Path, value: Value): Value {
  // Such a program has been written to be unfolded whole, and must hear at once if that fails.
  path.job.deadline = Infinity;
  if (!(value instanceof Late) || path.job.mode === "sample") return value;
  const { lessons } = path.job;
  if (path.is(value, Type.BOOLEAN)) value.choices ??= { values: [true, false], areAll: true };
  const leadsFrom = new Map<Late, Late | undefined>([[value, undefined]]);
  for (const late of leadsFrom.keys())
    for (const source of lateSources(late)) if (!leadsFrom.has(source)) leadsFrom.set(source, late);
  const causes = Array.from(leadsFrom.keys());
  const source = causes.find(isSource);
  const merges = causes.flatMap(({ cause }) => (cause?.position ? [cause.position] : []));
  const isNew = merges.some((position) => !lessons.keepsApart(position));
  if (!source && isNew) {
    for (const position of merges) lessons.keepApart(position);
    throw new Restart();
  }
  if (value.choices?.areAll) return new Split(value);
  // Without a budget, values stay late that would not have been.
  return path.job.hasSpent(1) ? value : blame(path, source ?? causes.at(-1)!, leadsFrom);
}
