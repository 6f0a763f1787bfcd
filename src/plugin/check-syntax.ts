/** Checks that each bracket, with its types erased, is strict-mode ECMAScript. */
import { generate } from "@babel/generator";
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import type { Report } from "./diagnostics.ts";
import { scopesAround, type ScopeAnalysis } from "./syntax/bindings.ts";
import { embed, type Bracket, type Node } from "./syntax/nodes.ts";
import { isFunction } from "./syntax/shapes.ts";
import { mapChildren, walk, walkQuoted } from "./syntax/walk.ts";

const OUTSIDE = "Write it outside the bracket, and name it inside.";

function unsupported(node: Node): [syntax: string, fix: string] | undefined {
  if (node.type === "JSXElement" || node.type === "JSXFragment")
    return ["JSX", "Call createElement, or a component that is written outside the bracket."];
  if (node.type === "TSEnumDeclaration") return ["An enum", OUTSIDE];
  if (node.type === "TSModuleDeclaration") return ["A namespace", OUTSIDE];
  if (node.type === "TSParameterProperty")
    return ["A parameter property", "Declare the field, and assign it in the constructor."];
  if (node.type === "Decorator") return ["A decorator", "Call it as a function."];
  if (node.type === "ClassAccessorProperty")
    return ["An `accessor` field", "Write the getter and the setter."];
  if (
    /^(Do|Bind|Module|Pipeline\w+|Record|Tuple)Expression$|^TopicReference$|^ArgumentPlaceholder$/.test(
      node.type,
    )
  ) {
    return ["Syntax that is only proposed", OUTSIDE];
  }
}

/** Other checks speak of these, or the bracket's surroundings settle them. */
const CONTEXTUAL = /Super|Private|BreakContinue/;

function withoutStaging(node: Node): Node {
  const isStaged = node.type === "Bracket" || node.type === "Escape";
  return isStaged
    ? t.memberExpression(t.identifier("_"), t.identifier("_"))
    : mapChildren(node, withoutStaging);
}

/** A script was parsed by the sloppy rules, so the parser gets a second look. */
function strictModeError({ body }: Bracket): string | undefined {
  const quoted = withoutStaging(body);
  const statement = quoted.type === "BlockStatement" ? quoted : t.returnStatement(embed(quoted));
  const { code } = generate(statement, { comments: false });
  const { errors } = parse(`async function* _() {${code}}`, {
    strictMode: true,
    errorRecovery: true,
    plugins: ["explicitResourceManagement"],
  });
  return errors
    ?.find(({ reasonCode }) => !CONTEXTUAL.test(reasonCode))
    ?.message.replace(/ \(\d+:\d+\)$/, "");
}

/** The closures back end cannot suspend in the middle of a disposal, so no back end takes one. */
function checkAsyncDisposal(analysis: ScopeAnalysis, report: Report): void {
  for (const [node, { stage }] of analysis.effects) {
    if (node.type !== "VariableDeclaration" || !stage.bracket) continue;
    if (
      !stage.host ||
      analysis.holes.get(stage.bracket)!.some((hole) => hole.stage.host === stage.host)
    ) {
      report(
        node,
        "unsupported-syntax",
        "`await using` beside a hole, or at the top of a block,",
        "Use `try` and `finally`.",
      );
    }
  }
}

/** In `catch (e) { var e = 1; }` one identifier is two variables, which a hole could need apart. */
function checkCatchRedeclarations(analysis: ScopeAnalysis, report: Report): void {
  for (const holes of analysis.holes.values()) {
    for (const { node: clause } of new Set(holes.flatMap(({ scope }) => scopesAround(scope)))) {
      if (clause.type !== "CatchClause" || clause.param?.type !== "Identifier") continue;
      const { name } = clause.param;
      walk(clause.body, (node) => {
        const binding = analysis.declarations.get(node);
        if (binding?.kind === "var" && binding.name === name) {
          report(
            node,
            "unsupported-syntax",
            "A `var` named like the parameter of a `catch` with holes",
            "Rename one of them.",
          );
        }
        return !isFunction(node);
      });
    }
  }
}

export function checkSyntax(program: t.Program, analysis: ScopeAnalysis, report: Report): void {
  checkAsyncDisposal(analysis, report);
  checkCatchRedeclarations(analysis, report);
  for (const bracket of analysis.brackets.keys()) {
    let isEcmaScript = true;
    walkQuoted(bracket, (node) => {
      const problem = unsupported(node);
      if (!problem) return true;
      report(node, "unsupported-syntax", ...problem);
      return (isEcmaScript = false);
    });
    const error = isEcmaScript && program.sourceType !== "module" && strictModeError(bracket);
    if (error) report(bracket, "not-strict", error);
  }
}
