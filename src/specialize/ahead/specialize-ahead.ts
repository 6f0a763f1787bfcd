/** `specialize` for the build: what comes of each request, be it code, a warning or an error. */
import { StagingError } from "../../runtime/errors.ts";
import { resolveOptions } from "../options.ts";
import { adviceFor, isOfCache } from "../report/advice.ts";
import { explainReport } from "../report/explain.ts";
import { lineOf } from "../report/messages.ts";
import { Report } from "../report/report.ts";
import type { Note, Remark } from "../residual/form.ts";
import { stopAsking } from "../source/hear.ts";
import { placeOf } from "../state/frames.ts";
import { Surrender } from "../state/lessons.ts";
import { outlineOf } from "./leaves.ts";
import { Lost } from "./plan.ts";
import { Pool } from "./pool.ts";
import { findRoots, type Rooted } from "./roots.ts";
import { findSecrets } from "./secrets.ts";
import { study, type Batch } from "./study.ts";
import type { Ahead, Request, World, Written } from "./types.ts";
import { writeLinker } from "./write.ts";

/** With more of the work left than this, the gain is not worth the code. */
const WORTH_WRITING = 0.9;

type Unfinished = Omit<Ahead, "written"> & { readonly written?: Omit<Written, "shared"> };

function toError(error: unknown): Ahead["error"] {
  if (!(error instanceof StagingError)) throw error;
  return { code: error.code, message: error.message };
}

const GIVE_EXAMPLES =
  "Give `examples`: a build has no real calls to fill caches and show the usual paths.";

const lacksExamples = ({ options }: Request): boolean => !options?.examples?.length;

/** The code stays as it is. `cause` may be a note of an attempt that was not worth writing. */
function withoutGain(request: Request, signal: Surrender | RangeError, cause?: Note): Ahead {
  const { code, options } = request;
  const report = new Report(code.template.data.place, false);
  if (cause) report.noteCause(cause);
  else report.noteFailure(undefined, signal);
  const [note] = report.remarks as [Remark];
  const advice = lacksExamples(request) && isOfCache(note) ? GIVE_EXAMPLES : adviceFor(note);
  const warning = `specialize has gained nothing, so the code stays as it is.\n  ${lineOf(note)}\n  ${advice}`;
  const error = options?.strict ? { code: "not-unfolded" as const, message: warning } : undefined;
  return { outline: outlineOf(code), outcomes: report.outcomes, warning, error };
}

/** For a request that the build could not prepare. */
export const unspecialized = (request: Request, reason: string): Ahead =>
  withoutGain(request, new Surrender(reason));

async function specializeOne(request: Request, rooted: Rooted, batch: Batch): Promise<Unfinished> {
  const { code, options } = request;
  const { place } = code.template.data;
  const report = new Report(place, false);
  const { program, printed, taken } = await study(options, rooted, batch);
  report.noteProgram(program);
  for (const [{ frame }, isForError] of taken) {
    const { statement } = frame.activation.routine.instructions[frame.pc]!;
    const reason = `an example exits here${isForError ? ", as its error is caught" : ""}`;
    report.noteLoss(placeOf(frame.activation, statement), reason);
  }
  const { left, causes, unfolded } = explainReport(report);
  const hasLoop = rooted.target.routine.instructions.some(({ op }) => op === "loop");
  if (left > WORTH_WRITING || !(unfolded || hasLoop))
    return withoutGain(request, new Surrender("it does next to no work on early data"), causes[0]);
  if (options?.strict) report.demandUnfolded();
  const written = { roots: rooted.roots, linker: writeLinker(printed, rooted, place, batch.pool) };
  // At run time the function would learn its way past such a note.
  const obstacle = report.remarks.find((remark) => remark.isLoss || isOfCache(remark));
  const warning =
    obstacle && lacksExamples(request)
      ? `specialize may gain little here.\n  ${lineOf(obstacle)}\n  ${GIVE_EXAMPLES}`
      : undefined;
  return { outline: outlineOf(code), outcomes: report.outcomes, written, warning };
}

function fail(request: Request, signal: unknown): Ahead {
  if (signal instanceof Lost)
    return unspecialized(request, "it uses an object that could not be found again at run time");
  if (signal instanceof Surrender || signal instanceof RangeError)
    return withoutGain(request, signal);
  return { outline: outlineOf(request.code), outcomes: [], error: toError(signal) };
}

export async function specializeAhead(
  requests: readonly Request[],
  world: World,
): Promise<Ahead[]> {
  const known: unknown[] = [];
  // An example of one request may fill a cache that another reads, so all are looked at first.
  const works = requests.map((request): (() => Unfinished | Promise<Unfinished>) => {
    resolveOptions(request.options);
    try {
      const rooted = findRoots(request.code, world);
      known.push(...rooted.known, ...rooted.target.routine.constants);
      return () => specializeOne(request, rooted, batch).catch((signal) => fail(request, signal));
    } catch (signal) {
      return () => fail(request, signal);
    }
  });
  const examples = requests.flatMap(({ options }) => options?.examples ?? []);
  const batch = { world, pool: new Pool(world), isSecret: findSecrets(known, examples) };
  const results: Unfinished[] = [];
  for (const work of works) results.push(await work());
  stopAsking();
  const shared = `${batch.pool}`;
  return results.map(({ written, ...rest }) => ({
    ...rest,
    written: written && { ...written, shared },
  }));
}
