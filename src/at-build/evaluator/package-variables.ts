/**
 * The top-level variables of the packages' modules, which are not cut and so do not report them. A function
 * that a module exports has them in its scope.
 */
import { installedPath } from "../../host/packages.ts";
import { parseFile } from "../../host/parse.ts";
import { readSource } from "../../host/read-source.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall } from "../../plugin/syntax/shapes.ts";
import type { Variable } from "../protocol.ts";
import { readsBy } from "../slice/reads.ts";
import { variablesAround } from "./hidden-parts.ts";
import { isEsModule, type Loaded } from "./modules.ts";
import { exportsOf, isData, isObject, objectsIn, ownEntries, partsOf } from "./parts.ts";
import { Watched } from "./variables.ts";
import { unwatched } from "./watch-reads.ts";

const known = new WeakMap<Loaded, [name: string, value: unknown][]>();

function variablesOf(module: Loaded): [name: string, value: unknown][] {
  if (!known.has(module)) {
    const { exports, text } = module;
    const entries = isEsModule(module) ? exportsOf(exports) : ownEntries(Object(exports));
    const own = [exports, ...entries.map(([, value]) => value)].find(
      (value) =>
        typeof value === "function" && text!.includes(Function.prototype.toString.call(value)),
    );
    known.set(module, own ? variablesAround(own).filter(([, value]) => isObject(value)) : []);
  }
  return known.get(module)!;
}

/** A compiled bracket lists what it persists: `quote(template, [table])`. */
function isPersisted(node: Node, { parents }: ScopeAnalysis): boolean {
  const list = parents.get(node)!;
  const call = parents.get(list);
  return (
    list.type === "ArrayExpression" &&
    call !== undefined &&
    isCall(call) &&
    call.arguments[1] === list
  );
}

function describe(name: string, { id }: Loaded): Variable | undefined {
  const analysis = analyzeScopes(unwatched(() => parseFile(readSource(id), id)));
  const uses = analysis.program.bindings
    .get(name)
    ?.references.filter(({ node }) => !isPersisted(node, analysis))
    .map(({ node, stage }) => ({ node, isLoading: !stage.host }));
  return (
    uses && {
      name,
      isLive: true,
      isForeign: true,
      mayHideState: false,
      reads: readsBy(uses, analysis),
    }
  );
}

/** Gives a function from an object to the packages' variables that hold it. */
export function packageHolders(modules: readonly Loaded[]): (value: unknown) => Watched[] {
  const held = modules
    .filter(({ id, text }) => text !== undefined && installedPath(id))
    .flatMap((module) =>
      variablesOf(module).map(([name, value]) => {
        const objects = objectsIn([value], (object) => (isData(object) ? partsOf(object) : []));
        let watched: Watched[] | undefined;
        const watch = (): Watched[] => {
          const variable = describe(name, module);
          return variable ? [new Watched(undefined, variable, () => value)] : [];
        };
        return (part: unknown): Watched[] =>
          objects.has(part as object) ? (watched ??= watch()) : [];
      }),
    );
  return (value) => held.flatMap((holdersOf) => holdersOf(value));
}
