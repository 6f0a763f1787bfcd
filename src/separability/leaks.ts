/** Picks out the effects that are leaks, and traces each back to the region that it leaves. */
import { codeDetector } from "./carries-code.ts";
import type { Effect, Contour, Place, Region, Step, World } from "./analysis/model.ts";
import { hookDetector } from "./hooks.ts";
import type { File } from "./imports/files.ts";
import { isWaived } from "./marks.ts";

export interface Leak {
  readonly effect: Effect;
  readonly region: Region;
  /** The region's file, and the one whose calls led to the region. */
  readonly file: File;
  readonly startedIn: File;
  /** The calls that lead from the region to the effect. */
  readonly calls: readonly Place[];
  /** False if the values are of unknown make, and only may be code. */
  readonly isCertain: boolean;
}

interface Route {
  /** The region's contour. */
  readonly root: Contour;
  readonly last?: { readonly step: Step; readonly before: Route };
  /** Whether it passes under a second binder. */
  readonly isNested: boolean;
}

/** A shortest route to each inside contour, and one under no further binder if there is any. */
function findRoutes({ roots }: World): Map<Contour, Route> {
  const routes = new Map<Contour, Route>(roots.map((root) => [root, { root, isNested: false }]));
  for (const isNested of [false, true]) {
    for (const [contour, before] of routes) {
      for (const step of contour.steps) {
        if (routes.has(step.contour) || (step.isNested && !isNested)) continue;
        routes.set(step.contour, { root: before.root, last: { step, before }, isNested });
      }
    }
  }
  return routes;
}

function callsAlong(route: Route): Place[] {
  const calls: Place[] = [];
  for (let { last } = route; last; last = last.before.last) {
    const { node } = last.step;
    const isWritten = node.loc && node.type !== "Escape";
    if (isWritten && node !== route.root.region!.node && node !== calls.at(-1)?.node)
      calls.push(last.step);
  }
  return calls.reverse();
}

export function findLeaks(world: World): Leak[] {
  const [isCode, mayBeCode] = [codeDetector(false), codeDetector(true)];
  const isHook = hookDetector(world);
  const thrown = new Set(world.roots.flatMap((root) => root.thrown.members));
  const effects: Effect[] = [
    ...world.effects,
    ...[...thrown].map((exception) => ({ kind: "throw" as const, ...exception })),
  ].filter((effect) => {
    if (effect.kind === "callback" && !isHook(effect.callee)) return false;
    // An unknown value that a bracket merely names is nearly always a number or a string.
    const guesses = effect.kind !== "persist" || effect.isCalled;
    const { node, contour } = effect.site;
    return (guesses ? mayBeCode : isCode)(effect.values) && !isWaived(node, contour.file.analysis);
  });
  if (!effects.length) return [];

  // A leak from under two binders is told once, for the nearer one.
  const routes = findRoutes(world);
  const routeOf = ({ site }: Effect): Route => routes.get(site.contour)!;
  const direct = new Set(
    effects.filter((effect) => !routeOf(effect).isNested).map(({ site }) => site.node),
  );
  return effects
    .filter((effect) => !routeOf(effect).isNested || !direct.has(effect.site.node))
    .map((effect) => {
      const route = routeOf(effect);
      const { region, file, startedIn } = route.root;
      const calls = callsAlong(route);
      return { effect, region: region!, file, startedIn, calls, isCertain: isCode(effect.values) };
    });
}
