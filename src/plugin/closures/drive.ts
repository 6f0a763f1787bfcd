/**
 * An async function or generator with holes moves its body into a generator of requests, and carries
 * each request out itself.
 *
 *     async () => { $(c); }   →   async () => { const task = new Task(function* () { … }()); while (…) await … }
 */
import { statements } from "@babel/template";
import * as t from "@babel/types";
import { RequestKind } from "../../runtime/format.ts";
import { block, call, declaration, ensureBlock } from "../syntax/build.ts";
import { borrowImplicit } from "./borrow.ts";
import type { Translation } from "./translation.ts";

/** How many `return`s of one async generator can wait, or be cancelled, without costing a microtask. */
const WRITTEN_ROUNDS = 3;

/** Carries out requests until the body ends. `perform` is done in place: delegating takes microtasks. */
const loop = (perform: string): string => `while (%%task%%.advance()) {
  try { ${perform} } catch (%%error%%) { %%task%%.settle("throw", %%error%%); }
}`;

const ASYNC_GENERATOR_LOOP = loop(`
  if (%%task%%.kind === ${RequestKind.RETURN}) return %%task%%.value;
  %%task%%.settle("next",
    %%task%%.kind === ${RequestKind.AWAIT} ? await %%task%%.value :
    %%task%%.kind === ${RequestKind.YIELD} ? yield %%task%%.value : yield* %%task%%.value);`);

const DELEGATE_ROUND = `%%round0%%: try { return yield* %%again%%(); } finally {
  if (%%task%%.hasResult) break %%round0%%;
}`;

/** A round ends at a `return`, which waits while the next round closes the body; see `Task`. */
const rounds = (count: number): string =>
  count === 0
    ? DELEGATE_ROUND
    : `%%round${count}%%: try { ${ASYNC_GENERATOR_LOOP} } finally {
        if (%%task%%.isInterrupted) {
          const %%closing${count}%% = %%task%%.close();
          ${rounds(count - 1)}
          if (!%%task%%.claim(%%closing${count}%%)) break %%round${count}%%;
        }
      }`;

function driver({ async, generator }: t.Function): string {
  if (!async) return "return yield* %%task%%.run();";
  if (!generator)
    return `${loop(`%%task%%.settle("next", await %%task%%.value);`)} return %%task%%.value;`;
  // Only a plug of format 1 leaves a value, and even `undefined` would be awaited.
  return `async function* %%again%%() { ${rounds(1)} }
    ${rounds(WRITTEN_ROUNDS)}
    if (%%task%%.value !== void 0) return %%task%%.value;`;
}

const LENIENT = { allowAwaitOutsideFunction: true, allowYieldOutsideFunction: true };

/** `redeclared` are the parameters that the body declares again, and so must have as its own. */
export function driveBody(node: t.Function, redeclared: string[], translation: Translation): void {
  const { fresh } = translation.header;
  const [body, lenders] = borrowImplicit(block(ensureBlock(node).body), translation);
  const names = (): t.Identifier[] => redeclared.map((name) => t.identifier(name));
  const steps = call(t.functionExpression(null, names(), body, true), ...names());
  const closing = node.generator ? [fresh("host")] : [];
  const task = declaration(
    "const",
    fresh("task"),
    t.newExpression(translation.header.helper("Task"), [steps, ...closing]),
  );
  const source = driver(node);
  const placeholders = Array.from(source.matchAll(/%%(\w+)%%/g), ([, name]) => [
    name,
    fresh(name!),
  ]);
  node.body = block([
    ...lenders,
    task,
    ...statements(source, LENIENT)(Object.fromEntries(placeholders)),
  ]);
}
