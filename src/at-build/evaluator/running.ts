/** On whose behalf the code runs. It follows that code into its promises and timers. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { Job, Spot, Stop } from "../protocol.ts";

/** One run of a job. */
export interface Run {
  readonly job: Job;
  /** What its code has stored in `process.env`. */
  readonly environment: Map<string, string>;
  isVolatile: boolean;
  /** Ends the run, even if its code catches what is thrown. */
  stop(stop: Stop, statement: Spot | undefined): void;
}

export interface Running {
  readonly run: Run;
  readonly statement: Spot | undefined;
  /** Whether a package is loading. */
  readonly isPackage: boolean;
}

export const running = new AsyncLocalStorage<Running>();

export class Stopped extends Error {}

export function stop(reason: Stop): never {
  const current = running.getStore();
  current?.run.stop(reason, current.statement);
  throw new Stopped("This cannot be had during the build");
}
