/**
 * An object that changes during the build is written as a literal, since its name would hold the
 * unchanged one at run time. But the program runs a trial's statement again, so what only trials have
 * changed keeps its name.
 */
import type { Loaded } from "./modules.ts";
import type { Constant } from "./roots.ts";
import { reachable } from "./session.ts";
import { hasChanged, takeSnapshot, type Snapshot } from "./snapshot.ts";

/** The markers of the constants that the program has too, and that no longer are as they were last bound. */
export function changedMarkers(constants: readonly Constant[]): number[] {
  const latest = new Map(constants.map(({ value, snapshot }) => [value, snapshot]));
  return constants
    .filter(({ isLive, value }) => isLive && hasChanged(value as object, latest.get(value)))
    .map(({ marker }) => marker);
}

/** Call it before some trials, and what it gives after them. */
export function keepNames(constants: Constant[], slice: Loaded): () => void {
  const findChanged = (): Set<unknown> =>
    new Set(
      [new Map(constants.map(({ value, snapshot }) => [value, snapshot])), ...tablesOfExports()]
        .flatMap((snapshots) => [...snapshots])
        .filter(([value, snapshot]) => hasChanged(value as object, snapshot))
        .map(([value]) => value),
    );
  const tablesOfExports = (): Map<unknown, Snapshot>[] =>
    reachable(slice).flatMap(({ snapshots }) => snapshots ?? []);

  const byGenerators = findChanged();
  return () => {
    const byValue = new Map(constants.map((constant) => [constant.value, constant]));
    const tables = tablesOfExports();
    for (const value of findChanged()) {
      if (byGenerators.has(value)) continue;
      const snapshot = takeSnapshot(value as object);
      if (byValue.has(value)) constants.push({ ...byValue.get(value)!, snapshot });
      for (const table of tables) if (table.has(value)) table.set(value, snapshot);
    }
  };
}
