/** Composes the outlines of a program's fragments, which gives the types at all their ports. */
import { keyAt, variableAt, type Declared } from "../../tree/instances.ts";
import { indexOf } from "../../tree/nodes.ts";
import { hostIn, placeAt, type Instance, type Program } from "../framework/program.ts";
import { observeAll } from "../framework/solve.ts";
import { Op, OUTSIDE, type Step } from "../framework/steps.ts";
import type { Table } from "../framework/table.ts";
import { gauge, gaugeFor, constantGauge, ofTypes, solve, type Gauge } from "./gauges.ts";
import { noteWriter } from "./census.ts";
import { dossierOf, type Dossier } from "./dossier.ts";
import { ANY, exactly, resolve, typeOf, type Estimate } from "./estimates.ts";
import { guardOf } from "./guards.ts";
import {
  atHome,
  elsewhere,
  heldIn,
  reachingGauges,
  type Definer,
  type Reaching,
} from "./reaching.ts";
import { Excuse } from "./reads.ts";

/** A variable that fragments may share. */
export interface Followed extends Declared<Instance> {
  declaration: readonly [Step, Instance] | undefined;
  home: number;
  readonly writers: number[];
  getsValue: boolean;
  excuses: number;
}

/** The checker's view of an instance. */
export interface Occurrence {
  readonly dossier: Dossier;
  readonly ports: readonly Gauge[];
}

export class Composition implements Definer {
  readonly occurrences = new Map<Instance, Occurrence>();
  readonly variables = new Map<number, Followed>();
  /** The program's numbers for the parts and holes that a path reaches. */
  readonly reached = new Set<number>();
  readonly #ports: Gauge[] = [];
  readonly #guarded = new Map<number, Gauge>();

  constructor(program: Program) {
    for (const instance of program.instances) this.#add(instance);
    for (const variable of this.variables.values())
      if (variable.writers.some((writer) => writer !== variable.home))
        variable.excuses |= Excuse.SHARED;
    this.occurrences.forEach((occurrence, instance) => this.#feedPorts(occurrence, instance));
    observeAll(
      program,
      reachingGauges(this),
      (step, instance, state, host) => state && this.#observe(step, instance, state, host),
      (instance) => this.occurrences.get(instance)!.dossier.summaries,
    );
    solve(this.#ports);
  }

  follows(key: number): boolean {
    return this.variables.has(key);
  }

  stored(store: Step, instance: Instance): Gauge {
    return this.#atPorts(this.occurrences.get(instance)!.dossier.stored.get(store)!, instance);
  }

  guarded(branch: Step, instance: Instance): Gauge {
    return gaugeFor(this.#guarded, instance.base + branch.index);
  }

  instantiated({ estimate }: Gauge, instance: Instance): Gauge {
    return this.#atPorts(estimate, instance);
  }

  #atPorts(estimate: Estimate, instance: Instance): Gauge {
    if (!estimate.sources.length) return constantGauge(estimate);
    const { ports } = this.occurrences.get(instance)!;
    return gauge(
      estimate.sources.map(({ port }) => ports[port]!),
      () => exactly(resolve(estimate, (port) => ports[port]!.estimate.types)),
    );
  }

  #add(instance: Instance): void {
    const { description } = instance;
    const dossier = dossierOf(description);
    this.occurrences.set(instance, { dossier, ports: dossier.ports.map(() => gauge()) });
    for (const index of dossier.followed) {
      const variable = this.#variable(instance, index);
      const { declaration, writers, getsValue } = dossier.census[index]!;
      variable.getsValue ||= getsValue;
      variable.excuses |= dossier.excuses[index]!;
      for (const writer of writers) noteWriter(variable.writers, hostIn(instance, writer));
      if (!declaration) continue;
      variable.declaration = [declaration, instance];
      variable.home = hostIn(instance, declaration.host);
    }
    for (const store of description.stores) this.#noteStore(store, instance);
  }

  #variable(instance: Instance, index: number): Followed {
    const key = keyAt(instance, index);
    let variable = this.variables.get(key);
    if (!variable) {
      const { name, kind, slot } = variableAt(instance, index);
      variable = {
        name,
        kind,
        slot,
        instance,
        declaration: undefined,
        home: OUTSIDE,
        writers: [],
        getsValue: false,
        excuses: 0,
      };
      this.variables.set(key, variable);
    }
    return variable;
  }

  #noteStore({ node: hole, host }: Step, instance: Instance): void {
    if (placeAt(instance, hole) === undefined) return;
    const variable = this.#variable(instance.plugs[indexOf(hole)]!, 0);
    variable.getsValue = true;
    noteWriter(variable.writers, hostIn(instance, host));
  }

  /** The ports of kind `entering` are left to the walk. */
  #feedPorts({ dossier, ports }: Occurrence, instance: Instance): void {
    dossier.ports.forEach(({ kind, index }, at) => {
      const port = ports[at]!;
      this.#ports.push(port);
      if (kind === "persisted") {
        const { args, template } = instance.fragment;
        port.estimate = exactly(typeOf(args[template.slots[index]!.argument]));
      } else if (kind === "plug") {
        const plug = instance.plugs[index]!;
        port.operands = [this.#atPorts(this.occurrences.get(plug)!.dossier.result, plug)];
      } else if (kind === "captured") {
        const variable = this.#variable(instance, index);
        port.operands = [elsewhere(variable, variable.getsValue)];
      } else if (kind === "shared" && this.#variable(instance, index).excuses & Excuse.SHARED)
        port.estimate = exactly(ANY);
    });
  }

  #held(state: Table<Reaching>, key: number, host: number): Gauge[] {
    const variable = this.variables.get(key)!;
    if (variable.excuses & Excuse.SHARED) return [ofTypes(ANY)];
    return heldIn(state, key, () =>
      variable.home === host ? atHome(variable) : elsewhere(variable, variable.getsValue),
    );
  }

  #observe(step: Step, instance: Instance, state: Table<Reaching>, host: number): void {
    const { dossier, ports } = this.occurrences.get(instance)!;
    this.reached.add(instance.base + step.index);
    for (const port of dossier.entering.get(step.index) ?? [])
      ports[port]!.operands = this.#held(state, keyAt(instance, dossier.ports[port]!.index), host);
    const isWalkedBranch = step.op === Op.BRANCH && !dossier.summaries[step.index];
    const guard = isWalkedBranch && guardOf(step, instance);
    if (!guard || !this.follows(guard.key)) return;
    if (guard.expectsNone) this.variables.get(guard.key)!.excuses |= Excuse.OPTIONAL;
    this.guarded(step, instance).operands = this.#held(state, guard.key, host);
  }
}
