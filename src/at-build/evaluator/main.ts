/** The evaluator's thread: takes slices, one at a time, and answers with their residual code. */
import { Console } from "node:console";
import { writeSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Writable } from "node:stream";
import { inspect } from "node:util";
import { load } from "../../host/load.ts";
import type { Job, Outcome } from "../protocol.ts";
import { answer, isRehearsal, port } from "./channel.ts";
import { closeEffects } from "./closed/effects.ts";
import { closeEnvironment } from "./closed/environment.ts";
import { closeReadings } from "./closed/readings.ts";
import { closeRehearsal } from "./rehearsal/close-rehearsal.ts";
import { runSlice } from "./run-slice.ts";
import { running, Stopped } from "./running.ts";

// A worker's streams go through the main thread, which is waiting. Standard output may be a program.
const standardError = new Writable({
  write(chunk: Buffer, _encoding, done) {
    const { run, statement } = running.getStore() ?? {};
    const isQuiet = isRehearsal || run?.job.watches || run?.job.quiet.has(statement!);
    if (!isQuiet) writeSync(2, chunk);
    done();
  },
});
globalThis.console = new Console(standardError);
for (const stream of [process.stdout, process.stderr])
  stream.write = standardError.write.bind(standardError) as typeof stream.write;

// Modules may keep these functions, so they are replaced before any module loads.
closeEffects();
closeReadings();
closeEnvironment();
if (isRehearsal) closeRehearsal();
syncBuiltinESMExports();

// Every job needs these, and the first may still be on its way.
for (const name of ["@babel/core", "@babel/plugin-transform-modules-commonjs"]) load(name);

let isBusy = false;

function finish(outcome: Outcome, isLast = false): void {
  if (isBusy) answer(outcome, isLast);
  isBusy = false;
}

const abandon = (reason: string): void =>
  finish({ kind: "failure", failure: { code: "generator-failed", details: [reason] } }, true);

// The thread must not end unannounced, since the plugin would wait for it.
process.exit = (status) => {
  throw new Error(`process.exit(${status ?? ""}) cannot be called during the build`);
};
process.on(
  "uncaughtException",
  (error) => isRehearsal || error instanceof Stopped || abandon(inspect(error)),
);

port.on("message", (job: Job) => {
  isBusy = true;
  runSlice(job).then(finish, (error: unknown) => abandon(inspect(error)));
});
