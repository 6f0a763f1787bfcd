import { forbid, notCode, sourceOf } from "./blame.ts";
import { StagingError } from "./errors.ts";
import { compile } from "./evaluate.ts";
import { Effect, Trait } from "./format.ts";
import { isFragment } from "./fragment.ts";
import type { Fragment } from "./model.ts";

export type Backend = "auto" | "eval" | "closures";

/** Each refusal can file a CSP report, so a `Function` that has refused is not asked needlessly. */
let refused: unknown;

export function requireFragment(code: unknown): Fragment {
  if (!isFragment(code)) throw notCode(code, "");
  return code;
}

/** Turns closed code into a function that evaluates it. None of the residual code runs yet. */
export function load(root: Fragment, backend: Backend): () => unknown {
  forbid(Effect.SUSPENDS, root, "");
  const { traits } = root;
  const canLink = !(traits & Trait.LACKS_CLOSURES);
  const canCompile = !(canLink && traits & Trait.LACKS_EVAL);
  // Code that has no bracket in it does not say whether the page allows eval, so it does not ask.
  const prefersEval = !canLink || (canCompile && traits & Trait.HAS_EVAL && refused !== Function);
  if (backend === "auto" ? prefersEval : backend === "eval" && canCompile) {
    const program = compile(root);
    if (program) return program;
    refused = Function;
  }
  if (canLink && backend !== "eval") return root.template.link!(root);
  throw new StagingError(
    "eval-blocked",
    `This code cannot run on the "${backend}" back end here; compile and run it with backend "auto"`,
    (canLink ? root : sourceOf(root, Trait.LACKS_CLOSURES)).template.data.place,
  );
}

export function run(code: unknown, options?: { readonly backend?: Backend }): unknown {
  const backend = options?.backend ?? "auto";
  if (!/^(auto|eval|closures)$/.test(backend)) throw new TypeError(`Unknown back end "${backend}"`);
  return load(requireFragment(code), backend)();
}
