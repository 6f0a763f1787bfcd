/** A slice: the statements that the build runs, and why. */
import type { Node } from "../../plugin/syntax/nodes.ts";
import type { Purpose } from "../protocol.ts";
import type { Graph } from "./graph.ts";
import type { Mention, Name, Statement } from "./model.ts";
import type { Order } from "./order.ts";

/** What the earlier runs of the slice have shown that it needs. */
export class Demands {
  /** Variables that only brackets name, but whose values are used: by `run`, say. */
  readonly values = new Set<Name>();
  /** The statements whose functions run. */
  readonly statements = new Set<Statement>();
  /** The exports of files that are loaded by a computed specifier. */
  readonly exports = new Set<Name>();
  /** What the residual code of each argument can reach. */
  readonly residuals = new Map<Statement, { names: Name[]; isFunction: boolean }>();
  /** Variables that turn out to stay in the program. */
  readonly live = new Set<Name>();
  /** Statements that only generators use, but that change something which the program has too. */
  readonly kept = new Set<Statement>();
  /**
   * Set once a statement has failed that was needed only for what it names. From then on, each constant but
   * these is taken to be fixed: primitive, frozen, or a private table that is only read. The evaluator checks that.
   */
  mutable: Set<Name> | undefined;
  /** Whether needed code leaves work for later, which goes on during an `await`. */
  awaits = false;
}

export const isTakenAsFixed = (name: Name, { mutable }: Demands): boolean =>
  mutable !== undefined && typeof name !== "string" && name.kind === "const" && !mutable.has(name);

/** A step in the explanation of why a statement runs: it needs a name, or it mentions one. */
export interface Cause {
  readonly verb: "needs" | "may change";
  readonly mention: Mention;
  readonly statement: Statement;
  readonly previous: Cause | undefined;
}

export interface Taken {
  /** The argument of the first call that needs it. */
  readonly argument: Statement;
  readonly cause: Cause | undefined;
  /** Whether some other statement needs what it declares. */
  isNamed: boolean;
  purpose: Purpose;
  readonly gaps: Set<Mention>;
}

export interface Doubt {
  readonly argument: Statement;
  readonly cause: Cause;
  readonly order: Exclude<Order, "earlier" | "later">;
}

export interface Suspect {
  readonly name: Name;
  /** Set if it is only one export of a package. */
  readonly key?: string;
  readonly isExact: boolean;
}

/** A run that only looks for lost changes. It runs some statements twice, or compares state around them. */
export interface Probe {
  readonly repeated?: ReadonlySet<Statement>;
  readonly watched?: ReadonlyMap<Statement, readonly Suspect[]>;
}

export interface Slice {
  readonly graph: Graph;
  readonly taken: ReadonlyMap<Statement, Taken>;
  /** The earlier statements that await, but are not needed. */
  readonly pauses: ReadonlySet<Statement>;
  /** The names that each argument needs. */
  readonly needs: ReadonlyMap<Statement, ReadonlySet<Name>>;
  readonly doubt: Doubt | undefined;
  /** The options of `specialize` in the calling file. Those that may change what its code reads count as data. */
  readonly options: ReadonlyMap<Node, Purpose>;
  /** Set for a rehearsal: the arguments whose brackets get the values of the variables around them. */
  readonly rehearsed: ReadonlySet<Statement> | undefined;
  readonly probe?: Probe;
}
