/**
 * Pluggable declarations (Aktemur, section 5.8). The statements after the splice become a block,
 * which the runtime puts at the end of the declarations.
 *
 *     let { n } = $.declare(d); f(n);   →   $(declareFor(d, (v) => bracket.block(() => { f($(v.n)); })));
 */
import * as t from "@babel/types";
import type { Report } from "../diagnostics.ts";
import type { MacroCall } from "../macro-call.ts";
import type { ModuleHeader } from "../module-header.ts";
import { Scopes } from "../syntax/analyze-scopes.ts";
import { ancestors, type Binding, type Reference, type ScopeAnalysis } from "../syntax/bindings.ts";
import { arrow, block, call, expressionStatement } from "../syntax/build.ts";
import type { Escape, Node } from "../syntax/nodes.ts";
import { isFunction, keyOf, quotedFunction, quotedStatements, unwrap } from "../syntax/shapes.ts";
import { become, contains, walk } from "../syntax/walk.ts";
import { isEnvironment } from "./fragments.ts";
import { labelOuterJumps } from "./outer-jumps.ts";
import { bracketIn, escapeOf, patternEntries, quoteRecord, spliceVariable } from "./variables.ts";

const isReturn = ({ type }: Node): boolean => type === "ReturnStatement";
const hasReturn = (root: Node): boolean => contains(root, isReturn, (node) => !isFunction(node));

export function quoteDeclarations(macroCall: MacroCall, argument: t.Expression): boolean {
  const quoted = quotedFunction(argument);
  if (!quoted || quoted.params.length || quoted.async || quoted.generator) return false;
  const { body } = quotedStatements(quoted);
  const last = body.at(-1);
  const result =
    last?.type === "ReturnStatement" && last.argument ? unwrap(last.argument) : undefined;
  const variables =
    result?.type === "ObjectExpression" && quoteRecord(result.properties, macroCall);
  if (!variables || body.slice(0, -1).some(hasReturn)) return false;
  const { header } = macroCall;
  const end = expressionStatement(escapeOf(call(header.fresh("end"), variables)));
  const build = arrow(
    [header.fresh("end")],
    bracketIn(macroCall, block([...body.slice(0, -1), end])),
  );
  become(macroCall.call, call(header.helper("declarations"), build));
  return true;
}

const USAGE =
  "`let { a, b } = escape.declare(declarations);` or `const scope = escape.declare(declarations);`, alone and directly between braces";

/** A use of `scope.name` is a variable. `scope[name]` is what `$(code, scope)` has become. */
function spliceScope(
  binding: Binding,
  lookUp: (name: t.Expression) => Node,
  analysis: ScopeAnalysis,
  header: ModuleHeader,
  report: Report,
): void {
  for (const reference of binding.references) {
    const member = analysis.parents.get(reference.node)!;
    const isMember = member.type === "MemberExpression" && member.object === reference.node;
    const key = isMember ? keyOf(member.property, member.computed) : undefined;
    const isSupplying =
      isMember &&
      member.computed &&
      t.isIdentifier(member.property, { name: header.fresh("name").name });
    if (key === undefined && !isSupplying) {
      report(
        reference.node,
        "bad-macro-call",
        `so that its result is used only as \`${binding.name}.name\` or escape(code, ${binding.name})`,
      );
      continue;
    }
    const isWrite = isAssigned(member, analysis);
    const use: Reference = { ...reference, node: member, isWrite };
    spliceVariable(
      use,
      binding.scope.stage,
      lookUp(key === undefined ? header.fresh("name") : t.stringLiteral(key)),
      report,
    );
  }
}

function isAssigned(node: Node, { parents }: ScopeAnalysis): boolean {
  const parent = parents.get(node)!;
  if (parent.type === "ObjectProperty")
    return parent.value === node && parents.get(parent)!.type === "ObjectPattern";
  if (/^(Assignment(Expression|Pattern)|For(In|Of)Statement)$/.test(parent.type))
    return (parent as t.AssignmentExpression).left === node;
  return /^(UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type);
}

/** What is declared after the splice moves into a scope of its own, out of sight of what is before. */
function checkLaterDeclarations(rest: Node[], analysis: ScopeAnalysis, report: Report): void {
  const inside = new Set<Node>();
  for (const statement of rest) walk(statement, (node) => void inside.add(node));
  for (const binding of new Set(
    [...inside].flatMap((node) => analysis.declarations.get(node) ?? []),
  )) {
    const outside = [...binding.identifiers, ...binding.references.map(({ node }) => node)].find(
      (node) => !inside.has(node),
    );
    if (outside)
      report(
        outside,
        "bad-macro-call",
        `before all uses of what is declared after it; move the declaration of \`${binding.name}\` above it`,
      );
  }
}

export function expandDeclarations(
  scopes: Scopes,
  declared: Escape[],
  header: ModuleHeader,
  report: Report,
): void {
  if (!declared.length) return;
  const analysis = scopes.takeForChange();
  const splices = declared.flatMap((escape, number) => {
    const [declarator, statement, list] = [...ancestors(escape, analysis)].map(
      ([parent]) => parent,
    );
    const isAlone =
      statement?.type === "VariableDeclaration" &&
      statement.kind !== "var" &&
      statement.declarations.length === 1;
    const target =
      declarator?.type === "VariableDeclarator" && declarator.init === (escape as Node)
        ? declarator.id
        : undefined;
    if (
      !target ||
      !isAlone ||
      list?.type !== "BlockStatement" ||
      !(target.type === "Identifier" || isEnvironment(target))
    ) {
      report(escape, "bad-macro-call", USAGE);
      return [];
    }
    const rest = list.body.slice(list.body.indexOf(statement) + 1);
    checkLaterDeclarations(rest, analysis, report);
    return {
      escape,
      target,
      statement,
      list,
      rest,
      variables: (): t.Identifier => header.fresh(`declared${number + 1}`),
    };
  });

  for (const { escape, target, variables } of splices) {
    const lookUp = (name: t.Expression): Node =>
      call(
        header.helper("variableNamed"),
        variables(),
        name,
        t.stringLiteral(header.placeOf(escape)),
      );
    if (target.type === "Identifier")
      spliceScope(analysis.declarations.get(target)!, lookUp, analysis, header, report);
    for (const [name, variable] of target.type === "Identifier" ? [] : patternEntries(target)) {
      const { references, scope } = analysis.declarations.get(variable)!;
      for (const reference of references)
        spliceVariable(reference, scope.stage, lookUp(t.stringLiteral(name)), report);
    }
  }
  labelOuterJumps(
    splices.map(({ rest }) => rest),
    analysis,
    header.fresh,
  );

  for (const { escape, statement, list, variables } of splices.reverse()) {
    const [, ...rest] = list.body.splice(list.body.indexOf(statement));
    const following = arrow([variables()], { type: "Bracket", body: block(rest), loc: escape.loc });
    list.body.push(
      expressionStatement(
        escapeOf(header.callAt(escape, "declareFor", escape.argument, following)),
      ),
    );
  }
}
