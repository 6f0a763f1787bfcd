/** `SCOPE` for an expression that awaits or yields, which its function then does for it. */
import type { Closure } from "../closures/frames.ts";
import type { Steps, Suspending } from "../closures/suspension.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { Context, Effect, Precedence, RequestKind, Shape } from "../format.ts";
import type { Template } from "../model.ts";
import { afterSite, SCOPE } from "./definitions.ts";

/**
 * What the eval form's `async function*` does. An expression has no `finally` to cancel a `return`, so
 * this does without `Task`, which every bundle with `letIn` or `hoist` would otherwise carry.
 */
async function* perform(steps: Steps): AsyncGenerator<unknown, unknown[]> {
  try {
    let step = steps.next();
    while (!step.done) {
      const [kind, operand] = step.value;
      let outcome: unknown;
      let method: "next" | "throw" = "next";
      try {
        if (kind === RequestKind.AWAIT) outcome = await operand;
        else if (kind === RequestKind.YIELD) outcome = yield operand;
        else outcome = yield* operand as AsyncIterable<unknown>;
      } catch (error) {
        outcome = error;
        method = "throw";
      }
      step = steps[method](outcome);
    }
    return [step.value];
  } finally {
    steps.return(undefined);
  }
}

/** Takes the turns of the microtask queue that the eval form's function takes. */
function* asFunction(steps: Steps, effects: Effect.Type): Steps {
  if (effects === Effect.SUSPENDS)
    return ((yield [RequestKind.DELEGATE, perform(steps)]) as unknown[])[0];
  try {
    return yield* steps;
  } finally {
    if (effects === Effect.AWAITS) yield [RequestKind.AWAIT, undefined];
  }
}

export function suspendingScope(effects: Effect.Type): Template {
  const async = effects & Effect.AWAITS ? "async~ " : "";
  const head = effects & Effect.YIELDS ? `yield* ${async}function*` : "await~ async~ function";
  const context = Context.BOUNDARY | effects;

  function link(_next: unknown, _host: unknown, site: Closure | undefined, body: Closure): Closure {
    const inside = afterSite(site, body) as Suspending;
    return (frame) => asFunction(inside([frame]), effects);
  }

  return dualBuiltIn(
    "scope",
    {
      // The array keeps a promise from being awaited too.
      text: [`(${head} () {\n`, 0, "return [", 1, "];\n}())[0]"],
      slots: [SCOPE.slots[0]!, { ...SCOPE.slots[1]!, context, precedence: Precedence.ASSIGNMENT }],
      traits: effects | Shape.RECEIVER,
      precedence: Precedence.CALL,
    },
    [undefined, link],
  );
}
