/** `analyze`: the framework's results, as plain data. */
import type { Block, Code } from "../runtime/types.ts";
import { meetInto, type Analysis, type Definition } from "./framework/analysis.ts";
import { isStatement, Legend, type Statement } from "./framework/legend.ts";
import { instantiate, type Program } from "./framework/program.ts";
import { observeAll, solveRoot } from "./framework/solve.ts";
import { Label, labelVariable, Op } from "./framework/steps.ts";
import type { Table } from "./framework/table.ts";

/** Wherever no path leads, the result is `undefined`. */
export interface Results<T> {
  /**
   * At the end of the code, reached by running off it or by `return`; for a backward analysis, at
   * its start. If the code is a function, this is for its body.
   */
  readonly root: T | undefined;
  /** For a forward analysis, at each other way out: `"throw"`, or such as `"break outer"`. */
  readonly exits: Readonly<Record<string, T>>;
  readonly statements: readonly Statement[];
  before(statement: Statement): T | undefined;
  after(statement: Statement): T | undefined;
}

type Around<E> = [before?: Table<E>, after?: Table<E>];

/** Without `isStaged` it uses no summaries, which is what the staged results must equal. */
export class Solution<E, T> implements Results<T> {
  readonly root: T | undefined;
  readonly exits: Record<string, T> = {};
  readonly #program: Program;
  readonly #analysis: Definition<E, T>;
  readonly #legend: Legend;
  #statements: Statement[] | undefined;
  #states: Map<Statement, Around<E>> | undefined;

  constructor(program: Program, analysis: Definition<E, T>, isStaged = true) {
    this.#program = program;
    this.#analysis = analysis;
    this.#legend = new Legend(program);
    let end: Table<E> | undefined;
    for (const [label, state] of solveRoot(program, analysis, isStaged)) {
      if (label === Label.NORMAL || label === Label.RETURN)
        end = end ? meetInto(analysis, end, state) : state;
      else this.exits[this.#exitName(label)] = this.#present(state)!;
    }
    this.root = this.#present(end);
  }

  get statements(): readonly Statement[] {
    return (this.#statements ??= this.#legend.allStatements());
  }

  before(statement: Statement): T | undefined {
    return this.#present(this.#around(statement)[0]);
  }

  after(statement: Statement): T | undefined {
    return this.#present(this.#around(statement)[1]);
  }

  #exitName(label: number): string {
    if (label === Label.THROW) return "throw";
    return `${label % 2 ? "continue" : "break"} ${this.#legend.nameOf(labelVariable(label))}`;
  }

  #present(state: Table<E> | undefined): T | undefined {
    return state && this.#analysis.present(state.entries(), this.#legend);
  }

  #around(statement: Statement): Around<E> {
    if (!this.#states) {
      const states = new Map(this.statements.map((each): [Statement, Around<E>] => [each, []]));
      observeAll(this.#program, this.#analysis, (step, instance, state) => {
        const isEnd = step.op === Op.END_STATEMENT;
        if ((!isEnd && step.op !== Op.STATEMENT) || !isStatement(step, instance)) return;
        const opening = isEnd ? instance.description.steps[step.partner]! : step;
        states.get(this.#legend.statement(opening, instance))![Number(isEnd)] = state?.fork();
      });
      this.#states = states;
    }
    const around = this.#states.get(statement);
    if (!around) throw new TypeError("Expected one of the `statements` of these results");
    return around;
  }
}

/** Runs one of the analyses that `staged-js/flow` exports. The code may be open. */
export function analyze<T>(code: Code | Block, analysis: Analysis<T>): Results<T> {
  const definition = analysis as unknown as Definition<unknown, T> | undefined;
  if (typeof definition?.extend !== "function")
    throw new TypeError('Expected an analysis from "staged-js/flow", such as `liveVariables`');
  return new Solution(instantiate(code), definition);
}
