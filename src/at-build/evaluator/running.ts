/** On whose behalf the code runs. It follows that code into its promises and timers. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { Job, Purpose, Spot, Stop } from "../protocol.ts";
import type { Requests } from "./requests.ts";

/** One run of a job. */
export interface Run {
  readonly job: Job;
  /** What its code has stored in `process.env`. */
  readonly environment: Map<string, string>;
  readonly requests: Requests;
  isVolatile: boolean;
  /** Ends the run, even if its code catches what is thrown. A rehearsal goes on. */
  stop(stop: Stop, statement: Spot | undefined): void;
}

export interface Running {
  readonly run: Run;
  readonly statement: Spot | undefined;
  readonly purpose: Purpose;
  /** Whether a package is loading. */
  readonly isPackage: boolean;
}

export const running = new AsyncLocalStorage<Running>();

export function enterStatement(run: Run, statement: Spot): void {
  const purpose = run.job.purposes.get(statement) ?? "generator";
  running.enterWith({ run, statement, purpose, isPackage: false });
}

/** Gives the purpose until now. */
export function enterPurpose(purpose: Purpose): Purpose {
  const current = running.getStore()!;
  running.enterWith({ ...current, purpose });
  return current.purpose;
}

export const leavePurpose = <Value>(before: Purpose, value: Value): Value => (
  enterPurpose(before),
  value
);

export class Stopped extends Error {}

export function stop(reason: Stop): never {
  const current = running.getStore();
  current?.run.stop(reason, current.statement);
  throw new Stopped("This cannot be had during the build");
}
