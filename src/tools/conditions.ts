import { parseArgs } from "node:util";

/** What `--conditions` adds for this process, so that generators get the same files of a package. */
export function conditionsOfProcess(): string[] {
  const inherited = process.env.NODE_OPTIONS?.replaceAll('"', "").split(/\s+/) ?? [];
  const { values } = parseArgs({
    args: [...inherited, ...process.execArgv],
    options: { conditions: { type: "string", short: "C", multiple: true } },
    strict: false,
  });
  return (values.conditions ?? []) as string[];
}
