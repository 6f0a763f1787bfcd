/**
 * The function behind an exit. It allocates the temporaries, and finishes each call, innermost first.
 *
 *     (result, x) => {
 *       const payload = { value: x, issues: [] };
 *       result = resumeCheck(result, payload);
 *       return resumeParse(result, payload);
 *     }
 */
import type { Node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { settle } from "../evaluate/rebuilders.ts";
import { createProcedure } from "../evaluate/signature.ts";
import { liveBefore } from "../lower/liveness.ts";
import type { Exit, Operation } from "../residual/form.ts";
import { Experience } from "../state/experience.ts";
import { registersOf, type Frame } from "../state/frames.ts";
import { Job } from "../state/job.ts";
import { Lessons } from "../state/lessons.ts";
import { Path } from "../state/path.ts";
import type { Finish } from "./gate.ts";
import { Source, textOfNode } from "./print.ts";
import { resumeAt } from "./resume.ts";

/** What the residual code passes before the exit's own arguments. */
export type Leading = "nothing" | "result" | "error";

/** Innermost first. */
export function framesOf({ frame }: Exit): Frame[] {
  const frames = [frame];
  for (let caller; (caller = frames.at(-1)!.activation.caller);) frames.push(caller);
  return frames;
}

/** A path on which `lift` writes the operations that allocate the exit's temporaries. */
export function rebuildingPath({ frame: top, heap }: Exit): Path {
  const job = new Job(
    "rebuild",
    { steps: 0, maxSteps: 0, maxSize: 0 },
    new Lessons(new Experience()),
  );
  const procedure = createProcedure("root", top.activation.routine, job.names.variable(""));
  const path = Object.assign(new Path(job, procedure, procedure.entry), { heap, pc: top.pc });
  path.activation = top.activation;
  return path;
}

/** Gives the statements that allocate, and for each frame the text of each of its values. */
function rebuild(exit: Exit, frames: readonly Frame[], source: Source) {
  const path = rebuildingPath(exit);
  const nodes = frames.map(({ values }) => values.map((value) => lift(path, value)));
  const steps = path.block.steps as Operation[];
  const names = new Map(
    [...exit.args, ...steps.map(({ result }) => result)].map((at, n) => [at, `v${n}`]),
  );
  const nameOf = (at: Node): string =>
    names.get(at) ?? source.refer(path.job.names.references[at.detail as number]!.value);
  const textOf = (at: Node): string => textOfNode(at, nameOf);
  return {
    statements: steps.map(({ result, code }) => `const ${textOf(result)} = ${textOf(code)};`),
    texts: nodes.map((values) => values.map(textOf)),
  };
}

/** Code that goes on with a frame at `pc`, with `result` in the register `filled`. */
function resumption(
  frame: Frame,
  texts: string[],
  source: Source,
  pc: number,
  filled: number,
  resume = resumeAt,
) {
  const { routine } = frame.activation;
  const { op, operands } = routine.instructions[pc]!;
  const registers = registersOf(frame);
  const valueOf = (register: number): string =>
    register === filled ? "result" : texts[registers.indexOf(register)]!;
  if (op === "return" && operands[0]! >= 0) return valueOf(operands[0]!);
  const args = liveBefore(routine, pc).map(valueOf);
  return `${routine.isAsync ? "yield* " : ""}${source.refer(resume(routine, pc))}(${args})`;
}

/** `note` is called whenever it is taken. */
export function compileExit(
  exit: Exit,
  leading: Leading,
  note?: () => void,
  resume = resumeAt,
): Finish {
  const frames = framesOf(exit);
  const source = new Source();
  const { statements, texts } = rebuild(exit, frames, source);

  let body = leading === "error" ? "throw result;" : "";
  frames.forEach((frame, at) => {
    const { pc, isWaiting, activation } = frame;
    const { to, handler } = activation.routine.instructions[pc]!;
    const goOn = (next: number, filled: number): string =>
      `result = ${resumption(frame, texts[at]!, source, next, filled, resume)};`;
    const onward = isWaiting ? goOn(pc + 1, to) : goOn(pc, -1);
    const caught = isWaiting && handler && goOn(handler.label.pc, activation.routine.thrown);
    body = caught
      ? `frame${at}: { try { ${body} } catch (error) { result = error; ${caught} break frame${at}; } ${onward} }`
      : body + onward;
    // Its caller is about to await it.
    if (activation.routine.isAsync && activation.caller)
      body = `try { ${body} result = ${source.refer(settle)}(result); } catch (error) { result = Promise.reject(error); }`;
  });

  const parameters = exit.args.map((_, at) => `v${at}`);
  const [head, local] =
    leading === "nothing" ? [parameters, "let result;"] : [["result", ...parameters], ""];
  const count = note ? `${source.refer(note)}();` : "";
  const star = frames.at(-1)!.activation.routine.isAsync ? "*" : "";
  const text = `function${star} (${head}) { ${local} ${count} ${statements.join("\n")} ${body} return result; }`;
  return source.evaluate(text, false);
}
