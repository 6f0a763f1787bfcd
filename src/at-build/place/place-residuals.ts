/**
 * Puts the residual code in place of each call, and gives its markers their names.
 *
 * Hygiene holds here too: a binder that would capture a name is renamed, and a global that the
 * module hides is reached through `globalThis`.
 */
import * as t from "@babel/types";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import {
  isModuleProvided,
  lookUp,
  type Binding,
  type Reference,
  type Scope,
  type ScopeAnalysis,
} from "../../plugin/syntax/bindings.ts";
import { arrow, block, call, pure, valueOf, strictDirective } from "../../plugin/syntax/build.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import {
  isAnonymousFunction,
  isCalleeOf,
  isEsModule,
  isMember,
} from "../../plugin/syntax/shapes.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import { markerName, type Output } from "../protocol.ts";
import type { Call, Survey } from "../find-calls.ts";
import { hideFromCoverage } from "./hide-from-coverage.ts";
import { importStatements, restoreImport, type Import } from "./import-statements.ts";
import { Names, setName } from "./names.ts";
import { parseResidual, parseStatements } from "./parse-residual.ts";
import type { Marker } from "../slice/print-slice.ts";
import { contains } from "../syntax.ts";

/** Gives the imports that the residual code needs. */
export function placeResiduals(survey: Survey, markers: Marker[], output: Output): t.Statement[] {
  const { module, calls } = survey;
  const { program, analysis } = survey.file;
  const parsed = output.residuals.map((residual, index) =>
    parseResidual(residual, calls[index]!, module),
  );
  const shared = parseStatements(output.shared?.data ?? "");

  const names = new Names([program, ...shared, ...parsed.flat()]);

  const marked = new Map(markers.map((marker, index) => [markerName(index), marker]));
  const addedNames = new Map<string, string>();
  const loaders = new Map<string, string>();
  const imports: Import[] = [];
  output.added.forEach((added, index) => {
    const marker = markerName(markers.length + index);
    if (added.kind === "loader") return void loaders.set(marker, added.file);
    const local = names.fresh(added.hint);
    addedNames.set(marker, local);
    if (added.kind === "import") imports.push({ ...added, local });
  });

  /** The names in residual code that are the module's, and so must follow a renaming. */
  const links: [t.Identifier, Binding][] = [];

  /** Gives the values that must be read when the call runs, as a bracket would read them. */
  function resolveNames(statements: t.Statement[], site: Scope): Map<t.Identifier, Node> {
    const own = analyzeScopes(t.program(statements));
    const snapshots = new Map<t.Identifier, Node>();
    const snapshotNames = new Map<unknown, string>();

    function link(node: t.Identifier, binding: Binding): Node {
      names.uncover(binding.name, site, analysis, binding);
      links.push([node, binding]);
      return node;
    }

    function resolveMarker({ node, scope }: Reference, { name, binding }: Marker): void {
      // A bundler must see `import.meta.env` spelled out.
      if (name === "import.meta")
        return become(node, t.metaProperty(t.identifier("import"), t.identifier("meta")));
      const isStable =
        binding?.kind !== "implicit" && binding?.references.every(({ isWrite }) => !isWrite);
      if (isStable || (!binding && t.isValidIdentifier(name) && name !== "arguments")) {
        names.uncover(name, scope, own);
        setName(node, name, own);
        if (binding) link(node as t.Identifier, binding);
        return;
      }
      const key = binding ?? name;
      if (!snapshotNames.has(key)) {
        snapshotNames.set(key, names.fresh(name));
        const value = parseStatements(name)[0] as t.ExpressionStatement;
        if (binding && binding.kind !== "implicit") link(value.expression as t.Identifier, binding);
        snapshots.set(t.identifier(snapshotNames.get(key)!), value.expression);
      }
      setName(node, snapshotNames.get(key)!, own);
    }

    function resolveGlobal({ node, name, scope }: Reference): void {
      // A bracket persists `require` and its like, but to text from `unsafeParse` they are globals.
      if (node.type !== "Identifier" || !(lookUp(name, site) || isModuleProvided(name))) return;
      names.uncover("globalThis", site, analysis);
      if (name === "globalThis") return;
      names.uncover("globalThis", scope, own);
      const parent = own.parents.get(node)!;
      setName(node, "globalThis", own);
      const member = t.memberExpression(t.identifier("globalThis"), t.identifier(name));
      become(node, isCalleeOf(node, parent) ? valueOf(member) : member);
    }

    for (const node of own.declarations.keys()) {
      const name = addedNames.get((node as t.Identifier).name);
      if (name) setName(node, name, own);
    }
    for (const reference of own.references.values()) {
      const { node, name, binding } = reference;
      if (addedNames.has(name)) setName(node, addedNames.get(name)!, own);
      else if (loaders.has(name)) restoreImport(node, own, loaders.get(name)!, module);
      else if (marked.has(name)) resolveMarker(reference, marked.get(name)!);
      else if (!binding) resolveGlobal(reference);
    }
    return snapshots;
  }

  const isStrict =
    isEsModule(program) || program.directives.some(({ value }) => value.value === "use strict");

  function replace({ node, scope }: Call, statements: t.Statement[]): void {
    const snapshots = resolveNames(statements, scope);
    const [first] = statements;
    const value = statements.length === 1 && first!.type === "ReturnStatement" && first.argument;
    const body = block(statements);
    if (!isStrict) body.directives.push(strictDirective());
    if (value && isStrict && !snapshots.size) {
      become(node, showsShape(value, node, analysis) ? valueOf(value) : value);
    } else {
      const inner = value && isStrict ? value : body;
      become(node, call(arrow([...snapshots.keys()], inner), ...snapshots.values()));
    }
    if (module.isInstrumented) hideFromCoverage(node);
  }

  if (output.shared) {
    resolveNames(shared, analysis.program);
    const first = calls[output.shared.call]!.node;
    program.body.splice(
      program.body.findIndex((statement) => contains(statement, first)),
      0,
      ...shared,
    );
  }
  calls.forEach((site, index) => replace(site, parsed[index]!));
  if (output.specialized.constants.size) {
    names.uncover("globalThis", analysis.program, analysis);
    for (const { node } of calls) walk(node, (part) => annotateLinking(part, output));
  }
  for (const [node, binding] of links) node.name = names.renamed.get(binding) ?? node.name;
  return importStatements(imports, program);
}

/** So a bundler drops a specialized function that nobody uses. */
function annotateLinking(node: Node, { specialized }: Output): void {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return;
  if (specialized.constants.has(node.callee.name)) pure(node);
}

/** Whether the code around the call would treat this expression as more than a value. */
function showsShape(value: t.Expression, site: Node, { parents }: ScopeAnalysis): boolean {
  const parent = parents.get(site)!;
  if (isAnonymousFunction(value))
    return /^(VariableDeclarator|Assignment|ExportDefault|TS)|Property$/.test(parent.type);
  if (value.type === "StringLiteral") return parent.type === "ExpressionStatement";
  if (value.type.startsWith("Optional") && parent.type.startsWith("Optional")) return true;
  const isReference = isMember(value) || value.type === "Identifier";
  return isReference && (isCalleeOf(site, parent) || /^(Unary|TS|Parenthesized)/.test(parent.type));
}
