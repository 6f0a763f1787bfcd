/** Runs a slice as far as it will go, and specializes the code that it asks for, with the data that it has made. */
import { inspect } from "node:util";
import { installedPath } from "../../../host/packages.ts";
import { portablePath } from "../../../plugin/place.ts";
import { run as runCode } from "../../../runtime/run.ts";
import {
  globalsOf,
  specializeAhead,
  type Ahead,
  type Outer,
  type Request,
  type World,
} from "../../../specialize/ahead/index.ts";
import {
  HOST,
  markerName,
  Phase,
  spotOf,
  type Answers,
  type Host,
  type Job,
  type Outcome,
  type Purpose,
  type Spot,
  type Stop,
} from "../../protocol.ts";
import { enterPhase } from "../channel.ts";
import { makesData } from "../closed/guard.ts";
import { emptyModule, type Loaded, type Modules } from "../modules.ts";
import { requestsOf } from "../requests.ts";
import { enterPurpose, enterStatement, leavePurpose, running, type Run } from "../running.ts";
import { closeSession, openSession, reachable } from "../session.ts";
import { Variables } from "../variables.ts";
import { unwatched } from "../watch-reads.ts";
import type { Containing } from "./contain-failures.ts";
import { attempt, note, reasonFor, unknown, unknownFor } from "./unknown.ts";

/** In milliseconds. What waits for a connection that was left out would wait for ever. */
const LONGEST_AWAIT = 2000;

const LEFT_OUT = "it is not there during the build";

function limit(promise: unknown): unknown {
  if (!makesData()) return promise;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(unknown("it waits for something")), LONGEST_AWAIT);
    Promise.resolve(promise)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** The specializer calls a function's accessors outside any statement. */
const locate = (place: unknown): unknown =>
  makesData() || !running.getStore() ? unknown("it depends on where its module is") : place;

/** Why the specializer could not take the options. */
function doubtOf({ options }: Request): string | undefined {
  const examples = Array.isArray(options?.examples) ? options.examples : [];
  const reason = [options, ...Object.values(options ?? {}), ...examples]
    .map(reasonFor)
    .find(Boolean);
  return reason && `the build does not know its options: ${reason}`;
}

export class Rehearsal implements Run {
  readonly job: Job;
  readonly environment = new Map<string, string>();
  isVolatile = false;
  readonly #slice: Loaded;
  readonly #modules: Modules;
  readonly #reads = new Map<Spot | undefined, () => unknown>();
  readonly #emitted: unknown[] = [];
  readonly #postponed: (() => Promise<void>)[] = [];

  constructor(job: Job) {
    this.job = job;
    this.#slice = emptyModule(job.filename);
    this.#modules = openSession(job, this.#slice);
  }

  async start(): Promise<Outcome> {
    try {
      await this.#perform("generator", async () => {
        const hostOf = (filename: string): Host => this.#hostOf(filename);
        await this.#modules.runSlice(this.#slice, {
          job: this.job,
          variables: new Variables(),
          hostOf,
        });
        for (const part of this.#postponed) await part();
      });
      return { kind: "rehearsed", answers: await this.#specialize() };
    } catch (error) {
      return { kind: "failure", failure: { code: "generator-failed", details: [inspect(error)] } };
    } finally {
      closeSession(this.#slice);
    }
  }

  /** What was being computed is unknown, even if its code catches what is thrown. */
  stop(reason: Stop): void {
    unknown(reason.kind === "refusal" ? `it depends on \`${reason.refusal.name}\`` : LEFT_OUT);
  }

  /** Only the program's own work is under the guards and the time limit. */
  async #perform(purpose: Purpose, work: () => Promise<void>): Promise<void> {
    enterPhase(Phase.GENERATING);
    try {
      // The work enters statements, which would outlast it if it began in this turn.
      await Promise.resolve().then(() =>
        running.run({ run: this, statement: undefined, purpose, isPackage: false }, work),
      );
    } finally {
      enterPhase(Phase.PREPARING);
    }
  }

  async #specialize(): Promise<Answers> {
    const answers: Answers = new Map();
    const ready = new Map<string, Request>();
    for (const [key, request] of requestsOf(this).unanswered) {
      const doubt = doubtOf(request);
      if (doubt) answers.set(key, doubt);
      else ready.set(key, request);
    }
    if (!ready.size) return answers;
    const world = this.#world();
    const aheads = await specializeAhead([...ready.values()], world);
    [...ready].forEach(([key, request], index) =>
      answers.set(key, withUnknowns(aheads[index]!, request, world)),
    );
    return answers;
  }

  #world(): World {
    // A function that has a gap names the host.
    const outers = new Map<string, Outer>([[HOST, { name: HOST, value: unknown(LEFT_OUT) }]]);
    this.job.outers!.forEach(({ name, spot }, marker) => {
      const read = this.#reads.get(spot);
      outers.set(markerName(marker), { name, value: read ? attempt(read) : unknown(LEFT_OUT) });
    });
    const files = new Map<string | undefined, string>();
    for (const { id, unit } of reachable(this.#slice)) {
      if (!unit) continue;
      files.set(installedPath(id) ?? unwatched(() => portablePath(id, this.job.root)), id);
    }
    return {
      outerOf: (global) => outers.get(global),
      fileOf: (path) => files.get(path),
      perform: (calls) => this.#perform("data", calls),
    };
  }

  #hostOf(filename: string): Host & Containing {
    const ignore = (): void => {};
    return {
      at: (start) => enterStatement(this, spotOf(filename, start)),
      bind: (start, read) => void this.#reads.set(spotOf(filename, start), read),
      gaps: new Proxy({}, { get: () => unknown(LEFT_OUT), set: () => true }),
      pause: async () => {},
      begin: ignore,
      watch: ignore,
      compare: ignore,
      emit: (call, _scopes, code) => void (this.#emitted[call] = code),
      enter: enterPurpose,
      leave: leavePurpose,
      valueOf: (call) => runCode(note(this.#emitted[call])),
      later: (part) => void this.#postponed.push(part),
      inspect: ignore,
      ...{ attempt, note, unknownFor, limit, locate },
    };
  }
}

/** The specializer knows only that a variable was unknown. This adds why. */
function withUnknowns(ahead: Ahead, { code }: Request, world: World): Ahead {
  const { warning, error } = ahead;
  const lines = globalsOf(code).map((global) => {
    const outer = world.outerOf(global);
    const reason = reasonFor(outer?.value);
    return reason ? `\n  The build does not know \`${outer!.name}\`: ${reason}` : "";
  });
  const causes = [...new Set(lines)].join("");
  return {
    ...ahead,
    warning: warning && warning + causes,
    error: error && { ...error, message: error.message + causes },
  };
}
