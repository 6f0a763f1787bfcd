/** What the page and its two workers say to each other. */

/** The name of the edited file, in places such as `main.ts:3:7`. */
export const FILE = "main.ts";

export interface Settings {
  readonly backend: "eval" | "closures";
  readonly optimize: boolean;
}

/** Offsets into the source. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Problem {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** Where it is, as far as that is known. */
  readonly places: readonly (Span | Position)[];
}

export interface Expression extends Span {
  /** What is in it does not run along with what is around it: a function, a hole or a branch. */
  readonly standsApart: boolean;
}

/** By the name of a tree, and then by the rank of a node in prefix order. */
export type ByNode<T> = Map<string, Map<number, T>>;

export interface Program {
  /** CommonJS. */
  readonly script: string;
  readonly sourceMap: string;
  /** Each use of a name that the source does not declare, in order. */
  readonly globals: readonly (Position & { readonly name: string })[];
}

export interface CompileRequest {
  readonly source: string;
  readonly backend: Settings["backend"];
}

export interface Compilation {
  readonly problems: readonly Problem[];
  /** Missing if there is an error. */
  readonly built?: {
    readonly pluginOutput: string;
    readonly program: Program;
    readonly expressions: ByNode<Expression>;
  };
}

export interface RunRequest {
  readonly program: Program;
  readonly settings: Settings;
  readonly isTimed: boolean;
}

/** An expression is "both" if it was early in some of its evaluations, and late in others. */
export type Stage = "early" | "late" | "both";

export const mergeStages = (known: Stage | undefined, next: Stage): Stage =>
  known && known !== next ? "both" : next;

/** One of `explain`'s notes. */
export interface Reason {
  readonly place: string;
  readonly text: string;
}

/** The nanoseconds that one input took, in each round. */
export type Timing = Readonly<Record<"plain" | "staged", readonly number[]>>;

/** What is left out where only the work of specialized code is shown. */
export interface Omitted {
  readonly guards: number;
  /** Those of the gate, of errors, and of paths that were not compiled. Each guard has one more. */
  readonly exits: number;
}

/** The milliseconds between two "idle" events, which stop if a callback never returns. */
export const HEARTBEAT = 200;

export type RunEvent =
  | { readonly kind: "finished" | "idle" }
  | { readonly kind: "printed" | "residual"; readonly text: string }
  | ({ readonly kind: "guarded"; readonly text: string } & Omitted)
  | { readonly kind: "failed"; readonly problem: Problem }
  | { readonly kind: "timed"; readonly timing: Timing }
  | {
      readonly kind: "specialized";
      readonly stages: ByNode<Stage>;
      readonly reasons: readonly Reason[];
    };

/** Nothing, for a place in another file. */
export function positionOf(place: string): Position | undefined {
  const [file, line, column] = place.split(":");
  return file === FILE && column ? { line: Number(line), column: Number(column) } : undefined;
}
