/**
 * What the plugin and the evaluator say to each other.
 *
 * Generators run in a worker thread. That lets them await while `transformSync` waits, lets the
 * plugin stop one that never ends, and keeps their effects out of the build tool's own realm.
 */
import type { MessagePort } from "node:worker_threads";
import type { View } from "../host/view.ts";
import type { DiagnosticCode } from "../plugin/diagnostics.ts";
import type { Options } from "../plugin/options.ts";
import type { Traced } from "../runtime/origins/marks.ts";

/** What a slice calls the evaluator. */
export const HOST = "__staged";

/** A marker is a global that stands for something outside the slice or the residual code. */
export const markerName = (index: number): string => `${HOST}_${index}`;

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A module cut down to what its calls of `run.atBuild` need. */
export interface Job {
  readonly filename: string;
  readonly root: string | undefined;
  readonly source: string;
  /** For each line of `source`, the line of the module that it comes from. */
  readonly lines: readonly number[];
  /** How many markers the slice has used. */
  readonly markers: number;
  /** Loads the imports first, in their order, if some are on trial. */
  readonly prelude?: string;
  /** It may change modules or globals, so it shares them with no other job. */
  readonly isIsolated?: boolean;
  /** The names that the file exports, if a module that it imports imports it in turn. */
  readonly exports?: readonly string[];
  readonly options: Options;
  readonly view: View;
}

/** What a slice tells the evaluator, as it runs. */
export interface Host {
  /** A constant of the module has this value, so the residual code can name it by this marker. */
  bind(marker: number, scope: number, isLive: boolean, value: unknown): void;
  /** The argument of a call, and the scopes around it. */
  emit(call: number, scopes: number[], code: unknown): void;
  /** The part of the slice that is inside a function, which runs after the code around it. */
  later(part: () => Promise<void>): void;
  /** The statements between these two are on trial. After the last of a series, their changes are noted. */
  begin(trial: number, mayWait: boolean): void;
  end(isLast: boolean): void;
  /** Gives the file's generators one of its exports. */
  offer(name: string, read: () => unknown): void;
  /** Asks which exports of these modules are code, instead of emitting any. */
  inspect(...namespaces: object[]): void;
}

/** A collection is an array or record that holds nothing but code. */
export type ExportKind = "code" | "collection" | "value";

/** A marker that the evaluator has added. */
export type Added =
  | { readonly kind: "local"; readonly hint: string }
  /** The `import(…)` of a file. */
  | { readonly kind: "loader"; readonly hint: string; readonly file: string }
  | {
      readonly kind: "import";
      readonly hint: string;
      readonly source: string;
      /** An export's name, or `*`. */
      readonly imported: string;
    };

export interface Residual extends Traced {
  /** Statements that build the persisted data. */
  readonly data: string;
  readonly isBlock: boolean;
  /** The code as it was generated, if the optimizer has changed it. */
  readonly unoptimized: Traced | undefined;
}

export interface Output {
  readonly residuals: readonly Residual[];
  /** Statements that build the data which several calls share, and the first of those calls. */
  readonly shared: { readonly data: string; readonly call: number } | undefined;
  /** They are numbered after the slice's own markers. */
  readonly added: readonly Added[];
}

/** An import by a name, not a path, on which a bundler's plugins may have a say. */
export interface BareImport {
  readonly specifier: string;
  readonly importer: string;
  /** The file that the evaluator took it for, if it found one. */
  readonly path: string | undefined;
}

export interface Failure {
  readonly code: DiagnosticCode;
  readonly details: string[];
  /** The call to blame, or the place in the module. */
  readonly call?: number;
  readonly position?: Position;
  /** The generator threw, and some module of it is not as Node would have loaded it. */
  readonly mayBeDueToView?: boolean;
  /** The trial that failed. The details then say what it did. */
  readonly trial?: number;
}

export type Outcome =
  /**
   * `specialize` could have done more with the values of the `wanted` markers. Those of the `changed`
   * ones are no longer as they were bound.
   */
  | {
      readonly kind: "output";
      readonly output: Output;
      readonly wanted: readonly number[];
      readonly changed: readonly number[];
    }
  | { readonly kind: "exports"; readonly exports: ReadonlyMap<string, ExportKind>[] }
  | { readonly kind: "failure"; readonly failure: Failure }
  /** The generator needed the value of one of the slice's markers. */
  | { readonly kind: "touched"; readonly marker: number; readonly trial?: number };

/** Dependencies are sent as they are found, so that a generator which is stopped still has them. */
export type Message =
  | { readonly kind: "dependencies"; readonly paths: readonly string[] }
  | { readonly kind: "imports"; readonly imports: readonly BareImport[] }
  | { readonly kind: "outcome"; readonly outcome: Outcome; readonly isLast: boolean };

/** What the output of a file depends on, besides its text. */
export interface Inputs {
  readonly dependencies: Set<string>;
  /** Whether a generator has used something that `buildMayUse` lists. */
  isVolatile: boolean;
}

/** Where the plugin gathers what the evaluator has come across. */
export interface Trail {
  readonly dependencies: Set<string>;
  readonly imports: BareImport[];
}

export interface Channel {
  readonly port: MessagePort;
  /** One cell, which holds the evaluator's phase. */
  readonly phase: Int32Array;
}

export const Phase = {
  /** Starting up or compiling, which does not count against the generator's time. */
  PREPARING: 0,
  GENERATING: 1,
  DONE: 2,
} as const;
