/** What `run.atBuild` adds to a build by esbuild. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { FIELDS, FILES, TITLES, type Round } from "../build-time/project.ts";
import { duration, ratio, table } from "../report.ts";
import type { Samples } from "../samples.ts";
import { times } from "../times.ts";

const command = [...process.execArgv, join(import.meta.dirname, "../build-time/round.ts")];
const rounds = times(5, (): Round =>
  JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" })),
);
const timesOf = (build: keyof Round): Samples => rounds.map((round) => round[build]);

table(
  `Build time: ${FILES} files, each with a validator of ${FIELDS} fields from one generator`,
  (Object.keys(TITLES) as (keyof Round)[]).map((build) => ({
    build: TITLES[build],
    total: duration(timesOf(build)),
    "per file": duration(timesOf(build).map((time) => time / FILES)),
    "over `run`": build === "baseline" ? "" : ratio(timesOf(build), timesOf("baseline")),
  })),
);
