/**
 * What a walk over the module notes: who holds which objects, and where each is changed or called.
 *
 *     m.get("k").push(1);      // a change to the cell of `m`'s items
 */
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { Heap, property, Slot, Trait, type Cell } from "./cells.ts";

/** How strong the signs of a change are, from the strongest. */
export const Evidence = {
  /** An assignment, or a standard method such as `push`. */
  SEEN: 0,
  /** A call of code that we cannot see, whose result is dropped: `fill(table);` */
  CALLED_FOR_EFFECT: 1,
  /** Such a call, whose result is used: `const size = measure(table);` */
  CALLED_FOR_RESULT: 2,
  /** What as a rule only reads, done to an object that we cannot see: `[...imported]` */
  READ: 3,
} as const;
export type Evidence = (typeof Evidence)[keyof typeof Evidence];

/** Code that runs when its cell is called: a function, a class's fields, or a bracket. */
export interface Body {
  readonly node?: Node;
  readonly cell: Cell;
  readonly outer: Body | undefined;
}

export interface Site {
  readonly node: Node;
  /** Missing at the top level. */
  readonly body: Body | undefined;
  /** For the effect of an import: the file whose loading has it. */
  readonly file?: string;
}

/** A site that is reached whenever the cell is called, though no function has it in its text. */
export const siteIn = (cell: Cell, node: Node): Site => ({
  node,
  body: { cell, outer: undefined },
});

export interface Use {
  readonly cell: Cell;
  readonly site: Site;
}

export interface Change extends Use {
  readonly evidence: Evidence;
  /** It is a change only if the cell turns out to have one of these. */
  readonly traits?: number;
  /** Whether it goes through a local variable, which other calls of the function fill differently. */
  readonly isLocal?: boolean;
  /** It calls a file of the project that is known to change its own state. */
  readonly isSetUp?: boolean;
  /** The variables by which the source names the object. */
  readonly variables?: readonly Cell[];
}

export interface CallUse extends Use {
  /** A reader was given the function, and may or may not call it. */
  readonly isCallback?: boolean;
  /** Its result is code. */
  readonly isGenerator?: boolean;
}

/** An argument of a call. A spread one stands for its items, from its position on. */
export interface Argument {
  readonly cell: Cell;
  readonly isSpread?: boolean;
}

export class Trace extends Heap {
  readonly changes: Change[] = [];
  readonly calls: CallUse[] = [];
  /** Reads of a whole object, which run the hooks of all that it holds. */
  readonly inspections: Use[] = [];
  /** What a cell keeps besides its parts, such as a closure's variables. */
  readonly holds: [holder: Cell, held: Cell][] = [];
  readonly exported: Cell[] = [];
  readonly variables = new Map<Binding, Cell>();
  /** The globals that the module assigns, by name. */
  readonly globals = new Map<string, Cell>();
  /** What other modules keep from one call to the next, by file or package. */
  readonly states = new Map<string, Cell>();
  /** All that calls of a file's functions have given, which may be part of its data. */
  readonly lent = new Map<string, Cell>();
  /** The functions that go on at a later `await`. */
  readonly pending = this.create();
  /** An `async` function is among them, unless its call is awaited on the spot. */
  readonly asynchronous: Cell[] = [];
  readonly awaited = new Set<Node>();
  readonly thrown = this.create();
  /** Steps that are more exact once the walk has ended. */
  readonly afterwards: (() => void)[] = [];
  body: Body | undefined;

  siteOf(node: Node): Site {
    return { node, body: this.body };
  }

  cellIn<Key>(table: Map<Key, Cell>, key: Key, traits = 0): Cell {
    if (!table.has(key)) table.set(key, this.create(traits));
    return table.get(key)!;
  }

  /** A new array or the like, with these items. */
  list(...items: Cell[]): Cell {
    const list = this.create(Trait.LIST);
    for (const item of items) this.flow(item, this.part(list, Slot.ITEMS));
    return list;
  }

  either(...values: Cell[]): Cell {
    const result = this.create();
    for (const value of values) this.flow(value, result);
    return result;
  }

  /** Gives the values to code that we cannot see, and gives what that returns. */
  handOver(values: Cell[]): Cell {
    const result = this.create(Trait.OPAQUE);
    for (const value of values) this.flow(value, result);
    return result;
  }

  /** All the instances of a class are one cell with its prototype. */
  instanceOf(constructor: Cell): Cell {
    const instance = this.part(constructor, Slot.THIS);
    this.mark(instance, Trait.OWN);
    this.merge(instance, this.part(constructor, property("prototype")));
    return instance;
  }

  runHooks(owner: Cell, site: Site): void {
    this.calls.push({ cell: this.part(owner, Slot.HOOKS), site });
  }

  /** Code that we cannot see looks at all of the value, and calls it if it is a function. */
  read(cell: Cell, site: Site): void {
    this.inspections.push({ cell, site });
    this.calls.push({ cell, site, isCallback: true });
  }

  /** The site, as it runs again at each `await` of the module. */
  later({ node }: Site): Site {
    return siteIn(this.pending, node);
  }

  advance(cell: Cell, site: Site): void {
    this.changes.push({ cell, site, evidence: Evidence.SEEN, traits: Trait.ADVANCES });
  }

  /** Gives the items. */
  iterate(cell: Cell, site: Site): Cell {
    this.runHooks(cell, site);
    this.advance(cell, site);
    this.changes.push({ cell, site, evidence: Evidence.READ, traits: Trait.OPAQUE });
    return this.part(cell, Slot.ITEMS);
  }

  /** Gives the result. An opaque callee takes in its arguments, and may change them all. */
  call(callee: Cell, args: Argument[], site: Site, evidence: Evidence, receiver?: Cell): Cell {
    const list = this.part(callee, Slot.ARGUMENTS);
    const firstSpread = args.findIndex(({ isSpread }) => isSpread);
    args.forEach(({ cell }, index) => {
      const isPlaced = firstSpread < 0 || index < firstSpread;
      this.flow(cell, this.part(list, property(isPlaced ? index : undefined)));
    });
    if (receiver) this.flow(receiver, this.part(callee, Slot.THIS));
    this.calls.push({ cell: callee, site, isGenerator: evidence === Evidence.READ });
    this.changes.push({ cell: callee, site, evidence, traits: Trait.OPAQUE });
    return this.part(callee, Slot.RESULT);
  }
}
