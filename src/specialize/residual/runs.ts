/**
 * In a large procedure, most of the code would be calls of exits, and an engine would not optimize it.
 * So each run of steps shares one call, and one `try`:
 *
 *     passed: {
 *       failed: try {
 *         if ((exit = 0, seen = rule.min) !== 18) break failed;
 *         age = (exit = 2, user.age);
 *         break passed;
 *       } catch (error) { seen = error; exit += 1; }
 *       return exits[exit](seen, user, age);
 *     }
 */
import type { Node } from "../../tree/nodes.ts";
import { Impact, unary } from "./code.ts";
import { jump, sizeOf, type Block, type Exit, type Step } from "./form.ts";

const LARGE = 120;
const MAX_EXITS = 48;
/** How many variables the shared call may pass beyond those of the first exit. */
const MAX_ADDED = 12;

export const isLarge = (blocks: readonly Block[]): boolean => sizeOf(blocks) > LARGE;

/** Makes a guard of each test that has only an exit on one side, so that a run can go on past it. */
export function turnTestsIntoGuards(blocks: readonly Block[]): void {
  for (const block of blocks) {
    const { end } = block;
    if (end.kind !== "branch") continue;
    const failing = [end.yes, end.no].find((arm) => !arm.steps.length && arm.end.kind === "exit");
    if (failing?.end.kind !== "exit") continue;
    const fails = failing === end.yes ? end.test : unary("!", end.test);
    block.steps.push({
      kind: "guard",
      fails,
      exit: failing.end.exit,
      isRescued: false,
      isTest: true,
    });
    jump(block, failing === end.yes ? end.no : end.yes);
  }
}

export const exitOf = (step: Step): Exit | undefined =>
  step.kind === "guard" ? step.exit : step.rescue;

export interface Run {
  readonly steps: readonly Step[];
  /** All that its exits need. */
  readonly args: Node[];
  readonly catches: boolean;
}

/** Whether its error would have to be caught, or must not be. Nothing, if it cannot throw. */
function needsCatch(step: Step): boolean | undefined {
  if (step.kind === "guard") return step.exit.frame.isWaiting ? step.isRescued : undefined;
  return step.impact < Impact.LOCAL ? undefined : step.rescue !== undefined;
}

/** An engine must really allocate an object that is in a variable which is only sometimes set. */
const allocates = (step: Step): boolean =>
  step.kind === "operation" &&
  (/^(object|array|new)$/.test(step.code.kind) || !!step.procedure?.definition);

/** The longest run that starts at a step with an exit, and ends at one. */
export function runFrom(steps: readonly Step[], start: number): Run {
  const args = new Set<Node>();
  let catches: boolean | undefined;
  let [end, exits, limit] = [start, 0, Infinity];
  for (let at = start; at < steps.length && exits < MAX_EXITS && args.size <= limit; at++) {
    const step = steps[at]!;
    const [exit, wanted] = [exitOf(step), needsCatch(step)];
    if (at > start && ((allocates(step) && !exit) || (wanted ?? catches) !== (catches ?? wanted)))
      break;
    catches ??= wanted;
    if (!exit) continue;
    for (const arg of exit.args) args.add(arg);
    if (!exits++) limit = args.size + MAX_ADDED;
    end = at + 1;
  }
  const own = steps.slice(start, end);
  return { steps: own, args: Array.from(args), catches: own.some(needsCatch) };
}
