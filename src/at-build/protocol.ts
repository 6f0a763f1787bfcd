/**
 * What the plugin and the evaluator say to each other.
 *
 * Generators run in a worker thread. That lets them await while `transformSync` waits, lets the
 * plugin stop one that never ends, and keeps their effects out of the build tool's own realm.
 */
import type { MessagePort } from "node:worker_threads";
import type { View } from "../host/view.ts";
import type { DiagnosticCode } from "../plugin/diagnostics.ts";
import type { Options, Resource } from "../plugin/options.ts";
import type { Traced } from "../runtime/origins/marks.ts";
import type { Ahead } from "../specialize/ahead/index.ts";

/** What a slice calls the evaluator. */
export const HOST = "__staged";

/** A marker is a global that stands for something outside the slice or the residual code. */
export const markerName = (index: number): string => `${HOST}_${index}`;

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A statement or a variable: its file, and the offset at which it starts. */
export type Spot = `${string}#${number}`;

export const spotOf = (filename: string, start: number): Spot => `${filename}#${start}`;

/** The keys that some code reads, one after the other. One that the source does not tell is missing. */
export interface Read {
  readonly keys: readonly (string | undefined)[];
  /** Whether the last one is called. */
  readonly isCall: boolean;
}

export interface Variable {
  readonly name: string;
  /** Of a constant in the calling file: the marker by which residual code can name it, and its scope. */
  readonly marker?: number;
  readonly scope?: number;
  /** Whether what stays of the calling file leads to it. */
  readonly isLive: boolean;
  /** Whether it is another file's, which the program may use in other ways too. */
  readonly isForeign?: boolean;
  readonly isImport?: boolean;
  /** Whether its declaration may make a closure, or an object with private fields. */
  readonly mayHideState: boolean;
  /** Whether the slice has left out statements on the belief that nothing can change its value. */
  readonly isTakenAsFixed?: boolean;
  /** Set if, once its module has loaded, it is used in these ways and no others. */
  readonly reads?: readonly Read[];
}

/** What is left of a file that the calling file imports. The numbers are offsets into the source. */
export interface Cut {
  readonly source: string;
  /** The statements, declarators and specifiers to keep. */
  readonly kept: readonly number[];
  /** Those of them that run code. */
  readonly actions: readonly number[];
  /** The statements that are left out, but await. */
  readonly pauses: readonly number[];
  /** The expressions whose values are left out. */
  readonly gaps: readonly [start: number, end: number][];
  readonly variables: readonly [start: number, name: string][];
  /** Those of them that the whole file assigns. */
  readonly assigned: readonly string[];
}

/**
 * Why a statement runs, from the weakest reason to the strongest: for the options of `specialize`; for a call
 * that is not being rehearsed; for data that specialized code reads; or for the generator.
 */
export const PURPOSES = ["options", "other call", "data", "generator"] as const;

export type Purpose = (typeof PURPOSES)[number];

/** What each call of `specialize` gives, by its key. A string says why its code stays as it is. */
export type Answers = Map<string, Ahead | string>;

/** A call of `specialize` that a run has made. */
export interface Asked {
  /** It is the same in each run of one program. */
  readonly key: string;
  readonly statement: Spot | undefined;
  readonly isAnswered: boolean;
  readonly warning: string | undefined;
}

/** State to compare around a statement. A variable's name is its spot. */
export interface Watch {
  readonly kind: "variable" | "package" | "global";
  readonly name: string;
  /** Set if it is only one export of a package. */
  readonly key?: string;
  /** Whether what may be a package's bookkeeping counts too. */
  readonly isExact: boolean;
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
  /** By the files' names. Any other file is loaded whole. */
  readonly cuts: ReadonlyMap<string, Cut>;
  /** The files that lack some of their exports. The calling file is one, if another imports it. */
  readonly partial: ReadonlySet<string>;
  /** For each importer, the specifiers of its `require` and `import(…)` that take only what such a file has kept. */
  readonly planned: ReadonlyMap<string, readonly string[]>;
  /** For each importer, the offset of the import that needs each specifier. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, number>>;
  readonly variables: ReadonlyMap<Spot, Variable>;
  /** The variables that each call needs. */
  readonly needs: readonly (readonly Spot[])[];
  /** The statements that the program runs too, so that their logs are not wanted here. */
  readonly quiet: ReadonlySet<Spot>;
  readonly purposes: ReadonlyMap<Spot, Purpose>;
  readonly answers: Answers;
  /** Only a probe has these: a list for each statement that it watches. Its logs have been seen before. */
  readonly watches?: readonly (readonly Watch[])[];
  /** Only a rehearsal has these: the variable that each marker stands for, and where the slice binds it. */
  readonly outers?: readonly { readonly name: string; readonly spot: Spot | undefined }[];
  /** The variables of the environment that `buildMayUse` lists. */
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly options: Options;
  readonly view: View;
}

