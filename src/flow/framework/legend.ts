/** Turns the framework's numbers into what users see: names and statements. */
import { Trait } from "../../runtime/format.ts";
import { keyIn, placeOf, plugAt, variablesOf } from "../../tree/instances.ts";
import type { Node } from "../../tree/nodes.ts";
import { holeOf, placeAt, type Instance, type Program } from "./program.ts";
import { Op, type Step } from "./steps.ts";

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
export function isStatement({ node }: Step, instance: Instance): boolean {
  if (node.kind !== "splice") return true;
  const plug = plugAt(instance, node);
  return plug !== undefined && !(plug.fragment.traits & Trait.BLOCK);
}

const isInside = ({ index }: Step, other: Step): boolean =>
  other.op === Op.FUNCTION && other.index < index && index < other.partner;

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
  statement(opening: Step, instance: Instance): Statement {
    const id = instance.base + opening.index;
    if (!this.#statements.has(id)) {
      const { node } = opening;
      const place =
        node.kind === "splice" ? placeOf(plugAt(instance, node)!) : placeOf(instance, node);
      this.#statements.set(id, { kind: kindOf(node), place });
    }
    return this.#statements.get(id)!;
  }

  /** The innermost statement around a step, which may be in a container. */
  statementAround(step: Step, instance: Instance): Statement | undefined {
    while (!step.statement) {
      const { parent, description } = instance;
      if (!parent || description.steps.some((other) => isInside(step, other))) return undefined;
      step = holeOf(instance);
      instance = parent;
    }
    return this.statement(step.statement, instance);
  }

  /** `id` is the program's number for an assigning step. */
  assignment(id: number): Assignment {
    const { instances } = this.#program;
    let [low, high] = [0, instances.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (instances[middle]!.base <= id) low = middle;
      else high = middle;
    }
    const instance = instances[low]!;
    const step = instance.description.steps[id - instance.base]!;
    const key = step.op === Op.STORE ? placeAt(instance, step.node)! : keyIn(instance, step.node);
    return { variable: this.nameOf(key), statement: this.statementAround(step, instance) };
  }

  /** In the order of evaluation. */
  allStatements(): Statement[] {
    const statements: Statement[] = [];
    const stack: [Instance, number][] = [[this.#program.instances[0]!, 0]];
    for (let top; (top = stack.at(-1));) {
      const [instance] = top;
      const step = instance.description.steps[top[1]++];
      const plug = step?.op === Op.HOLE && plugAt(instance, step.node);
      if (!step) stack.pop();
      else if (plug) stack.push([plug, 0]);
      else if (step.op === Op.STATEMENT && isStatement(step, instance))
        statements.push(this.statement(step, instance));
    }
    return statements;
  }
}
