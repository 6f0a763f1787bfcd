/** Gives the code for any value. For a temporary, that means writing the code that makes it. */
import { literal, node, NONE, type Node } from "../../tree/nodes.ts";
import { isStandard } from "../built-ins/standard.ts";
import { lazyMakerOf } from "../exits/copy.ts";
import { toGenerator } from "../exits/generators.ts";
import { continuerOf } from "../exits/resume.ts";
import {
  HOLE,
  Obstacle,
  type Definition,
  type Pause,
  type Sharing,
} from "../lower/instructions.ts";
import { closureRoutineOf } from "../lower/routine.ts";
import {
  arrayOf,
  assignment,
  call,
  callGlobal,
  construct,
  globalPath,
  Impact,
  member,
  objectOf,
  property,
  propertyKey,
} from "../residual/code.ts";
import type { Procedure } from "../residual/form.ts";
import { Cell, UNSET } from "../source/cells.ts";
import type { Path } from "../state/path.ts";
import { madeBy } from "../state/recipes.ts";
import { OTHER } from "../state/samples.ts";
import { find } from "../state/table.ts";
import {
  isEarlyObject,
  isPropertyKey,
  Late,
  PARENT,
  Shape,
  Temporary,
  typeOfTemporary,
  type Contents,
  type Key,
  type Value,
} from "../state/values.ts";
import { addition } from "./additions.ts";
import { codeOfEarly, emit, remark } from "./emit.ts";
import { noteField } from "./guesses.ts";
import { instantiatorOf, skipItems, toArguments, toSloppyArguments } from "./rebuilders.ts";
import { Signature, type Allocation } from "./signature.ts";

/** How many closures of one function may be written inside each other. Further ones are copies. */
const MAX_NESTING = 2;

function nestingOf(definition: Definition, procedure: Procedure | undefined): number {
  let count = 0;
  for (; procedure; procedure = procedure.outer)
    count += Number(procedure.definition === definition);
  return count;
}

export class Allocator implements Allocation {
  readonly #path: Path;
  readonly #open = new Set<Value>();
  /** The parts of cycles, which are stored once all their objects exist. */
  readonly #fills: (() => void)[] = [];

  constructor(path: Path) {
    this.#path = path;
  }

