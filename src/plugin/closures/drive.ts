/**
 * An async function or generator with holes moves its body into a generator of requests, and carries
 * each request out itself.
 *
 *     async () => { $(c); }   →   async () => { const task = new Task(function* () { … }()); while (…) await … }
 */
import { expression, statements } from "@babel/template";
import * as t from "@babel/types";
import { RequestKind } from "../../runtime/format.ts";
import { isSpelling } from "../syntax/analyze-scopes.ts";
import { arrow, block, call, declaration, ensureBlock, expandShorthand } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCall, isCalleeOf, isField, isFunction } from "../syntax/shapes.ts";
import { mapChildren } from "../syntax/walk.ts";
import type { Translation } from "./translation.ts";

/** An async function does each `await` itself, since delegating would take more ticks. */
function driver({ async, generator }: t.Function): string {
  if (!async) return "return yield* %%task%%.run();";
  const awaits = "await %%task%%.value";
  const yields = `%%task%%.kind === ${RequestKind.YIELD} ? yield %%task%%.value : yield* %%task%%.value`;
  const perform = generator
    ? `%%task%%.kind === ${RequestKind.AWAIT} ? ${awaits} : ${yields}`
    : awaits;
  const loop = `while (%%task%%.advance()) {
    try { %%task%%.settle("next", ${perform}); } catch (%%error%%) { %%task%%.settle("throw", %%error%%); }
  }`;
  // An async generator would await even an `undefined`.
  const finish = `${loop} if (%%task%%.value !== void 0) return %%task%%.value;`;
  if (!generator) return finish;
  // The same shape as `Task.run`, with its first two rounds written out.
  const guarded = (body: string, resume: string): string => `try { ${body} } finally {
    if (%%task%%.isInterrupted) { ${resume} if (%%task%%.value !== %%next%%) return %%task%%.value; }
  }`;
  const again = "%%task%%.value = yield* %%again%%();";
  return `${guarded(finish, guarded(loop, again))} async function* %%again%%() { ${guarded(`${loop} return %%task%%.value;`, again)} }`;
}

const LENIENT = {
  allowAwaitOutsideFunction: true,
  allowYieldOutsideFunction: true,
  allowSuperOutsideMethod: true,
};

const SUPER_MEMBER = expression(
  "(%%key%%) => %%cell%%(() => super[%%key%%], (%%value%%) => super[%%key%%] = %%value%%)",
  LENIENT,
);
const SUPER_CALL = expression("(...%%args%%) => super(...%%args%%)", LENIENT);

/** The new function would capture `this` and its like, so the body reaches them through arrows. */
function borrowImplicit(
  body: t.BlockStatement,
  { header }: Translation,
): [body: t.BlockStatement, lenders: t.Statement[]] {
  const { fresh } = header;
  const lenders = new Map<string, t.Statement>();

  function borrow(name: string, lender: t.Expression, ...args: Node[]): t.CallExpression {
    lenders.set(name, declaration("const", fresh(name), lender));
    return call(fresh(name), ...args);
  }
  const borrowThis = (): t.Expression => borrow("getThis", arrow([], t.thisExpression()));
  const isSuperMember = (node: Node): node is t.MemberExpression =>
    node.type === "MemberExpression" && node.object.type === "Super";

  function visit(node: Node, parent?: Node, key?: string): Node {
    const children = (only?: string): Node =>
      expandShorthand(
        mapChildren(node, (child, field) =>
          only && field !== only ? child : visit(child, node, field),
        ),
      );
    if (node.type === "StaticBlock") return node;
    if (isField(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression"))
      return children("key");
    if (node.type === "ThisExpression") return borrowThis();
    if (node.type === "MetaProperty") return borrow("getNewTarget", arrow([], node));
    if (node.type === "Identifier" && node.name === "arguments")
      return parent && isSpelling(parent, key!) ? node : borrow("getArguments", arrow([], node));
    if (isSuperMember(node)) {
      const lender = SUPER_MEMBER({
        key: fresh("key"),
        value: fresh("value"),
        cell: header.helper("cell"),
      });
      const name = node.computed
        ? visit(node.property)
        : t.stringLiteral((node.property as t.Identifier).name);
      const member = t.memberExpression(borrow("superMember", lender, name), t.identifier("value"));
      if (!parent || !isCalleeOf(node, parent)) return member;
      return t.optionalCallExpression(
        t.optionalMemberExpression(member, t.identifier("bind"), false, true),
        [borrowThis()],
        false,
      );
    }
    if (isCall(node) && node.callee.type === "Super") {
      return borrow(
        "superCall",
        SUPER_CALL({ args: fresh("args") }),
        ...node.arguments.map((argument) => visit(argument)),
      );
    }
    return children();
  }

  return [visit(body) as t.BlockStatement, [...lenders.values()]];
}

/** `redeclared` are the parameters that the body declares again, and so must have as its own. */
export function driveBody(node: t.Function, redeclared: string[], translation: Translation): void {
  const { fresh } = translation.header;
  const [body, lenders] = borrowImplicit(block(ensureBlock(node).body), translation);
  const names = (): t.Identifier[] => redeclared.map((name) => t.identifier(name));
  const steps = call(t.functionExpression(null, names(), body, true), ...names());
  const task = declaration(
    "const",
    fresh("task"),
    t.newExpression(translation.header.helper("Task"), [steps]),
  );
  const source = driver(node);
  const placeholders = ["task", "error", "again", "next"].filter((name) =>
    source.includes(`%%${name}%%`),
  );
  node.body = block([
    ...lenders,
    task,
    ...statements(
      source,
      LENIENT,
    )(Object.fromEntries(placeholders.map((name) => [name, fresh(name)]))),
  ]);
}
