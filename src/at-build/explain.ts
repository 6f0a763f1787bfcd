/** The errors of a build: which statement is to blame, why it was needed, and what to do. */
import { placeOf } from "../plugin/place.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { describeRefusal, isEffect } from "./describe-refusal.ts";
import type { Failure, Refusal } from "./protocol.ts";
import { lackOfVariable } from "./slice/gaps.ts";
import type { File, Mention, Statement } from "./slice/model.ts";
import { DOUBTS } from "./slice/order.ts";
import type { Cause, Doubt, Slice } from "./slice/slice.ts";
import { textIn } from "./syntax.ts";

const LONGEST_QUOTE = 70;

const USE_RUN = "Use run(…), or make the value a parameter of the residual function.";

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

const awaiting = (statement: Statement): string =>
  `  It has work under way during the earlier ${quote(statement.node, statement.file)},`;

/** The way from a call's argument to a cause, a step on each line. */
function chainTo(cause: Cause | undefined): string {
  const steps = stepsTo(cause);
  const lines = steps.map(({ verb, mention, statement }) =>
    verb === "needs"
      ? `  which needs ${quote(mention.node, statement.file)},`
      : `  which is named by ${quote(statement.node, statement.file)},`,
  );
  const [first] = steps;
  if (first?.verb === "may change") lines.unshift("  It may use any standard prototype,");
  else if (first?.statement.kind === "action") lines.unshift(awaiting(first.statement));
  return lines.join("\n").replace(/^ {2}which/, "  It");
}

const isAvoidable = (cause: Cause | undefined): boolean =>
  stepsTo(cause).some(({ verb }) => verb === "may change");

/** A statement that runs only for what it names is better moved than mended. */
function fixFor(cause: Cause | undefined, otherwise: string): string {
  const named = stepsTo(cause).find(
    ({ verb, statement }) => verb === "may change" && statement.kind === "action",
  );
  if (!named) return otherwise;
  const { statement } = named;
  const where =
    statement.file === stepsTo(cause)[0]!.statement.file
      ? "below the call"
      : "to a module that this file does not import";
  return `The build runs each earlier statement that names what the call needs, in case it changes that. If the statement at ${placeOf(statement.node, statement.file.path)} does not, move it ${where}. Or freeze the data deeply, or put the data and the call in a module of their own. If it does change it, use run(…).`;
}

export class Explainer {
  readonly #slice: Slice;

  constructor(slice: Slice) {
    this.#slice = slice;
  }

  doubt({ argument, cause, order }: Doubt): Failure {
    const fix =
      order === "beside" ||
      order === "nested" ||
      order === "unfinished" ||
      (!argument.parent?.parent && !argument.functions)
        ? "Give the call a statement of its own, above this one: const value = run.atBuild(…)."
        : "Move the call to the top level of the module, above the other uses of what it needs, and name its result here.";
    const details = [`${chainTo(cause)}\n  which ${DOUBTS[order]}.`, `${fix} Or use run(…).`];
    return {
      code: "run-time-dependency",
      details,
      call: this.#callOf(argument),
      isAvoidable: isAvoidable(cause),
    };
  }

  gap(mention: Mention, statement: Statement): Failure {
    const { graph, taken } = this.#slice;
    const { argument, cause: previous } = taken.get(statement)!;
    const cause: Cause = { verb: "needs", mention, statement, previous };
    const lack = mention.lack ?? lackOfVariable(mention.name, graph.caller.file);
    return {
      code: "run-time-dependency",
      details: [
        `${chainTo(cause)}\n  which ${lack ?? "exists only at run time"}.`,
        fixFor(cause, USE_RUN),
      ],
      call: this.#callOf(argument),
      isAvoidable: isAvoidable(cause),
    };
  }

  refusal(refusal: Refusal, statement: Statement | undefined): Failure {
    const taken = statement && this.#slice.taken.get(statement);
    const fix = fixFor(
      taken?.cause,
      isEffect(refusal.resource) ? "Keep that out of what the call needs, or use run(…)." : USE_RUN,
    );
    const failure = describeRefusal(refusal, this.#chainTo(statement), fix);
    return {
      ...failure,
      call: taken && this.#callOf(taken.argument),
      isAvoidable: isAvoidable(taken?.cause),
    };
  }

  /** Adds to an error why its statement ran, unless the generator itself has led there. */
  failure(failure: Failure, statement: Statement | undefined): Failure {
    const taken = statement && this.#slice.taken.get(statement);
    const fix = fixFor(taken?.cause, "");
    if (failure.code !== "generator-failed" || !fix) return failure;
    const why = `${this.#chainTo(statement).replace("It", "The call")}\n  which threw.\n${fix}`;
    return { ...failure, details: [`${failure.details[0]}\n${why}`], isAvoidable: true };
  }

  #chainTo(statement: Statement | undefined): string {
    if (!statement || statement.kind === "argument") return "";
    const { cause } = this.#slice.taken.get(statement)!;
    const text = quote(statement.node, statement.file);
    if (!cause) return awaiting(statement);
    return cause.statement === statement || statement.kind === "link"
      ? chainTo(cause)
      : `${chainTo(cause)}\n  which comes from ${text},`;
  }

  #callOf(argument: Statement): number {
    return [...this.#slice.needs.keys()].indexOf(argument);
  }
}
