/** The macros' types. The plugin compiles every call away, so their bodies only report its absence. */
import { StagingError } from "./errors.ts";
import { run as runFragment, type RunOptions, type WithFallback } from "./run.ts";
import type {
  Block,
  Code,
  CodeRecord,
  Declarations,
  Expression,
  MemberList,
  Members,
  MembersOf,
  Place,
  Spliced,
  Statements,
  Supplier,
  WithMembers,
} from "./types.ts";

const uncompiled = (): (() => never) => () => {
  throw new StagingError(
    "plugin-missing",
    'A macro was not compiled. Import it straight from "staged-js", and build with a plugin: staged-js/babel, staged-js/vite, or the one for your bundler',
  );
};

export interface Bracket {
  /** The expression, not evaluated. */
  <T>(expression: T): Code<T>;
  /**
   * The statements of the function's body. Write it `async` or `function*` to await or yield.
   * A parameter `{ a, b }` names variables that the escape which splices the block must supply.
   */
  block<R, E = unknown>(
    statements: (variables: E) => AsyncGenerator<unknown, R, never>,
  ): Block<R, E>;
  block<R, E = unknown>(statements: (variables: E) => Generator<unknown, R, never>): Block<R, E>;
  block<R, E = unknown>(statements: (variables: E) => R): Block<Awaited<R>, E>;
  /** An expression over variables that the escape which splices it must supply. */
  open<T, E>(expression: (variables: E) => T): Code<T, E>;
  /** Statements that end in `return { a, b }`, and declare those variables where they are spliced. */
  declare<D extends object>(statements: () => D): Declarations<D>;
  /** The fields and methods of a class expression. */
  members<M extends object>(members: abstract new () => M): Members<M>;
  /** Leaves the quoted loop, or labelled statement, that encloses this call. */
  break(label?: string): Block<never>;
  /** Goes on to the next iteration of the quoted loop that encloses this call. */
  continue(label?: string): Block<never>;
}

export interface Escape {
  /** Splices code into the enclosing bracket. */
  <T>(code: Code<T>): T;
  /** Splices an array or object literal. */
  <const E extends Expression>(codes: E): Spliced<E>;
  /** Splices statements. */
  (statements: Statements): void;
  /** Splices an object literal. */
  <E extends object>(codes: E & CodeRecord<E>): Spliced<E>;
  /** Splices open code, whose variables are the properties of `variables`. */
  <T, V extends object, M = unknown>(code: Code<T, NoInfer<V & M>>, variables: Supplier<V, M>): T;
  /** Splices an array or object literal of open code. */
  <const E extends Expression<never>, V extends object, M = unknown>(
    codes: E & Expression<NoInfer<V & M>>,
    variables: Supplier<V, M>,
  ): Spliced<E>;
  /** Splices open statements. */
  <V extends object, M = unknown>(
    statements: Statements<unknown, NoInfer<V & M>>,
    variables: Supplier<V, M>,
  ): void;
  /** Splices declarations, and gives their variables: `let { a } = escape.declare(d)`. */
  declare<D>(declarations: Declarations<D>): D;
  /** Splices fields and methods: `class A extends escape.members(m) { … }`. */
  members<const L extends MemberList, A extends unknown[] = [], B extends object = object>(
    members: L,
    base?: abstract new (...args: A) => B,
  ): new (...args: A) => B & WithMembers<MembersOf<L> & object>;
  /** The variable or property that the code denotes, as an assignable `value`. */
  ref<T>(code: Code<T>): Place<T>;
}

export interface Run {
  /** Evaluates closed code on eval, or else calls the fallback. */
  <T, F = T>(code: Code<T> | Block<T>, options: WithFallback<F>): T | F;
  /** Evaluates closed code. A block runs as the body of a function. */
  <T>(code: Code<T> | Block<T>, options?: RunOptions): T;
  /** Runs the generator during the build, and leaves the residual code in place of this call. */
  atBuild<T>(code: Code<T> | Block<T>): T;
}

export const bracket: Bracket = /*#__PURE__*/ Object.assign(/*#__PURE__*/ uncompiled(), {
  block: /*#__PURE__*/ uncompiled(),
  open: /*#__PURE__*/ uncompiled(),
  declare: /*#__PURE__*/ uncompiled(),
  members: /*#__PURE__*/ uncompiled(),
  break: /*#__PURE__*/ uncompiled(),
  continue: /*#__PURE__*/ uncompiled(),
});

export const escape: Escape = /*#__PURE__*/ Object.assign(/*#__PURE__*/ uncompiled(), {
  declare: /*#__PURE__*/ uncompiled(),
  members: /*#__PURE__*/ uncompiled(),
  ref: /*#__PURE__*/ uncompiled(),
});

export const run = /*#__PURE__*/ Object.assign(runFragment, {
  atBuild: /*#__PURE__*/ uncompiled(),
}) as Run;
