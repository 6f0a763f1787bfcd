/** The errors of a build: which statement is to blame, why it was needed, and what to do. */
import { placeOf } from "../plugin/place.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import type { Failure, Refusal } from "./protocol.ts";
import type { File, Mention, Statement } from "./slice/model.ts";
import { DOUBTS } from "./slice/order.ts";
import { lackOfVariable, type Cause, type Doubt, type Slice } from "./slice/take-slice.ts";
import { textIn } from "./syntax.ts";

const LONGEST_QUOTE = 70;

const USE_RUN = "Use run(…), or make the value a parameter of the residual function.";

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

function quote(node: Node, file: File): string {
  const text = textIn(file.code, node).replace(/\s+/g, " ").replace(/;$/, "");
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `\`${short}\` (${placeOf(node, file.path)})`;
}

const stepsTo = (cause: Cause | undefined): Cause[] => {
  const steps: Cause[] = [];
  for (; cause; cause = cause.previous) if (cause.statement.kind !== "link") steps.push(cause);
  return steps.reverse();
};

/** The way from a call's argument to a cause, a step on each line. */
function chainTo(cause: Cause | undefined): string {
  const lines = stepsTo(cause).map(({ verb, mention, statement }, index) => {
    if (verb === "needs")
      return `  ${index ? "which" : "It"} needs ${quote(mention.node, statement.file)},`;
    const text = quote(statement.node, statement.file);
    return index ? `  which is named by ${text},` : `  It needs ${text}, for its effect on a prototype,`;
  });
  return lines.join("\n");
}

/** A statement that runs only for what it names is better moved than mended. */
function fixFor(cause: Cause | undefined, otherwise: string): string {
  const named = stepsTo(cause).find(({ verb }) => verb === "may change");
  if (!named) return otherwise;
  const { statement } = named;
  const where = statement.file === stepsTo(cause)[0]!.statement.file ? "below the call" : "to a module that this file does not import";
  return `The build runs each earlier statement that names what the call needs, in case it changes that. If the statement at ${placeOf(statement.node, statement.file.path)} does not, move it ${where}, or put the call and its data in a module of their own. If it does, use run(…).`;
}

export function describeRefusal(
  { resource, name, stack }: Refusal,
  chain: string,
  fix: string,
): Failure {
  const isEffect = /^(network|processes|writing)$/.test(resource);
  const deed = DEEDS[resource] ?? "reads the environment";
  const allow =
    resource === "process.env"
      ? 'To use variables of the build on purpose, read each by its name, and list them: buildMayUse: ["process.env.NAME"].'
      : `To allow it during the build, set the option buildMayUse: ["${resource}"].`;
  return {
    code: isEffect ? "build-effect" : "run-time-dependency",
    details: [
      `${chain}${chain ? "\n  which" : "  It"} ${deed}: \`${name}\`${stack}`,
      `${HINTS[resource] ?? ""}${fix && `${fix} `}${allow}`,
    ],
  };
}

export class Explainer {
  readonly #slice: Slice;

  constructor(slice: Slice) {
    this.#slice = slice;
  }

  doubt({ argument, cause, order }: Doubt): Failure {
    const fix =
      order === "beside" || order === "unfinished" || !argument.parent?.parent && !argument.functions
        ? "Give the call a statement of its own, at the top level of the module: const value = run.atBuild(…)."
        : "Move the call to the top level of the module, where it runs once and in a known order, and name its result here.";
    const details = [`${chainTo(cause)}\n  which ${DOUBTS[order]}.`, `${fix} Or use run(…).`];
    return { code: "run-time-dependency", details, call: this.#callOf(argument) };
  }

  gap(mention: Mention, statement: Statement): Failure {
    const { graph, taken } = this.#slice;
    const { argument, cause: previous } = taken.get(statement)!;
    const cause: Cause = { verb: "needs", mention, statement, previous };
    const lack = mention.lack ?? lackOfVariable(mention.name, graph.caller.file);
    return {
      code: "run-time-dependency",
      details: [`${chainTo(cause)}\n  which ${lack ?? "exists only at run time"}.`, fixFor(cause, USE_RUN)],
      call: this.#callOf(argument),
    };
  }

  refusal(refusal: Refusal, statement: Statement | undefined): Failure {
    const taken = statement && this.#slice.taken.get(statement);
    const fix = fixFor(taken?.cause, /^(network|processes|writing)$/.test(refusal.resource) ? "Keep that out of what the call needs, or use run(…)." : USE_RUN);
    const failure = describeRefusal(refusal, this.#chainTo(statement), fix);
    return { ...failure, call: taken && this.#callOf(taken.argument) };
  }

  /** Adds to an error why its statement ran, unless the generator itself has led there. */
  failure(failure: Failure, statement: Statement | undefined): Failure {
    const taken = statement && this.#slice.taken.get(statement);
    const fix = fixFor(taken?.cause, "");
    if (failure.code !== "generator-failed" || !fix) return failure;
    const why = `${this.#chainTo(statement).replace("It", "The call")}\n  which threw.\n${fix}`;
    return { ...failure, details: [`${failure.details[0]}\n${why}`] };
  }

  #chainTo(statement: Statement | undefined): string {
    if (!statement || statement.kind === "argument") return "";
    const { cause } = this.#slice.taken.get(statement)!;
    const text = quote(statement.node, statement.file);
    if (!cause) return `  It has work under way during the earlier ${text},`;
    return cause.statement === statement ? chainTo(cause) : `${chainTo(cause)}\n  which comes from ${text},`;
  }

  #callOf(argument: Statement): number {
    return [...this.#slice.needs.keys()].indexOf(argument);
  }
}
