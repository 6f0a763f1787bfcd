/** Turns the framework's numbers into what users see: names and statements. */
import { BLOCK } from "../../runtime/format.ts";
import type { Node } from "../tree/nodes.ts";
import {
  holeOf,
  keyIn,
  placeAt,
  placeOf,
  plugAt,
  variablesOf,
  type Frame,
  type Program,
} from "./program.ts";
import * as S from "./steps.ts";

/** One occurrence of a statement. Blocks are not listed: only what they hold. */
export interface Statement {
  /** Its keyword, such as `"if"` or `"const"`; or `"expression"`, or `"label"`. */
  readonly kind: string;
  /** Its `file:line:column`. */
  readonly place: string;
}

/** An assignment or a declaration. */
export interface Assignment {
  readonly variable: string;
  /** Missing for a parameter, and for whatever a closure may have assigned. */
  readonly statement: Statement | undefined;
}

function kindOf({ kind, detail, children }: Node): string {
  if (kind === "declare") return detail as string;
  if (kind === "define") return children[0]!.kind;
  return { splice: "expression", each: "for", labeled: "label" }[kind as string] ?? kind;
}

/** A hole for statements is a statement itself only if its plug is an expression. */
export function isStatement({ node }: S.Step, frame: Frame): boolean {
  if (node.kind !== "splice") return true;
  const plug = plugAt(frame, node);
  return plug !== undefined && !(plug.fragment.traits & BLOCK);
}

const isInside = ({ index }: S.Step, other: S.Step): boolean =>
  other.op === S.FUNCTION && other.index < index && index < other.partner;

export class Legend {
  readonly #program: Program;
  readonly #statements = new Map<number, Statement>();
  #names: string[] | undefined;

  constructor(program: Program) {
    this.#program = program;
  }

  /** Where several variables have one name, the later ones are `x#2`, `x#3` and so on. */
  readonly nameOf = (key: number): string => {
    const counts = new Map<string, number>();
    this.#names ??= variablesOf(this.#program).map(({ name, kind }) => {
      const word = kind === "label" ? `${name}:` : name;
      const count = counts.set(word, (counts.get(word) ?? 0) + 1).get(word)!;
      return count > 1 ? `${name}#${count}` : name;
    });
    return this.#names[key]!;
  };

  /** `opening` is a `STATEMENT` step. */
  statement(opening: S.Step, frame: Frame): Statement {
    const id = frame.base + opening.index;
    if (!this.#statements.has(id)) {
      const { node } = opening;
      const place = node.kind === "splice" ? placeOf(plugAt(frame, node)!) : placeOf(frame, node);
      this.#statements.set(id, { kind: kindOf(node), place });
    }
    return this.#statements.get(id)!;
  }

  /** The innermost statement around a step, which may be in a container. */
  statementAround(step: S.Step, frame: Frame): Statement | undefined {
    while (!step.statement) {
      const { parent, description } = frame;
      if (!parent || description.steps.some((other) => isInside(step, other))) return undefined;
      step = holeOf(frame);
      frame = parent;
    }
    return this.statement(step.statement, frame);
  }

  /** `id` is the program's number for an assigning step. */
  assignment(id: number): Assignment {
    const { frames } = this.#program;
    let [low, high] = [0, frames.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (frames[middle]!.base <= id) low = middle;
      else high = middle;
    }
    const frame = frames[low]!;
    const step = frame.description.steps[id - frame.base]!;
    const key = step.op === S.STORE ? placeAt(frame, step.node)! : keyIn(frame, step.node);
    return { variable: this.nameOf(key), statement: this.statementAround(step, frame) };
  }

  /** In the order of evaluation. */
  allStatements(): Statement[] {
    const statements: Statement[] = [];
    const stack: [Frame, number][] = [[this.#program.frames[0]!, 0]];
    for (let top; (top = stack.at(-1));) {
      const [frame] = top;
      const step = frame.description.steps[top[1]++];
      const plug = step?.op === S.HOLE && plugAt(frame, step.node);
      if (!step) stack.pop();
      else if (plug) stack.push([plug, 0]);
      else if (step.op === S.STATEMENT && isStatement(step, frame))
        statements.push(this.statement(step, frame));
    }
    return statements;
  }
}
