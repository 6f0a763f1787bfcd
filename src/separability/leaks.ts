/** Picks out the effects that are leaks, and traces each back to the region that it leaves. */
import type { Node } from "../plugin/syntax/nodes.ts";
import { codeDetector } from "./carries-code.ts";
import type { Effect, Contour, Region, Step, World } from "./analysis/model.ts";

export interface Leak {
  readonly effect: Effect;
  readonly region: Region;
  /** The calls that lead from the region to the effect. */
  readonly calls: readonly Node[];
  /** False if the values are of unknown make, and only may be code. */
  readonly isCertain: boolean;
}

interface Route {
  readonly region: Region;
  readonly last?: { readonly step: Step; readonly before: Route };
  /** Whether it passes under a second binder. */
  readonly isNested: boolean;
}

/** A shortest route to each inside contour, and one under no further binder if there is any. */
function findRoutes({ roots }: World): Map<Contour, Route> {
  const routes = new Map<Contour, Route>(
    roots.map((root) => [root, { region: root.region!, isNested: false }]),
  );
  for (const isNested of [false, true]) {
    for (const [contour, before] of routes) {
      for (const step of contour.steps) {
        if (routes.has(step.contour) || (step.isNested && !isNested)) continue;
        routes.set(step.contour, { region: before.region, last: { step, before }, isNested });
      }
    }
  }
  return routes;
}

function callsAlong(route: Route): Node[] {
  const calls: Node[] = [];
  for (let { last } = route; last; last = last.before.last) {
    const { node } = last.step;
    const isWritten = node.loc && node.type !== "Escape";
    if (isWritten && node !== route.region.node && node !== calls.at(-1)) calls.push(node);
  }
  return calls.reverse();
}

export function findLeaks(world: World): Leak[] {
  const [isCode, mayBeCode] = [codeDetector(world, false), codeDetector(world, true)];
  const thrown = new Set(world.roots.flatMap((root) => root.thrown.members));
  const effects: Effect[] = [
    ...world.effects,
    ...[...thrown].map((exception) => ({ kind: "throw" as const, ...exception })),
  ].filter((effect) => {
    // An unknown value that a bracket merely names is nearly always a number or a string.
    const guesses = effect.kind !== "persist" || effect.isCalled;
    return (guesses ? mayBeCode : isCode)(effect.values);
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
    .map((effect) => ({
      effect,
      region: routeOf(effect).region,
      calls: callsAlong(routeOf(effect)),
      isCertain: isCode(effect.values),
    }));
}