  isOpen(value: Value): boolean {
    if (!(value instanceof Temporary) || !this.#open.size) return false;
    // These get all their parts at once, so one must wait for any cycle that it may be in.
    const isWhole = /^(bound|continuation|generator|iterator)$/.test(value.kind);
    return this.#open.has(value) || (isWhole && !this.#path.contentsOf(value).real);
  }

  lift(value: Value): Node {
    const path = this.#path;
    if (!(value instanceof Temporary)) return lift(path, value);
    const contents = path.contentsOf(value);
    if (contents.real) return contents.real.node;
    this.#open.add(value);
    const real = this.#allocate(value, contents);
    if (path.job.mode === "compile") real.shape = this.#shapeOf(value, contents);
    this.#open.delete(value);
    path.setContents(value, { ...contents, real });
    if (value.name) path.job.names.name(real.node, value.name);
    if (path.job.switches.isObserved) (path.block.observations ??= []).push(value);
    for (const dependent of path.job.mode === "rebuild" ? [] : (value.dependents ?? []))
      if (find(path.heap, dependent.id)) this.#fills.push(() => this.lift(dependent));
    while (!this.#open.size && this.#fills.length) this.#fills.pop()!();
    return real.node;
  }

  #shapeOf({ kind, prototype }: Temporary, { keys, values, attributes }: Contents): Shape {
    const shape = new Shape(prototype);
    if (kind !== "object" && kind !== "array") return shape;
    values.forEach((value, at) => {
      const key = kind === "array" ? at : keys[at];
      const known = this.#path.resolve(value);
      const isKnown = !(known instanceof Temporary) && known !== HOLE && !attributes?.has(key);
      if (isPropertyKey(key)) noteField(shape, key, isKnown ? known : OTHER);
    });
    if (kind === "array") noteField(shape, "length", values.length);
    return shape;
  }

  /** No literal says these, so they are added one by one. */
  #addLater(owner: Temporary, { keys, values, attributes }: Contents, from: number): void {
    const entries = keys.slice(from).map((key, at) => [key, values[from + at]] as const);
    this.#fills.push(() => {
      const fills = this.lift(owner);
      for (const [key, value] of entries) {
        const code = addition(
          fills,
          this.lift(key),
          this.lift(value),
          owner,
          key,
          attributes?.get(key),
        );
        emit(this.#path, code, Impact.READ, undefined, undefined, { fills });
      }
    });
  }

  #fillLater(owner: Temporary, fill: (owner: Node) => Node): Node {
    this.#fills.push(() => {
      const fills = this.lift(owner);
      emit(this.#path, fill(fills), Impact.READ, undefined, undefined, { fills });
    });
    return literal(null);
  }

  #part(owner: Temporary, key: unknown, value: Value): Node {
    if (!this.isOpen(value)) return value === HOLE ? NONE : this.lift(value);
    // Until its prototype exists, an object has none.
    const fill = (real: Node): Node =>
      key === PARENT
        ? callGlobal("Object.setPrototypeOf", real, this.lift(value))
        : assignment(member(real, this.lift(key)), this.lift(value));
    return this.#fillLater(owner, fill);
  }

  #allocate(temporary: Temporary, contents: Contents): Late {
    const path = this.#path;
    path.job.size += contents.values.length >> 2;
    if (temporary.kind === "closure") return this.#closure(temporary, contents);
    const { keys, values, attributes } = contents;
    const isSpecial = (key: unknown): boolean => typeof key === "object" || !!attributes?.has(key);
    const plain = temporary.kind === "object" ? keys.findIndex(isSpecial) : -1;
    if (plain >= 0) this.#addLater(temporary, contents, plain);
    const code = this.#codeOf(
      temporary,
      plain < 0 ? contents : { keys: keys.slice(0, plain), values: values.slice(0, plain) },
    );
    // These must be made before what they depend on changes.
    const impact =
      temporary.kind === "iterator" || temporary.kind === "bound" ? Impact.READ : Impact.PURE;
    const real = emit(path, code, impact, typeOfTemporary(temporary), temporary.kind);
    if (temporary.kind !== "cell") return real;
    const [value] = values;
    const mayGuess = isEarlyObject(value) && !(temporary.detail as Sharing).isAssignedInside;
    real.cell = { isSet: value !== UNSET, guess: mayGuess ? value : undefined };
    return real;
  }

  #codeOf(temporary: Temporary, { keys, values }: Pick<Contents, "keys" | "values">): Node {
    const { kind, prototype, detail } = temporary;
    const parts = (): Node[] =>
      values.map((value, at) => this.#part(temporary, kind === "object" ? keys[at] : at, value));
    const keyOf = (key: unknown): Node =>
      typeof key === "symbol" ? this.lift(key) : propertyKey(key as string);
    const recordOf = (all: readonly unknown[], nodes: Node[]): Node[] =>
      nodes.map((part, at) => property(keyOf(all[at]), part));
    const withMore = (made: Node, more: object): Node => {
      const nodes = Object.values(more).map((value) => this.lift(value));
      return callGlobal("Object.assign", made, objectOf(recordOf(Object.keys(more), nodes)));
    };
    const helper = (made: unknown, name: string): Node =>
      this.#path.job.names.reference(made, name);
    switch (kind) {
      case "object": {
        if (prototype === Object.prototype) return objectOf(recordOf(keys, parts()));
        if (keys.length && prototype && !isStandard(prototype)) {
          const recipe = { kind: "instantiator", prototype, keys: keys as Key[] } as const;
          const instantiate = madeBy(recipe, instantiatorOf(prototype, recipe.keys));
          return call(helper(instantiate, "instantiate"), parts());
        }
        const nodes = parts();
        const parent = keys[0] === PARENT ? nodes.shift()! : this.lift(prototype);
        const own = recordOf(keys.slice(keys.length - nodes.length), nodes);
        return own.length
          ? objectOf([property(node("key", "__proto__"), parent), ...own])
          : callGlobal("Object.create", parent);
      }
      case "array":
        if (values.length && values.every((value) => value === HOLE))
          return construct(globalPath("Array"), literal(values.length));
        return detail ? withMore(arrayOf(parts()), detail) : arrayOf(parts());
      case "arguments":
        return detail
          ? call(helper(toSloppyArguments, "toArguments"), [
              this.lift(Reflect.get(detail, "callee")),
              ...parts(),
            ])
          : call(helper(toArguments, "toArguments"), parts());
      case "regexp": {
        const made = node("text", String(detail));
        return values[0] === 0 ? made : withMore(made, { lastIndex: values[0] });
      }
      case "set":
      case "map": {
        if (prototype === WeakMap.prototype) {
          const setAll = (real: Node): Node =>
            values.reduce(
              (map: Node, key, at) =>
                at % 2
                  ? map
                  : call(member(map, "set"), [this.lift(key), this.lift(values[at + 1])]),
              real,
            );
          if (values.length) this.#fillLater(temporary, setAll);
          return construct(globalPath("WeakMap"));
        }
        const entryAt = (key: unknown, at: number): Node => {
          if (kind === "set") return this.lift(key);
          const set = (real: Node) =>
            call(member(real, "set"), [this.lift(key), this.lift(values[at])]);
          const isOpen = this.isOpen(values[at]);
          return arrayOf([
            this.lift(key),
            isOpen ? this.#fillLater(temporary, set) : this.lift(values[at]),
          ]);
        };
        const type = globalPath(kind === "set" ? "Set" : "Map");
        return keys.length ? construct(type, arrayOf(keys.map(entryAt))) : construct(type);
      }
      case "iterator": {
        const fresh = call(member(this.lift(values[0]), detail as string), []);
        return call(helper(skipItems, "skipItems"), [fresh, this.lift(values[1])]);
      }
      case "bound":
        return callGlobal(
          "Function.prototype.bind.call",
          ...values.map((value) => this.lift(value)),
        );
      case "generator":
        return call(helper(toGenerator, "toGenerator"), [
          this.lift(prototype),
          this.lift(values[0]),
        ]);
      case "continuation":
        return call(
          helper(continuerOf(detail as Pause), "continuation"),
          values.map((value) => this.lift(value)),
        );
      case "promise":
        return NONE;
      default: {
        // A closure in the value may need this very cell.
        const [value] = values;
        const fill = (real: Node): Node => assignment(member(real, "current"), this.lift(value));
        const initial =
          value instanceof Temporary ? this.#fillLater(temporary, fill) : this.lift(value);
        return construct(helper(Cell, "Cell"), initial);
      }
    }
  }

  #closure(temporary: Temporary, { values }: Contents): Late {
    const path = this.#path;
    const { job } = path;
    const definition = temporary.detail as Definition;
    const { name } = definition;
    const types = typeOfTemporary(temporary);
    const variation = { isNew: false, isObserved: Boolean(job.switches.isObserved) };
    const isCopied =
      job.mode !== "compile" ||
      (job.lessons.isFrugal && path.procedure.kind !== "root") ||
      nestingOf(definition, path.procedure) >= MAX_NESTING;
    const routine = isCopied
      ? new Obstacle("there would be too many copies of it")
      : job.ledger && definition.isSloppy
        ? new Obstacle("a bundler may make it strict")
        : closureRoutineOf(definition, variation);
    if (routine instanceof Obstacle) {
      const real = emit(path, this.copy(definition, values), Impact.PURE, types, name);
      if (job.mode === "compile") remark(path, "call", name || "a function", routine.reason, real);
      return real;
    }
    const signature = new Signature(path, this);
    const cells = values.map((cell) => signature.pass(cell, "cell"));
    const [procedure, isNew] = signature.procedureFor("closure", routine, definition);
    if (isNew) job.unwritten.set(procedure, { cells, heap: signature.heap });
    return emit(path, arrayOf(signature.args), Impact.PURE, types, name, { procedure });
  }

  /** Code that makes the definition as it is written. */
  copy(definition: Definition, cells: readonly Value[]): Node {
    return call(
      this.#path.job.names.reference(lazyMakerOf(definition), "make"),
      cells.map((cell) => this.lift(cell)),
    );
  }
}

export function lift(path: Path, value: Value): Node {
  // A sample supposes that code which it cannot run leaves a temporary as it is.
  if (value instanceof Temporary)
    return path.job.mode === "sample" ? NONE : new Allocator(path).lift(value);
  if (!(value instanceof Late)) return codeOfEarly(path, value);
  return value.opaque ? codeOfEarly(path, value.opaque) : value.node;
}

/** Makes a temporary real, and gives what stands for it from now on. */
export function allocate(path: Path, temporary: Temporary): Late {
  new Allocator(path).lift(temporary);
  return path.contentsOf(temporary).real!;
}
