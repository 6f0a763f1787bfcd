/** What a module of many schemas costs to build and to start. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipped } from "../gzipped.ts";
import { mapValues } from "../map-values.ts";
import { duration, table } from "../report.ts";
import { times } from "../times.ts";
import { bundleOf, BUNDLERS, type Bundler } from "./bundlers.ts";
import { child, NO_EVAL } from "./child.ts";
import type { Start } from "./children/start-bundle.ts";
import { manySchemas, SCHEMAS, VALIDATORS, type Validator } from "./many-schemas.ts";
import { writeProject } from "./project.ts";

const WAYS = { plain: "plain", specialized: "atBuild" } as const;
const STARTS = 7;

const beside = ({ plain, specialized }: Record<keyof typeof WAYS, string>): string =>
  `${specialized} (${plain})`;

export async function reportScale(folder: string): Promise<void> {
  const timeBuild = child<number>(folder, "time-build");
  const startBundle = child<Start>(folder, "start-bundle");

  function measureBundles(library: Validator, bundler: Bundler): Record<string, string> {
    const projects = mapValues(WAYS, (way) => writeProject(folder, manySchemas(library), way));
    const builds = mapValues(projects, (project) =>
      timeBuild([], bundler, JSON.stringify(project)),
    );
    const bundles = mapValues(projects, (project) => bundleOf(project, bundler));
    const rounds = times(STARTS, () => mapValues(bundles, (path) => startBundle(NO_EVAL, path)));
    for (const { plain, specialized } of rounds) {
      assert(plain.results.every(({ success }) => success));
      assert.deepEqual(specialized.results, plain.results);
    }
    const timesOf = (phase: "load" | "firstCalls"): string =>
      beside(mapValues(WAYS, (_, way) => duration(rounds.map((round) => round[way][phase]))));
    // Noise can put the difference below zero.
    const linking = rounds.map(({ plain, specialized }) =>
      Math.max(specialized.firstCalls - plain.firstCalls, 0),
    );
    return {
      library,
      bundler,
      "first build": beside(mapValues(builds, (time) => duration([time]))),
      "bytes, gzipped": beside(
        mapValues(bundles, (path) => `${gzipped(readFileSync(path, "utf8"))}`),
      ),
      load: timesOf("load"),
      "two calls of each": timesOf("firstCalls"),
      "so linking and compiling": duration(linking),
    };
  }

  table(
    `A module of ${SCHEMAS} schemas: specialized, with plain in parentheses`,
    VALIDATORS.flatMap((library) =>
      (Object.keys(BUNDLERS) as Bundler[]).map((bundler) => measureBundles(library, bundler)),
    ),
  );
}
