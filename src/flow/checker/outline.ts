/**
 * All that the checker keeps of a template, worked out once with its holes as unknowns.
 *
 * A template's own variables are solved here, and vanish. What is left speaks only of the `followed`
 * ones, which other fragments can name, so its size does not grow with the template's length.
 */
import { indexOf } from "../../tree/nodes.ts";
import type { Transfers } from "../framework/analysis.ts";
import type { Description } from "../framework/describe.ts";
import { needsPlug, partition, type Range } from "../framework/partition.ts";
import { soleProgram, type Instance, type Program } from "../framework/program.ts";
import { observeAll, observingSolver } from "../framework/solve.ts";
import { byFirstStep, type Observer, type Summaries, type Summary } from "../framework/solver.ts";
import { Op, type Step } from "../framework/steps.ts";
import { idleSummary, solvePart } from "../framework/summaries.ts";
import { selectEntries, type Table } from "../framework/table.ts";
import { gauge, gaugeFor, constantGauge, ofTypes, solve, type Gauge } from "./gauges.ts";
import { takeCensus, type Mentions } from "./census.ts";
import { Equations, type Port } from "./equations.ts";
import { ANY, NOTHING, type Estimate } from "./estimates.ts";
import { guardNeedsPlug, guardOf } from "./guards.ts";
import { operandsOf } from "./operations.ts";
import { atHome, elsewhere, heldIn, reachingGauges, type Reaching } from "./reaching.ts";
import { Excuse } from "./reads.ts";
import { unknownPlugs } from "./unknown-plugs.ts";

/** A read, a call or an operator, which may turn out to be wrong. */
export interface Question {
  readonly step: Step;
  /** The first step of the part that it is in. */
  readonly part: number;
  /** For a read, what the variable holds; for a call, the callee. */
  readonly operands: readonly Estimate[];
}

export interface Outline {
  /** The template by itself. */
  readonly sole: Instance;
  readonly census: readonly Mentions[];
  readonly followed: ReadonlySet<number>;
  /** For each variable, the sum of the `Excuse`s that this template gives. */
  readonly excuses: readonly number[];
  readonly ports: readonly Port[];
  /** The ports of kind `entering`, by the first step of their part. */
  readonly entering: ReadonlyMap<number, readonly number[]>;
  /** Their gauges are solved. */
  readonly summaries: Summaries<Reaching>;
  /** What each assignment to `escape.ref` stores. */
  readonly stored: ReadonlyMap<Step, Estimate>;
  /** Of an expression. */
  readonly result: Estimate;
  readonly questions: readonly Question[];
}

class Outliner {
  readonly #description: Description;
  readonly #program: Program;
  readonly #followed: ReadonlySet<number>;
  readonly #census: readonly Mentions[];
  readonly #excuses: number[];
  readonly #equations: Equations;
  readonly #asked: (Omit<Question, "operands"> & { gauges: Gauge[] })[] = [];
  readonly #guarded = new Map<Step, Gauge>();
  readonly #captured = new Map<number, Gauge>();
  readonly #shared = new Map<number, Gauge>();
  /** For each part, what its variables hold where it begins. */
  readonly #starts = new Map<number, Map<number, Gauge>>();
  readonly #entering = new Map<number, number[]>();

