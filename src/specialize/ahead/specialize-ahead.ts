import { Report } from "../report/report.ts";
import { Surrender } from "../state/lessons.ts";
import { outlineOf } from "./leaves.ts";
import type { Ahead, Request, World } from "./types.ts";

/** For a request that the build could not prepare. */
export function unspecialized({ code, options }: Request, reason: string): Ahead {
  const report = new Report(code.template.data.place, false);
  report.noteFailure(undefined, new Surrender(reason));
  const warning = `specialize has gained nothing: ${reason}`;
  const error = options?.strict ? { code: "not-unfolded" as const, message: warning } : undefined;
  return { outline: outlineOf(code), outcomes: report.outcomes, warning, error };
}

export async function specializeAhead(
  requests: readonly Request[],
  _world: World,
): Promise<Ahead[]> {
  return requests.map((request) => unspecialized(request, "it is not written yet"));
}
