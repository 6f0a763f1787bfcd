/**
 * Adds to a slice every earlier statement that may change what it needs, with all that such a
 * statement needs in turn. These are only tried: one that cannot run is skipped, with a warning.
 *
 *     const m = new Map([["k", []]]);      // in the slice
 *     m.get("k").push("z");                // on trial
 *     m.get("k").push(process.argv[2]);    // skipped
 *     console.log(m);                      // no suspect
 *     run.atBuild(lift(m.get("k").length));
 */
import { portablePath } from "../plugin/place.ts";
import { ancestors, type Binding, type Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import type { Skipped } from "./explain-skipped.ts";
import type { Call } from "./find-calls.ts";
import { Obstacles } from "./find-obstacles.ts";
import { cutPiece, declarationsOf, isLiteralConstant, type Piece } from "./pieces.ts";
import { Vantage } from "./place-sites.ts";
import type { Visited } from "./sharing/causes.ts";
import type { Cell } from "./sharing/cells.ts";
import type { Sharing } from "./sharing/find-sharing.ts";
import { ANY_GLOBAL, withImports, type Other } from "./sharing/other-modules.ts";
import { Evidence, type Site } from "./sharing/trace.ts";
import { importedFrom, loadedBy, textIn } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";

export interface Suspects {
  readonly trials: ReadonlyMap<Node, Piece>;
  /** The variables that only trials need. */
  readonly tried: ReadonlySet<Binding>;
  readonly skipped: ReadonlyMap<Node, Skipped>;
  /** Whether the slice may change other modules or globals, which later files must not see. */
  readonly isIsolated: boolean;
}

/** Something that a call depends on. */
interface Need {
  readonly call: Call;
  readonly cell: Cell;
  readonly scope: Scope;
  /** As a warning names it. */
  readonly value: string;
  /** It lives in another module, where set-up that is repeated changes nothing more as a rule. */
  readonly isForeign?: boolean;
  /** Only a trial needs it, so what happens to it afterwards does not matter. */
  readonly isIndirect?: boolean;
  readonly weakest?: Evidence;
}

const NOT_BEFORE = {
  repeated: "runs again each time that the call is reached",
  beside: "is in the same statement as the call",
  later: "may run before the call or after it",
  exported: "is in a function that other modules can call at any time",
};

export function modulesOf(
  nodes: Iterable<Node>,
  { analysis }: Slice,
  { others }: Sharing,
): Set<Other> {
  const specifiers = new Set<string | undefined>();
  for (const root of nodes) {
    specifiers.add(loadedBy(analysis.parents.get(root)!));
    walk(root, (node) => void specifiers.add(loadedBy(node)));
  }
  return withImports([...specifiers].map((name) => (name ? others.get(name) : undefined)));
}

/** The slice's own text, and that of the project's modules which it loads. */
export const textOfGenerators = ({ module, pieces }: Slice, loaded: Set<Other>): string =>
  [
    ...[...pieces.keys()].map((node) => textIn(module.code, node)),
    ...[...loaded].map(({ text }) => text),
  ].join("\n");

/** The state of the modules that the generators load, and the globals that their text has a word for. */
function outsideNeeds(slice: Slice, sharing: Sharing, loaded: Set<Other>): Omit<Need, "call">[] {
  const common = { scope: slice.analysis.program, isForeign: true };
  const states = [...loaded].flatMap(({ id, isPackage }) => {
    const value = `the state of ${isPackage ? id : portablePath(id, slice.module.root)}`;
    const [state, lent] = [sharing.states.get(id), sharing.lent.get(id)];
    const weakest = Evidence.CALLED_FOR_EFFECT;
    return [
      ...(state
        ? [{ ...common, cell: state, value, weakest: isPackage ? weakest : Evidence.READ }]
        : []),
      ...(lent ? [{ ...common, cell: lent, value, weakest }] : []),
    ];
  });
  if (!sharing.globals.size) return states;
  const words = new Set(textOfGenerators(slice, loaded).match(/[\w$]+/g));
  const globals = [...sharing.globals]
    .filter(([name]) => name === ANY_GLOBAL || words.has(name))
    .map(([name, cell]) => ({
      ...common,
      cell,
      value: name === ANY_GLOBAL ? "a global" : `the global \`${name}\``,
    }));
  return [...states, ...globals];
}

/** `refusal` is set once no trial is to be run at all, and says why. */
export function takeSuspects(
  slice: Slice,
  sharing: Sharing,
  failed: ReadonlyMap<Node, string>,
  refusal?: string,
): Suspects {
  const { analysis, pieces } = slice;
  const trials = new Map<Node, Piece>();
  const tried = new Set<Binding>();
  const skipped = new Map<Node, Skipped>();
  const loaded = modulesOf(pieces.keys(), slice, sharing);
  const loadedFiles = new Set([...loaded].map(({ id }) => id));
  const obstacles = new Obstacles(slice, sharing.others, loaded, failed);
  const needs: Need[] = [];
  /** By the call's scope and the variable's, for direct needs and for indirect ones. */
  const searches = new Map<Scope, Map<Scope, [Visited, Visited]>>();

  const needOf = (binding: Binding, call: Call): Need => ({
    call,
    cell: sharing.variable(binding),
    scope: binding.scope,
    value: `\`${binding.name}\``,
    isForeign: importedFrom(binding, analysis) !== undefined,
  });

  function take(unit: Node, scope: Scope, { call, value }: Need): void {
    if (trials.has(unit)) return;
    const queue = [cutPiece(slice, unit, scope, call)];
    trials.set(unit, queue[0]!);
    for (const { mentions } of queue) {
      for (const { binding, isQuoted } of mentions) {
        if (!binding || (isQuoted && !isLiteralConstant(binding))) continue;
        if (obstacles.ofVariable(binding)) continue;
        needs.push({ ...needOf(binding, call), value, isIndirect: true });
        if (slice.evaluated.has(binding) || tried.has(binding)) continue;
        tried.add(binding);
        for (const node of declarationsOf(binding, analysis)) {
          if (!pieces.has(node) && !trials.has(node)) {
            queue.push(cutPiece(slice, node, binding.scope, call));
            trials.set(node, queue.at(-1)!);
          }
          trials.get(node)?.subjects.add(binding);
        }
      }
    }
  }

  const isInSlice = (node: Node): boolean =>
    [...ancestors(node, analysis)].some(([parent]) => pieces.has(parent));

  /** Gives true if the callers of the site's function are to be judged too. */
  function judge(need: Need, vantage: Vantage, site: Site, evidence: Evidence): boolean {
    const skip = (node: Node, obstacle: string, weakest: Evidence): void => {
      if (evidence <= weakest && !skipped.has(node))
        skipped.set(node, { node, value: need.value, obstacle });
    };
    if (site.file && loadedFiles.has(site.file)) return false;
    if (!vantage.isDirect(site)) {
      const { node, cell } = site.body!;
      const isOpen =
        vantage.runsLater && !need.isIndirect && node && sharing.causes.isExported(cell);
      if (isOpen && !isInSlice(site.node))
        skip(site.node, NOT_BEFORE.exported, Evidence.CALLED_FOR_EFFECT);
      return true;
    }
    const placed = vantage.place(site);
    if (!placed) return false;
    const { order, unit, scope } = placed;
    const isRedeclared = order === "later" && site.node === unit && evidence === Evidence.SEEN;
    if (pieces.has(unit) && !isRedeclared) return false;
    if (order === "beside") skip(site.node, NOT_BEFORE.beside, Evidence.CALLED_FOR_RESULT);
    else if (order === "later") {
      if (!need.isIndirect) skip(site.node, NOT_BEFORE.later, Evidence.CALLED_FOR_EFFECT);
    } else if (order === "repeated" && !need.isForeign && evidence < Evidence.READ)
      skip(unit, NOT_BEFORE.repeated, evidence);
    else {
      const obstacle = obstacles.of(unit, scope) ?? refusal;
      // `const id = otherPackage.next()` can share a cell with anything, by what happens to `id` later.
      const isRelated = (): boolean =>
        site.file !== undefined || obstacles.usesKnownValue(unit, scope);
      if (!obstacle) take(unit, scope, need);
      else
        skip(unit, obstacle, isRelated() ? Evidence.CALLED_FOR_RESULT : Evidence.CALLED_FOR_EFFECT);
    }
    return false;
  }

  function follow(need: Need): void {
    const { call, scope, isIndirect } = need;
    const ofBlock = searches.get(call.scope) ?? new Map<Scope, [Visited, Visited]>();
    const visited = ofBlock.get(scope) ?? [new Map(), new Map()];
    searches.set(call.scope, ofBlock.set(scope, visited));
    let vantage: Vantage | undefined;
    const onSite = (site: Site, evidence: Evidence): boolean =>
      judge(need, (vantage ??= new Vantage(slice, call, scope)), site, evidence);
    sharing.causes.search(need.cell, visited[isIndirect ? 1 : 0], onSite, need.weakest);
  }

  // A later call sees all that an earlier one of its block does, so it goes first and they share a search.
  const outside = outsideNeeds(slice, sharing, loaded);
  for (const call of slice.calls.toReversed()) {
    for (const binding of slice.needs.get(call)!.keys())
      if (slice.evaluated.has(binding)) needs.push(needOf(binding, call));
    for (const need of outside) needs.push({ ...need, call });
    for (const need of needs) follow(need);
    needs.length = 0;
  }

  const changesImport = [...pieces.values()].some(
    ({ changes, subjects }) =>
      changes.size && [...subjects].some((binding) => importedFrom(binding, analysis)),
  );
  const reachesOutside = (): boolean =>
    sharing.globals.size > 0 ||
    [...loaded, ...modulesOf(trials.keys(), slice, sharing)].some(({ hasState }) => hasState);
  return {
    trials,
    tried,
    skipped,
    isIsolated: changesImport || (trials.size > 0 && reachesOutside()),
  };
}