  constructor(description: Description, followed: ReadonlySet<number>) {
    this.#description = description;
    this.#program = soleProgram(description);
    this.#followed = followed;
    this.#census = takeCensus(description);
    this.#equations = new Equations(description);
    this.#excuses = this.#census.map(({ declaration, writers, isDeclaredBare }, index) => {
      const isShared =
        !followed.has(index) && writers.some((writer) => writer !== declaration?.host);
      const isHoisted = description.variables[index]!.kind === "var" && !isDeclaredBare;
      return (isShared ? Excuse.SHARED : 0) | (isHoisted ? Excuse.HOISTED : 0);
    });
  }

  #analysis(follows: (key: number) => boolean): Transfers<Reaching> {
    return reachingGauges({
      follows,
      stored: (assignment) => this.#equations.storedBy(assignment),
      guarded: (branch) => gaugeFor(this.#guarded, branch),
      instantiated: (definition) => definition,
    });
  }

  /** What a variable may hold. A state that is not absolute is that of `part`. */
  #held(state: Table<Reaching>, index: number, host: number, part: number): Gauge[] {
    if (this.#excuses[index]! & Excuse.SHARED) return [ofTypes(ANY)];
    const gauges = heldIn(state, index, () =>
      state.isAbsolute
        ? this.#atStartOf(host, index)
        : gaugeFor(this.#starts.get(part)!, index, () => this.#enteringGauge(part, index)),
    );
    if (this.#followed.has(index))
      gauges.push(gaugeFor(this.#shared, index, () => this.#equations.addPort("shared", index)));
    return gauges;
  }

  #atStartOf(host: number, index: number): Gauge {
    const variable = this.#description.variables[index]!;
    const { declaration, getsValue } = this.#census[index]!;
    if (declaration?.host === host) return atHome(variable);
    if (this.#followed.has(index))
      return gaugeFor(this.#captured, index, () => this.#equations.addPort("captured", index));
    if (variable.kind === "const" && declaration) return this.#equations.storedBy(declaration);
    return elsewhere(variable, getsValue);
  }

  #enteringGauge(part: number, index: number): Gauge {
    if (!this.#followed.has(index)) return gauge();
    if (!this.#entering.has(part)) this.#entering.set(part, []);
    this.#entering.get(part)!.push(this.#equations.ports.length);
    return this.#equations.addPort("entering", index);
  }

  #seeBranch(branch: Step, instance: Instance, held: (index: number) => Gauge[]): void {
    const guard = guardOf(branch, instance);
    if (!guard) return;
    if (guard.expectsNone) this.#excuses[guard.key]! |= Excuse.OPTIONAL;
    gaugeFor(this.#guarded, branch).operands = held(guard.key);
  }

  /** Links each read in a part to the definitions in that part, or else to the part's start. */
  #solvePart(range: Range): Summary<Reaching> {
    const [part, to] = range;
    const equations = this.#equations;
    this.#starts.set(part, new Map());
    const observe: Observer<Reaching> = (step, instance, state, host) => {
      if (!state) return;
      const { op, node } = step;
      const held = (index: number): Gauge[] => this.#held(state, index, host, part);
      const ask = (...gauges: Gauge[]): unknown => this.#asked.push({ step, part, gauges });
      if (op === Op.BRANCH) this.#seeBranch(step, instance, held);
      else if (operandsOf(step).length) ask(...operandsOf(step).map(equations.gaugeOf));
      else if (op === Op.READ) {
        equations.heldAt(node).operands = held(indexOf(node));
        ask(equations.heldAt(node));
      }
    };
    const solver = observingSolver(
      this.#analysis(() => true),
      observe,
    );
    const exits = solvePart(solver, this.#program.instances[0]!, range);
    for (const run of solver.later) run();
    return {
      from: part,
      to,
      isIdle: false,
      exits: exits.map(([label, state]) => ({ label, entries: state.entries(), calls: false })),
    };
  }

  /** Links the start of each part to the definitions that reach it, for the template's own variables. */
  #linkParts(parts: readonly Summary<Reaching>[]): void {
    const isOwn = (key: number): boolean => !this.#followed.has(key);
    const summaries = byFirstStep(this.#description, [
      ...parts.map((part) => select(part, isOwn)),
      ...unknownPlugs<Reaching>(this.#description),
    ]);
    const observe: Observer<Reaching> = (step, instance, state, host) => {
      if (!state) return;
      const held = (index: number): Gauge[] => this.#held(state, index, host, step.index);
      const start = this.#starts.get(step.index);
      if (!start && step.op === Op.BRANCH) this.#seeBranch(step, instance, held);
      for (const [index, entering] of start ?? [])
        if (isOwn(index)) entering.operands = held(index);
    };
    observeAll(this.#program, this.#analysis(isOwn), observe, () => summaries);
  }

  outline(): Outline {
    const description = this.#description;
    const { root } = description;
    const isCut = (step: Step): boolean => needsPlug(step) || guardNeedsPlug(step);
    const parts = partition(description, isCut).map(
      (range) => idleSummary<Reaching>(description, range) ?? this.#solvePart(range),
    );
    if (description.variables.length > this.#followed.size) this.#linkParts(parts);
    const result = root.kind === "block" ? constantGauge(NOTHING) : this.#equations.gaugeOf(root);
    const isFollowed = (key: number): boolean => this.#followed.has(key);

    const stored = description.stores.map(
      (store) => [store, this.#equations.storedBy(store)] as const,
    );
    const exported = parts.flatMap(({ exits }) =>
      exits.flatMap(({ entries: { keys, values } }) =>
        values.filter((_, at) => isFollowed(keys[at]!)),
      ),
    );
    solve([
      result,
      ...stored.map(([, value]) => value),
      ...exported.map(({ definitions }) => definitions),
      ...this.#asked.flatMap(({ gauges }) => gauges),
    ]);
    // Fresh gauges let go of the equations.
    const solved = ({ definitions, isMust }: Reaching): Reaching => ({
      definitions: constantGauge(definitions.estimate),
      isMust,
    });
    return {
      sole: this.#program.instances[0]!,
      census: this.#census,
      followed: this.#followed,
      excuses: this.#excuses,
      ports: this.#equations.ports,
      entering: this.#entering,
      summaries: byFirstStep(
        description,
        parts.map((part) => select(part, isFollowed, solved)),
      ),
      stored: new Map(stored.map(([store, { estimate }]) => [store, estimate])),
      result: result.estimate,
      questions: this.#asked.map(({ step, part, gauges }) => ({
        step,
        part,
        operands: gauges.map(({ estimate }) => estimate),
      })),
    };
  }
}

/** The same summary, for some of its variables. */
const select = (
  summary: Summary<Reaching>,
  isKept: (key: number) => boolean,
  map = (reaching: Reaching): Reaching => reaching,
): Summary<Reaching> =>
  summary.isIdle
    ? summary
    : {
        ...summary,
        exits: summary.exits.map((exit) => ({
          ...exit,
          entries: selectEntries(exit.entries, isKept, map),
        })),
      };

/** It follows the variables that other fragments can name, and the `others`. */
export function outlineOf(description: Description, others: Iterable<number> = []): Outline {
  const { variables, binders, foreign } = description;
  const named = [...binders, ...foreign].filter((index) => variables[index]!.kind !== "label");
  return new Outliner(description, new Set([...named, ...Array.from(others)])).outline();
}
