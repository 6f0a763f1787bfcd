import { parseArgs } from "node:util";
import { NODE_CONDITIONS } from "../host/view.ts";

/** The conditions of this process, `--conditions` included, so that generators get the same files of a package. */
export function conditionsOfProcess(): string[] {
  const inherited = process.env.NODE_OPTIONS?.replaceAll('"', "").split(/\s+/) ?? [];
  const { values } = parseArgs({
    args: [...inherited, ...process.execArgv],
    options: { conditions: { type: "string", short: "C", multiple: true } },
    strict: false,
  });
  return [...NODE_CONDITIONS, ...((values.conditions ?? []) as string[])];
}
