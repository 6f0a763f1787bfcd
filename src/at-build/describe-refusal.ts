/** The error for a use of something that the build is closed to. */
import type { Failure, Refusal } from "./protocol.ts";

export const isEffect = (resource: string): boolean =>
  /^(network|processes|writing)$/.test(resource);

/** Each follows "which". */
const DEEDS: Record<string, string> = {
  clock: "reads the clock",
  randomness: "takes random numbers",
  "time-zone": "depends on the time zone",
  locale: "depends on the locale",
  machine: "depends on the machine",
  network: "uses the network",
  processes: "starts or stops a process",
  writing: "writes to the disk",
};

const HINTS: Record<string, string> = {
  "time-zone": "Use the UTC methods of Date, or name the time zone. ",
  locale: 'Name the locale, as in a.localeCompare(b, "en"). ',
};

/** `chain` says why the code ran, and `fix` what to do besides allowing it. */
export function describeRefusal(
  { resource, name, stack }: Refusal,
  chain: string,
  fix: string,
): Failure {
  const deed = DEEDS[resource] ?? "reads the environment";
  const allow =
    resource === "process.env"
      ? 'To use variables of the build on purpose, read each by its name, and list them: buildMayUse: ["process.env.NAME"].'
      : `To allow it during the build, set the option buildMayUse: ["${resource}"].`;
  return {
    code: isEffect(resource) ? "build-effect" : "run-time-dependency",
    details: [
      `${chain}${chain ? "\n  which" : "  It"} ${deed}: \`${name}\`${stack}`,
      `${HINTS[resource] ?? ""}${fix && `${fix} `}${allow}`,
    ],
  };
}
