/** `for await` in code that makes requests; see `runtime/closures/async-iteration.ts`. */
import { statement } from "@babel/template";
import * as t from "@babel/types";
import type { ModuleHeader } from "../module-header.ts";
import { block, call, declaration, expressionStatement } from "../syntax/build.ts";
import { walk } from "../syntax/walk.ts";
import type { Translation } from "./translation.ts";

const FOR_AWAIT = statement(
  `{
  %%start%%
  try {
    %%loop%%
  } catch (%%error%%) {
    yield* %%iteration%%.close(%%error%% !== %%next%%);
    throw %%error%%;
  } finally {
    yield* %%iteration%%.close(false);
  }
}`,
  { allowYieldOutsideFunction: true } as object,
);

const ITERATE = statement(
  "for (let %%step%% = null; !(%%step%% = yield* %%iteration%%.next()).done; ) %%body%%",
  { allowYieldOutsideFunction: true } as object,
);

/** While the source is evaluated, the loop's own variables are in their dead zone. */
function startIteration(left: t.Node, source: t.Expression, header: ModuleHeader): t.Statement[] {
  const iteration = header.fresh("iteration");
  const start = call(header.helper("asyncIteration"), source);
  const isLexical = left.type === "VariableDeclaration" && left.kind !== "var";
  const declared = Object.keys(isLexical ? t.getBindingIdentifiers(left) : {});
  const mentioned = new Set<string>();
  walk(source, (node) => {
    if (node.type === "Identifier" && declared.includes(node.name)) mentioned.add(node.name);
  });
  if (!mentioned.size) return [declaration("const", iteration, start)];
  const names = t.arrayPattern(Array.from(mentioned, (name) => t.identifier(name)));
  return [
    declaration("let", iteration),
    t.forOfStatement(
      t.variableDeclaration("const", [t.variableDeclarator(names)]),
      t.sequenceExpression([
        t.assignmentExpression("=", header.fresh("iteration"), start),
        t.arrayExpression([]),
      ]),
      block([]),
    ),
  ];
}

/** `labels` are those of the loop, which `continue` must still find on a loop. */
export function lowerForAwait(
  { left, right, body }: t.ForOfStatement,
  labels: t.Identifier[],
  { header }: Translation,
): t.Statement {
  const [iteration, step, error] = ["iteration", "step", "error"].map(header.fresh);
  const value = t.memberExpression(header.fresh("step"), t.identifier("value"));
  const take =
    left.type === "VariableDeclaration"
      ? t.variableDeclaration(left.kind, [t.variableDeclarator(left.declarations[0]!.id, value)])
      : expressionStatement(t.assignmentExpression("=", left, value));
  const loop = labels.reduceRight(
    (inner, label) => t.labeledStatement(label, inner),
    ITERATE({ iteration, step, body: block([take, body]) }),
  );
  return FOR_AWAIT({
    next: header.fresh("next"),
    iteration,
    error,
    loop,
    start: startIteration(left, right, header),
  });
}
