/** Every build error and warning: a stable code, what is wrong, and the fix. docs/errors.md lists the same codes. */
import type { Defines, View } from "../host/view.ts";
import type { TreeObserver } from "./syntax/convert.ts";
import type { Node } from "./syntax/nodes.ts";

export const DIAGNOSTICS = {
  "escape-outside-bracket": () =>
    "An escape splices code into a bracket, and none encloses this one. Put it in bracket(…), or evaluate the code with run(…).",
  "variable-before-stage": (name: string) =>
    `\`${name}\` is bound inside a bracket, so it has no value yet when this escape runs. Pass its code instead: bracket(${name}).` +
    (name === "this"
      ? " For the generator's own `this`, write `const self = this` before the bracket."
      : name === "arguments"
        ? " For the generator's own `arguments`, write `const args = arguments` before the bracket."
        : ""),
  "macro-as-value": (macro: string) =>
    `\`${macro}\` is a macro, which exists only at build time. Call it directly, or pass a function that calls it.`,
  "escape-not-imported": () =>
    'This calls the global `escape`, which encodes URLs. Import the macro: import { escape } from "staged-js". For the global, write globalThis.escape.',
  "persisted-assignment": (name: string) =>
    `\`${name}\` belongs to the generator, and the bracket holds only its value. Declare it inside a bracket, or assign to a property of an object.`,
  "generator-not-spliced": (name: string) =>
    `\`${name}\` returns code, but the residual code would call it. Splice its result: $(${name}(…)). To generate code when the residual code runs, write $(persist(${name})).`,
  "bad-macro-call": (usage: string) => `This macro is written ${usage}.`,
  "jump-without-target": (macro: string, target: string) =>
    `${macro} needs a quoted ${target} around it in the source. Call it in an escape inside one, and pass the result to where it is needed.`,
  "crosses-hole": (name: string) =>
    `\`${name}\` works only in the bracket that holds its class or method. Wrap the use in an arrow function there, and call that here.`,
  "misplaced-suspension": (keyword: string, kind: string) =>
    `This \`${keyword}\` is in an escape, so it would suspend the function that evaluates the bracket. Make that ${kind} function, or move the \`${keyword}\` into a bracket.`,
  "direct-eval": () =>
    "Direct `eval` would see variables that hygiene may rename. Call (0, eval)(…), which sees only globals.",
  "not-strict": (reason: string) => `Residual code is in strict mode. ${reason}`,
  "unsupported-syntax": (syntax: string, fix: string) => `${syntax} cannot be quoted. ${fix}`,
  inseparable: (leak: string) => `Code could leave the scope of its variables.\n${leak}`,
  "not-separable": (name: string, leak: string) =>
    `\`${name}\` is marked @separable, but code could leave through it.\n${leak}`,
  "run-time-dependency": (chain: string, fix: string) =>
    `The argument of run.atBuild needs a value that exists only at run time.\n${chain}\n${fix}`,
  "build-effect": (chain: string, fix: string) =>
    `The argument of run.atBuild needs code that would reach outside the build.\n${chain}\n${fix}`,
  "lost-change": (name: string, otherwise: string) =>
    `The argument of run.atBuild changes \`${name}\`, which the program uses too. That change would stay behind in the build. Make it in a statement before the call, or give the generator a variable or an instance of its own.${otherwise}`,
  "shared-object": (explanation: string) => explanation,
  "generator-failed": (stack: string) => `The generator threw during the build.\n${stack}`,
  "generator-timeout": (limit: string, option: string) =>
    `The generator did not finish within ${limit}. Mend it, or raise the option ${option}.`,
  "not-liftable": (explanation: string) => explanation,
  "too-deep": (explanation: string) => explanation,
  "too-large": (explanation: string) => explanation,
  "build-refused": (option: string) =>
    `run.atBuild would run a package's code during the build. If you trust it, set the option ${option}.`,
  "untracked-dependency": (dependency: string, host: string, entry: string) =>
    `run.atBuild depends on ${dependency}. ${host} caches its output and cannot be told of that, so the output would go stale. Use ${entry} for this file.`,
} satisfies Record<string, (...details: string[]) => string>;

export const WARNINGS = {
  // What is wrong with a bracket whatever its plugs are. These codes are the kinds of flow's findings.
  uninitialized: (name: string) =>
    `\`${name}\` is read before anything could have assigned it. Give it a value first.`,
  unreachable: () =>
    "No path leads to this escape, so its code can never run. Remove it, or mend the jump, loop or test before it.",
  "constant-assigned": (name: string) =>
    `\`${name}\` is a constant, so this assignment throws. Declare it with \`let\`.`,
  "must-throw": (reason: string) => `${reason}. It throws whenever it runs.`,

  // What a build cannot vouch for.
  "uncompiled-macro": (reason: string) =>
    `${reason} A macro that is not compiled throws \`plugin-missing\`.`,
  "not-specialized": (explanation: string) => explanation,
} satisfies Record<string, (detail: string) => string>;

export type Warn = (position: Position, code: keyof typeof WARNINGS, detail: string) => void;

/** As Babel counts: lines from 1, and columns from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export type DiagnosticCode = keyof typeof DIAGNOSTICS;

/** Takes a finding. In a build it throws; a checker can collect it, and the pass goes on. */
export type Report = <Code extends DiagnosticCode>(
  node: Node,
  code: Code,
  ...details: Parameters<(typeof DIAGNOSTICS)[Code]>
) => void;

/** The file that is being compiled. */
export interface Source {
  /** The file, as errors at run time will name it. */
  readonly path: string;
  /** Its absolute path, if it has one. */
  readonly filename?: string;
  readonly code?: string;
  readonly report: Report;
  /** The bundler's. */
  readonly define?: Defines;
  /** `import.meta.env`, which a bracket persists, but which may decide its branches. */
  readonly env?: View["env"];
  /** Without it, no time is spent on looking for warnings. */
  readonly warn?: Warn;
  readonly observer?: TreeObserver;
}

export function describe(code: DiagnosticCode, details: string[]): string {
  const message: (...details: string[]) => string = DIAGNOSTICS[code];
  return `[staged-js/${code}] ${message(...details)}`;
}

export const describeWarning = (
  place: string,
  code: keyof typeof WARNINGS,
  detail: string,
): string => `${place}: [staged-js/${code}] ${WARNINGS[code](detail)}`;
