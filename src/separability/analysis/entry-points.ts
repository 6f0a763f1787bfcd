/**
 * Calls the functions that only unseen code may call.
 *
 * That is done for the files that are being checked. A file that they import runs only as far as they
 * use it, unless an escape comes to depend on its state, which any other importer could have set:
 *
 *     let sink;
 *     export const setSink = (list) => (sink = list);   // without a call, `sink` would be nothing
 *     export const emit = (code) => sink.push(code);
 */
import type { Binding, ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isField, isFunction, unwrap } from "../../plugin/syntax/shapes.ts";
import { memoize } from "../../tree/memo.ts";
import { isCommonJs, namesIn } from "../imports/exports.ts";
import type { File } from "../imports/files.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import { suppliersOfVariable } from "../imports/suppliers.ts";
import { readVariable } from "./contours.ts";
import { callFromOutside, isUnused, unseenArgument } from "./foreign.ts";
import { lookUp, peek, write } from "./heap.ts";
import { commonJsExports, topOf } from "./linking.ts";
import { ANY, isThing, type Contour, type Site, type Value, type World } from "./model.ts";
import { poolOf, union } from "./values.ts";

function isExported(identifier: Node, { parents }: ScopeAnalysis): boolean {
  let node = parents.get(identifier);
  while (node && /^(Variable|Function|Class)Declarat/.test(node.type)) node = parents.get(node);
  return node?.type.startsWith("Export") ?? false;
}

function mayHoldState({ kind, declaration, references }: Binding): boolean {
  if (references.some(({ isWrite }) => isWrite)) return true;
  if (declaration.type === "ClassDeclaration")
    return declaration.body.body.some((member) => isField(member) && member.static);
  if (declaration.type === "TSModuleDeclaration") return true;
  if (kind === "implicit" || declaration.type !== "VariableDeclarator") return false;
  const value = declaration.init && unwrap(declaration.init);
  return !value || !(isFunction(value) || value.type.endsWith("Literal") || importedSource(value));
}

/** In CommonJS, the exports themselves can be assigned to; a default export may be in no variable. */
const hasState = memoize(
  (file: File): boolean =>
    isCommonJs(file) ||
    namesIn(file).exports.has("default") ||
    [...file.analysis.program.bindings.values()].some(mayHoldState),
);

/** An exported `[]` or `{}` that no file in sight fills is there for others to fill. */
function fillIfEmpty(site: Site, value: Value): void {
  if (!isThing(value) || !/^(array|set|map|object)$/.test(value.kind) || value.declared.size)
    return;
  if ("supply" in value) return;
  const items = lookUp(site, value, ANY);
  site.contour.world.solver.last(() => {
    if (!items.members.length)
      write(site, poolOf(site, value), ANY, poolOf(site, unseenArgument(site)));
  });
}

/** Exports can be called with anything. */
export function openToCallers(world: World, file: File): void {
  const state = world.files.get(file)!;
  if (state.isOpen) return;
  state.isOpen = true;
  for (const definition of state.definitions.splice(0)) world.definitions.push(definition);
  const site = topOf(world, file);
  const open = (value: Value): void => {
    if (value.kind === "function") callFromOutside(site, value);
    else if (!state.isChecked) fillIfEmpty(site, value);
  };
  if (!state.isChecked && isCommonJs(file)) {
    const whole = commonJsExports(world, file);
    union(site, [whole, peek(site, whole, ANY)]).watch(open);
  }
  for (const binding of file.analysis.program.bindings.values()) {
    const mentions = [...binding.identifiers, ...binding.references.map(({ node }) => node)];
    if (!mentions.some((node) => isExported(node, file.analysis))) continue;
    readVariable(site, binding).watch(open);
  }
}

/** Notes that an escape runs some of the file's code, or uses one of its values. */
export function dependOn(world: World, file: File): void {
  const state = world.files.get(file);
  if (!state) return;
  for (const call of state.skipped ?? []) world.solver.soon(call);
  state.skipped = undefined;
  if (!state.isOpen && hasState(file)) world.solver.soon(() => openToCallers(world, file));
}

const usedVariables = memoize((_world: World) => new Set<Binding>());

export function dependOnVariable({ world, file }: Contour, binding: Binding): void {
  const used = usedVariables(world);
  if (binding.scope !== file.analysis.program || used.has(binding)) return;
  used.add(binding);
  for (const supplier of suppliersOfVariable(world.project, file, binding))
    dependOn(world, supplier);
}

/** Functions that seem to have no caller can be called with anything too. */
export function callUnused(world: World): void {
  const { definitions, solver } = world;
  solver.solve();
  // The last comes first: a class before its methods, and most callers before their helpers.
  for (let next; (next = definitions.pop()); solver.solve()) {
    if (solver.isExhausted) return;
    const state = world.files.get(next.file)!;
    const site = topOf(world, next.file);
    if (!state.isOpen) state.definitions.push(next);
    else if (isUnused(site, next.value)) callFromOutside(site, next.value);
  }
}
