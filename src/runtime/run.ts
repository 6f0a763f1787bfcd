import { forbid, notCode, sourceOf } from "./blame.ts";
import { StagingError } from "./errors.ts";
import { compile } from "./evaluate.ts";
import { Effect, Trait } from "./format.ts";
import { isFragment } from "./fragment.ts";
import type { Fragment } from "./model.ts";

export type Backend = "auto" | "eval" | "closures";

/** Each refusal can file a CSP report, so a `Function` that has refused is not asked needlessly. */
let refused: unknown;

/** Whether `run` would take the eval back end for the code, if it is left to choose. */
export function mayEvaluate({ traits }: Fragment): boolean {
  if (traits & Trait.LACKS_CLOSURES) return true;
  if (traits & Trait.LACKS_EVAL || refused === Function) return false;
  try {
    return Boolean(Function(""));
  } catch {
    refused = Function;
    return false;
  }
}

export function requireFragment(code: unknown): Fragment {
  if (!isFragment(code)) throw notCode(code, "");
  return code;
}

type Taken = "eval" | "closures" | "fallback";

export interface RunOptions {
  /** By default eval where it is allowed, and closures elsewhere. */
  readonly backend?: Backend;
  /** Is told which back end is taken, before any of the residual code runs. */
  readonly onBackend?: (taken: Taken) => void;
}

export interface WithFallback<T> extends RunOptions {
  /** Gives the result where eval cannot be had, instead of the closures back end. */
  readonly fallback: () => T;
}

/** Turns closed code into a function that evaluates it. None of the residual code runs yet. */
export function load(
  root: Fragment,
  backend: Backend,
  fallback?: () => unknown,
): [program: () => unknown, taken: Taken] {
  forbid(Effect.SUSPENDS, root, "");
  const { traits } = root;
  const canLink = !(traits & Trait.LACKS_CLOSURES);
  const canCompile = !(canLink && traits & Trait.LACKS_EVAL);
  // Code that has no bracket in it does not say whether the page allows eval, so it does not ask.
  const prefersEval =
    !(canLink || fallback) ||
    (canCompile && (fallback || traits & Trait.HAS_EVAL) && refused !== Function);
  if (backend === "auto" ? prefersEval : backend === "eval" && canCompile) {
    const program = compile(root);
    if (program) return [program, "eval"];
    refused = Function;
  }
  if (canLink && (backend === "auto" ? !fallback : backend === "closures"))
    return [root.template.link!(root), "closures"];
  if (fallback) return [fallback, "fallback"];
  if (!canLink) root = sourceOf(root, Trait.LACKS_CLOSURES);
  throw new StagingError(
    "eval-blocked",
    `This code cannot run on the "${backend}" back end here; ${root.template.data.advice ?? 'compile and run it on "auto"'}`,
    root.template.data.place,
  );
}

export function run(code: unknown, options?: Partial<WithFallback<unknown>>): unknown {
  const backend = options?.backend ?? "auto";
  if (!/^(auto|eval|closures)$/.test(backend)) throw new TypeError(`Unknown back end "${backend}"`);
  const [program, taken] = load(requireFragment(code), backend, options?.fallback);
  options?.onBackend?.(taken);
  return program();
}
