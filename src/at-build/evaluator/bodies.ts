/** Each module as a function. These outlive the modules that they make, so an edit compiles one file again. */
import { isDeepStrictEqual } from "node:util";
import { compileFunction, constants } from "node:vm";
import { installedPath } from "../../host/packages.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import { keyOfSettings } from "../../host/view.ts";
import { isStaged } from "../../plugin/is-staged.ts";
import { entry } from "../../tree/memo.ts";
import { HOST, Phase, type Job } from "../protocol.ts";
import { inPhase } from "./channel.ts";
import { IMPORT, IMPORT_NOW, META } from "./link-imports.ts";
import { mayUseDefines, transpile, type Unit } from "./transpile.ts";
import { unwatched } from "./watch-reads.ts";

const PARAMETERS = [
  "exports",
  "require",
  "module",
  "__filename",
  "__dirname",
  IMPORT,
  IMPORT_NOW,
  META,
  HOST,
];

/** Each edit of a file gives it new cuts, so a long watch must not keep them all. */
const MOST_KEPT = 10_000;

export interface Body {
  readonly source: string;
  /** Set if it was compiled, for its source map. */
  readonly unit?: Unit;
  readonly run: (...inputs: unknown[]) => unknown;
}

export const preparing = <Result>(work: () => Result): Result =>
  inPhase(Phase.PREPARING, () => unwatched(work));

export type Author = "project" | "package";

/** Each module closes over one of these variables, by which the debugger tells its scope from the others. */
export const AUTHOR_MARKS: Record<Author, string> = {
  project: `${HOST}_project`,
  package: `${HOST}_package`,
};

/** The code is in a function of its own, so that it may declare the parameters' names. */
function toFunction(code: string, filename: string, isAsync: boolean): Body["run"] {
  const mark = AUTHOR_MARKS[installedPath(filename) ? "package" : "project"];
  const text = `return (${isAsync ? "async " : ""}() => {\n${code}\nvar ${mark}; () => ${mark};})()`;
  const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  return compileFunction(text, PARAMETERS, {
    filename,
    lineOffset: -1,
    importModuleDynamically,
  }) as Body["run"];
}

export const compileBody = (unit: Unit): Body =>
  preparing(() => {
    const { code } = transpile(unit);
    // CommonJS must have finished when `require` returns, even if it was imported first.
    const isAsync = unit.isAsync && /\bawait\b/.test(code);
    return {
      source: unit.source,
      unit: { ...unit, isAsync },
      run: toFunction(code, unit.filename, isAsync),
    };
  });

type Request = Omit<Unit, "compilerOptions">;

/** CommonJS that needs no compiling. */
function asItIs({ filename, source, cut, options, view }: Request): Body | undefined {
  const mayBePlain =
    !cut &&
    /\.c?js$/.test(filename) &&
    !isStaged(source, filename, options) &&
    !mayUseDefines(source, view) &&
    (installedPath(filename) || !/\bimport\s*\(/.test(source));
  try {
    return mayBePlain
      ? { source, run: toFunction(source.replace(/^#!/, "//"), filename, false) }
      : undefined;
  } catch {
    // It is an ES module, or holds JSX. If it is just wrong, Babel says so with a code frame.
  }
}

/** For one set of options. */
export class Bodies {
  readonly #kept = new Map<string, Body>();

  of(request: Request, compilerOptions: () => CompilerOptions): Body {
    const { filename, source, cut, isAsync } = request;
    const key = JSON.stringify([filename, isAsync, cut && { ...cut, source: "" }]);
    const kept = this.#kept.get(key);
    if (
      kept?.source === source &&
      (!kept.unit || isDeepStrictEqual(kept.unit.compilerOptions, compilerOptions()))
    )
      return kept;
    const body =
      preparing(() => asItIs(request)) ??
      compileBody({ ...request, compilerOptions: compilerOptions() });
    if (this.#kept.size > MOST_KEPT) this.#kept.clear();
    this.#kept.set(key, body);
    return body;
  }
}

const shared = new Map<string, Bodies>();

/** Under Rollup each file has resolutions of its own, which change no module's code. */
export const bodiesFor = ({
  root,
  options,
  view,
}: Pick<Job, "root" | "options" | "view">): Bodies =>
  entry(shared, keyOfSettings(root, options, { ...view, resolved: undefined }), () => new Bodies());
