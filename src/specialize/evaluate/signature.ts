/**
 * How values enter a procedure: early ones are built into it, and late ones become its inputs.
 *
 * A closure enters as the real function, together with its cells, so that it can still be unfolded.
 * Other temporaries are allocated. Calls whose values have the same `key` share a procedure.
 */
import { entry } from "../../tree/memo.ts";
import type { Node } from "../../tree/nodes.ts";
import type { Definition, Routine } from "../lower/instructions.ts";
import { Block, type Procedure } from "../residual/form.ts";
import type { Path } from "../state/path.ts";
import { put, type Table } from "../state/table.ts";
import { coarsen, Type } from "../state/types.ts";
import { Late, Temporary, type Cause, type Contents, type Value } from "../state/values.ts";

/** Closures nested deeper than this enter as late values, so that a growing one cannot go on for ever. */
const MAX_DEPTH = 8;

export interface Allocation {
  lift(value: Value): Node;
  /** Whether it cannot have a variable before the allocation in progress is done. */
  isOpen(value: Value): boolean;
}

export class Signature {
  key = "";
  readonly args: Node[] = [];
  readonly inputs: Late[] = [];
  /** The temporaries, as the procedure sees them. */
  heap: Table<Contents> = undefined;
  readonly #path: Path;
  readonly #allocation: Allocation;
  readonly #seen = new Map<Value, [number, Value]>();

  constructor(path: Path, allocation: Allocation) {
    this.#path = path;
    this.#allocation = allocation;
  }

  /** Makes it an input, even if it is early. */
  passLate(value: Value, name: string, cause?: Cause): Late {
    const path = this.#path;
    this.args.push(this.#allocation.lift(value));
    const real = value instanceof Temporary ? path.contentsOf(value).real : value;
    const input = path.late(name, coarsen(path.typesOf(value)));
    input.cell = real instanceof Late ? real.cell : undefined;
    input.shape = real instanceof Late ? real.shape : undefined;
    input.cause = cause ?? (real instanceof Late ? real.cause : undefined);
    this.inputs.push(input);
    const { isSet, guess, variable } = input.cell ?? {};
    const facts = input.cell ? [isSet, guess, variable] : [input.shape?.prototype];
    this.key += `(${input.types},${facts.map((fact) => path.job.lessons.numberOf(fact))})`;
    return input;
  }

  pass(given: Value, name: string, depth = 0): Value {
    const path = this.#path;
    const value = path.resolve(given);
    if (!(value instanceof Late || value instanceof Temporary)) {
      this.key += `${path.job.lessons.numberOf(value)},`;
      return value;
    }
    const seen = this.#seen.get(value);
    if (seen) return ((this.key += `@${seen[0]},`), seen[1]);
    const remember = <T>(inside: T): T => (
      this.#seen.set(value, [this.#seen.size, inside]),
      inside
    );
    if (value instanceof Late || !this.#keepsShape(value, depth))
      return remember(this.passLate(value, name));

    const { kind, prototype, detail, site } = value;
    const inside = remember(new Temporary(path.job.nextId++, kind, prototype, detail, site));
    this.key += `${path.job.lessons.numberOf(detail)}{`;
    const real = kind === "cell" ? undefined : this.passLate(value, name);
    const contents = path.contentsOf(value);
    const own = kind === "cell" ? (detail as { name: string }).name : name;
    const values = contents.values.map((part) => this.pass(part, own, depth + 1));
    this.heap = put(this.heap, inside.id, { ...contents, values, real });
    this.key += "}";
    return inside;
  }

  #keepsShape(temporary: Temporary, depth: number): boolean {
    const { isSealed, values } = this.#path.contentsOf(temporary);
    if (!isSealed || temporary.kind === "iterator") return false;
    return temporary.kind === "cell" ? !this.#allocation.isOpen(values[0]) : depth < MAX_DEPTH;
  }

  /** The procedure for this key, and whether it is new. */
  procedureFor(
    kind: Procedure["kind"],
    routine: Routine,
    definition?: Definition,
  ): [procedure: Procedure, isNew: boolean] {
    const { job, procedure: outer } = this.#path;
    const key = `${kind} ${this.key}`;
    const known = entry(job.procedures, routine, () => new Map());
    const isNew = !known.has(key);
    const inputs = this.inputs.map((input) => input.node);
    const create = () =>
      createProcedure(kind, routine, job.names.variable("seen"), inputs, outer, definition);
    return [entry(known, key, create), isNew];
  }
}

export const createProcedure = (
  kind: Procedure["kind"],
  routine: Routine,
  seen: Node,
  inputs: readonly Node[] = [],
  outer?: Procedure,
  definition?: Definition,
): Procedure => ({
  kind,
  routine,
  name: "make",
  inputs,
  parameters: [],
  definition,
  outer,
  entrance: outer?.entrance,
  entry: new Block(),
  seen,
  mayExit: false,
  types: Type.ANY,
});