/** What the slice and the cut files tell the evaluator, as they run. Each has its own. */
export interface Host {
  /** The statement at this offset starts. */
  at(start: number): void;
  bind(start: number, read: () => unknown): void;
  /** To use one, by its offset, is to stop the job. */
  readonly gaps: Record<number, unknown>;
  /** Stands for a statement that awaits. */
  pause(): Promise<void>;
  /** These two are around the argument of a call. `scopes` are those around the call. */
  begin(call: number): void;
  emit(call: number, scopes: number[], code: unknown): void;
  /** These two are around a statement that is watched, and take its index in `watches`. */
  watch(index: number): void;
  compare(index: number): void;
  /** These two are around the options of `specialize`. The second takes what the first gives. */
  enter(purpose: Purpose): Purpose;
  leave<Options>(before: Purpose, options: Options): Options;
  /** Runs what a call has emitted. */
  valueOf(call: number): unknown;
  /** The part of the slice that is inside a function, which runs after the code around it. */
  later(part: () => Promise<void>): void;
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
  readonly isFunction: boolean;
  /** The variables whose values it names, and those of whose values it has copied a part. */
  readonly named: readonly Spot[];
  readonly copied: readonly Spot[];
}

/** What `specialize` has written, which the residual code names. */
export interface Specialized {
  /** Each may use those before it. */
  readonly constants: ReadonlyMap<string, Traced>;
  /** The exports of `staged-js/link`, by their local names. */
  readonly imports: ReadonlyMap<string, string>;
}

export interface Output {
  readonly specialized: Specialized;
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
  /** The statement that was running. */
  readonly statement?: Spot;
  /** Whether it comes of a statement that was needed only for what it names. */
  readonly isAvoidable?: boolean;
}

/** What has become of a variable's value. */
export interface Fate {
  /** Whether all of it is in sight: it has no function and no instance of a class. */
  readonly isData: boolean;
  readonly holdsCode: boolean;
  /** Whether a statement has changed it since its declaration, and whether the argument of a call has. */
  readonly byStatement: boolean;
  readonly byArgument: boolean;
}

/** Something that the build is closed to. */
export interface Refusal {
  /** What `buildMayUse` would have to list. It cannot list all of the environment. */
  readonly resource: Resource | `process.env${string}`;
  /** The function or the property. */
  readonly name: string;
  readonly stack: string;
}

/** Why a job cannot go on. */
export type Stop =
  /** The generator needed the value of one of the slice's markers, or of a gap in a cut file. */
  | { readonly kind: "marker"; readonly marker: number }
  | { readonly kind: "gap"; readonly spot: Spot }
  /** These variables were taken to be fixed, and are not. */
  | { readonly kind: "mutable"; readonly spots: readonly Spot[] }
  /** It had work under way when it came to a pause. */
  | { readonly kind: "pending" }
  /** It loaded a partial file in a way that was not planned. */
  | { readonly kind: "partial"; readonly filename: string }
  | { readonly kind: "refusal"; readonly refusal: Refusal };

export type Outcome =
  | { readonly kind: "output"; readonly output: Output; readonly fates: ReadonlyMap<Spot, Fate> }
  /** Each has the two indices of a watch. */
  | { readonly kind: "changes"; readonly changes: readonly (readonly [number, number])[] }
  | { readonly kind: "rehearsed"; readonly answers: Answers }
  | { readonly kind: "exports"; readonly exports: ReadonlyMap<string, ExportKind>[] }
  | { readonly kind: "failure"; readonly failure: Failure }
  | { readonly kind: "stopped"; readonly stop: Stop; readonly statement: Spot | undefined };

/** Dependencies are sent as they are found, so that a generator which is stopped still has them. */
export type Message =
  | { readonly kind: "dependencies"; readonly paths: readonly string[] }
  | { readonly kind: "imports"; readonly imports: readonly BareImport[] }
  | { readonly kind: "volatile" }
  | { readonly kind: "asked"; readonly asked: Asked }
  | { readonly kind: "outcome"; readonly outcome: Outcome; readonly isLast: boolean };

/** What the output of a file depends on, besides its text. */
export interface Inputs {
  readonly dependencies: Set<string>;
  /** Whether a generator has used something that `buildMayUse` lists. */
  isVolatile: boolean;
}

/** Where the plugin gathers what the evaluator has come across. */
export interface Trail extends Inputs {
  readonly imports: BareImport[];
}

export interface Channel {
  readonly port: MessagePort;
  /** One cell, which holds the evaluator's phase. */
  readonly phase: Int32Array;
  /** Rehearsals have a thread of their own, so they share no package and no global with other jobs. */
  readonly isRehearsal: boolean;
}

export const Phase = {
  /** Starting up or compiling, which does not count against the generator's time. */
  PREPARING: 0,
  GENERATING: 1,
  DONE: 2,
} as const;
