/**
 * The code value that the build writes for a specialized function.
 *
 *     linker((x) => User.safeParse(x), [() => User])
 */
import { StagingError } from "../../runtime/errors.ts";
import type { Fragment } from "../../runtime/model.ts";
import { expandCode, type Expansion } from "../../tree/expand.ts";
import { NOTHING_UNFOLDED } from "../../tree/fingerprint.ts";
import { FunctionFlag, node, parent, textOf, type Node } from "../../tree/nodes.ts";
import { toFragment } from "../../tree/to-fragment.ts";
import { record } from "../report/explain.ts";
import { Report } from "../report/report.ts";
import { arrayOf, call, functionOf, member } from "../residual/code.ts";
import { leavesOf, outlineOf } from "./leaves.ts";
import { faultOfForm } from "./roots.ts";
import type { Ahead, Root, Written } from "./types.ts";

const linkers = new WeakMap<object, Written>();

/** For a value that linked code persists. The build puts this text in its place. */
export const writtenFor = (value: unknown): Written | undefined => linkers.get(value as object);

/** The globals that the code names, among which are the variables around it. */
export function globalsOf(code: Fragment): string[] {
  const tree = expandCode(code);
  return tree ? leavesOf(tree.root).flatMap((at) => (at.kind === "global" ? textOf(at) : [])) : [];
}

/** Whether a generator has given the same code again. */
export const isFor = (code: Fragment, { outline }: Ahead): boolean => outlineOf(code) === outline;

function link(original: Fragment, tree: Expansion, written: Written): Fragment {
  const leaves = leavesOf(tree.root);
  // A generator that runs the code gets the original.
  const linker = (plain: unknown): unknown => plain;
  linkers.set(linker, written);
  const references = [
    ...tree.references,
    { value: linker, name: "link", place: "" },
    { value: undefined, name: "original", place: "", plug: original },
  ];
  const readerOf = ({ leaf, keys }: Root): Node =>
    functionOf(FunctionFlag.ARROW, [], [parent("return", keys.reduce(member, leaves[leaf]!))]);
  const [callee, plain] = [2, 1].map((back) => node("reference", references.length - back));
  const root = call(callee!, [plain!, arrayOf(written.roots.map(readerOf))]);
  const fragment = toFragment({ ...tree, root, references }, original);
  fragment.template.isSpecialized = true;
  return fragment;
}

/** The read is for bundlers, whose minifiers keep it. It tells them that no mark is needed here. */
const UNLINKED: Written = {
  roots: [],
  linker: `($original) => ($original["${NOTHING_UNFOLDED}"], $original)`,
  shared: "0",
};

/** What `specialize` gives during the build. `explain` takes it. */
export function toLinked(code: Fragment, { written, outcomes, error }: Ahead): Fragment {
  if (error) throw new StagingError(error.code, error.message);
  const tree = expandCode(code);
  const linked = faultOfForm(code, tree) ? code : link(code, tree!, written ?? UNLINKED);
  return record(linked, Report.of(outcomes));
}
