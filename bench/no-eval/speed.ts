/**
 * The speed and size of small bundles. The gain with eval comes from another process, over the same
 * plain bundle, which is kept from eval there too. The share is the one gain over the other.
 */
import { readFileSync } from "node:fs";
import { gzipped } from "../gzipped.ts";
import { duration, factor, ratio, table } from "../report.ts";
import { median, quotients } from "../samples.ts";
import { bundleOf, BUNDLERS, type Bundler } from "./bundlers.ts";
import { child, NO_EVAL } from "./child.ts";
import type { Races } from "./children/race-bundles.ts";
import { PROGRAMS } from "./programs.ts";
import { writeProject, type Way } from "./project.ts";

type Race = Races["usual"][string];

const shownGain = ({ original, specialized }: Race): string => ratio(original.hot, specialized.hot);
const gain = ({ original, specialized }: Race): number =>
  median(quotients(original.hot, specialized.hot));
const sizeOf = (path: string): number => gzipped(readFileSync(path, "utf8"));

export async function reportSpeed(folder: string): Promise<void> {
  const raceBundles = child<Races>(folder, "race-bundles");
  const speeds = [];
  const sizes = [];
  for (const program of PROGRAMS) {
    for (const bundler of Object.keys(BUNDLERS) as Bundler[]) {
      const bundle = async (way: Way): Promise<string> => {
        const project = writeProject(folder, program, way);
        await BUNDLERS[bundler](project, bundleOf(project, bundler));
        return bundleOf(project, bundler);
      };
      const { library } = program;
      const [plain, atBuild] = [await bundle("plain"), await bundle("atBuild")];
      // Invalid inputs come last, so that V8 has optimized for the usual ones, as it would in service.
      const { usual, invalid } = raceBundles(NO_EVAL, library, plain, atBuild, "usual", "invalid");
      const withEval = raceBundles([], library, plain, await bundle("atRunTime"), "usual").usual;
      for (const [name, race] of Object.entries(usual)) {
        speeds.push({
          call: `${library}, ${name}`,
          bundler,
          plain: duration(race.original.hot),
          specialized: duration(race.specialized.hot),
          "speed-up": shownGain(race),
          "on invalid inputs": shownGain(invalid[name]!),
          "speed-up with eval": shownGain(withEval[name]!),
          "share of that": `${Math.round((100 * gain(race)) / gain(withEval[name]!))}%`,
        });
      }
      sizes.push({
        library,
        bundler,
        "plain, bytes": sizeOf(plain),
        "specialized, bytes": sizeOf(atBuild),
        "specialized ÷ plain": factor(sizeOf(atBuild) / sizeOf(plain)),
      });
    }
  }
  table("Specialized at build time, and run without eval", speeds);
  table("Those bundles, minified and gzipped", sizes);
}
