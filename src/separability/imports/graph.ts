/** Questions about which files import which. */
import { entry } from "../../tree/memo.ts";

type Imports<F> = (file: F) => Iterable<F>;

function importersAmong<F>(files: Iterable<F>, importsOf: Imports<F>): Map<F, F[]> {
  const importers = new Map<F, F[]>();
  for (const file of files)
    for (const imported of importsOf(file)) entry(importers, imported, () => []).push(file);
  return importers;
}

/** The seeds, and those of `files` that import one, directly or not. */
export function withImporters<F>(seeds: F[], files: Iterable<F>, importsOf: Imports<F>): Set<F> {
  const importers = importersAmong(files, importsOf);
  const found = new Set(seeds);
  for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
  return found;
}

/** Splits the files into groups with no import between them. */
export function unrelatedGroups<F>(files: ReadonlySet<F>, importsOf: Imports<F>): Set<F>[] {
  const importers = importersAmong(files, importsOf);
  const left = new Set(files);
  const groups: Set<F>[] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const file of group) {
      left.delete(file);
      for (const next of [...importsOf(file), ...(importers.get(file) ?? [])]) group.add(next);
    }
    groups.push(group);
  }
  return groups;
}
