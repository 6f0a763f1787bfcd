/**
 * Marks where the runtime may declare its own variables: after each binder that crosses a hole, for
 * `hoist` and `recursive`, and at the top of each function or loop body with a hole, for `letIn`.
 *
 *     (x) => { const y = f(x); $(g(bracket(y))); }   →   (x) => { SITE const y = f(x); SITE … }
 */
import type * as t from "@babel/types";
import { scopesAround, type ScopeAnalysis, type Binding, type Scope } from "../syntax/bindings.ts";
import { embed, type Bracket, type ConciseSite, type Node } from "../syntax/nodes.ts";
import { isFunction, isLoop, statementsOf } from "../syntax/shapes.ts";

export interface Sites {
  /** The scope of each site. */
  readonly scopes: Map<Node, Scope>;
  /** The site that begins a body. */
  readonly atTop: Map<Scope, Node>;
  /** The site that follows a binder's initialization, if a statement can. */
  readonly after: Map<Binding, Node>;
}

/** Whether the scope runs afresh for each call or iteration. */
export const isRepeatedBody = ({ kind, parent }: Scope): boolean =>
  kind === "body" && (isFunction(parent!.node) || isLoop(parent!.node));

export function placeSites(bracket: Bracket, binders: Binding[], analysis: ScopeAnalysis): Sites {
  const sites: Sites = { scopes: new Map(), atTop: new Map(), after: new Map() };
  const { parents } = analysis;

  function register(site: Node, parent: Node, scope: Scope): Node {
    parents.set(site, parent);
    sites.scopes.set(site, scope);
    return site;
  }

  function atTop(body: Scope): Node | undefined {
    if (sites.atTop.has(body)) return sites.atTop.get(body);
    const owner = body.parent!.node;
    if (body.node.type === "BlockStatement") {
      sites.atTop.set(body, register({ type: "Site" }, body.node, body));
      body.node.body.unshift(embed(sites.atTop.get(body)!));
    } else if (owner.type === "ArrowFunctionExpression") {
      const site: ConciseSite = { type: "ConciseSite", expression: owner.body as t.Expression };
      parents.set(site.expression, site);
      owner.body = embed(register(site, owner, body));
      sites.atTop.set(body, site);
    }
    return sites.atTop.get(body);
  }

  const following = new Map<Node, Node>();
  function afterDeclaration({ declaration, identifiers, scope }: Binding): Node | undefined {
    const statement =
      declaration.type === "VariableDeclarator" ? parents.get(declaration)! : declaration;
    if (
      identifiers.length > 1 ||
      !statementsOf(scope.node) ||
      parents.get(statement) !== scope.node
    )
      return undefined;
    if (!following.has(statement))
      following.set(statement, register({ type: "Site" }, scope.node, scope));
    return following.get(statement);
  }

  for (const { scope } of analysis.holes.get(bracket)!) {
    const body = scopesAround(scope).find(isRepeatedBody);
    if (body) atTop(body);
  }
  for (const binding of binders) {
    const { body } = binding.scope;
    const site =
      binding.kind === "label" ? undefined : body ? atTop(body) : afterDeclaration(binding);
    if (site) sites.after.set(binding, site);
  }
  for (const list of new Set(
    [...following.keys()].map((statement) => parents.get(statement) as t.BlockStatement),
  )) {
    list.body = list.body.flatMap((statement) =>
      following.has(statement) ? [statement, embed(following.get(statement)!)] : statement,
    );
  }
  return sites;
}
