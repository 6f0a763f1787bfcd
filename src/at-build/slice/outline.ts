/** Takes a file apart into statements, and finds the names that each declares and mentions. */
import type * as t from "@babel/types";
import type { Defines } from "../../host/view.ts";
import {
  ancestors,
  isModuleProvided,
  lookUp,
  type Binding,
  type Reference,
  type Scope,
} from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, isCalleeOf, isEsModule, keyOf } from "../../plugin/syntax/shapes.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";
import { stageStep, type Call } from "../find-calls.ts";
import {
  chainFrom,
  contains,
  isPostponedIn,
  listedExports,
  startOf,
  surround,
  textIn,
} from "../syntax.ts";
import { describesPage, mentionOfGlobal } from "./globals.ts";
import { isOperand, kindOf, partsOf, typeNamesIn } from "./kinds.ts";
import { isLoad, keysTakenBy, loadedBy, type Source } from "./loads.ts";
import {
  ALL,
  ANY_LOAD,
  exportOf,
  type File,
  type Mention,
  type Name,
  type Nesting,
  type Statement,
} from "./model.ts";

export interface Outline {
  readonly file: File;
  readonly statements: readonly Statement[];
  /** Each `export * from`, with what it loads. */
  readonly stars: readonly [Statement, Source][];
  /** Every import, `require` and `import(…)` that spells out one of the project's files. */
  readonly loads: readonly { statement: Statement; specifier: string; filename: string }[];
}

export interface Surroundings {
  readonly defines: Defines;
  /** The variables that lowered JSX uses. */
  readonly jsxNames: readonly string[];
  /** See `Module.originals`. */
  readonly originals?: ReadonlyMap<string, string>;
  readonly sourceOf: (specifier: string, isImport: boolean) => Source;
}

/** The lists of statements that hold a call, each with its scope. */
function blocksAround(calls: readonly Call[], { analysis, program }: File): Map<Node, Scope> {
  const blocks = new Map<Node, Scope>([[program, analysis.program]]);
  for (const call of calls)
    for (let scope: Scope | undefined = call.scope; scope; scope = scope.parent) {
      const { node } = scope;
      if (node.type === "SwitchStatement") for (const arm of node.cases) blocks.set(arm, scope);
      else if (/^(BlockStatement|StaticBlock|TSModuleBlock)$/.test(node.type))
        blocks.set(node, scope);
    }
  return blocks;
}

export function outline(file: File, around: Surroundings, calls: readonly Call[] = []): Outline {
  const { analysis, macros, filename, program } = file;
  const statements: Statement[] = [];
  const stars: [Statement, Source][] = [];
  const loads: Outline["loads"][number][] = [];
  const blocks = blocksAround(calls, file);
  const holders = new Set<Node>(
    calls.flatMap(({ node }) => [
      node,
      ...Array.from(ancestors(node, analysis), ([parent]) => parent),
    ]),
  );
  const callOf = new Map<Node, Call>(calls.map((call) => [call.node, call]));
  const isCommonJs = !isEsModule(program);
  /** CommonJS that uses `exports` as a value, and not just its members, has one export for all. */
  const wholeUses = isCommonJs
    ? [...analysis.references.values()].filter((reference) => exportKeyOf(reference) === ALL)
    : [];
  const list =
    wholeUses.length === 1 && !calls.length ? program.body.find(listedExports) : undefined;
  const exportsAsOne = wholeUses.length > 0 && !list;

  let current!: Statement;
  let nesting: Nesting = { functions: 0, brackets: 0 };

  function exportKeyOf({ node, name, binding }: Reference): string | undefined {
    if (binding) return name === "this" && binding.scope === analysis.program ? ALL : undefined;
    if (name !== "exports" && name !== "module") return undefined;
    const { keys } = chainFrom(node, analysis);
    if (name === "exports") return keys[0] ?? ALL;
    return keys[0] === "exports" ? (keys[1] ?? ALL) : undefined;
  }

  function open(
    node: Node,
    kind: Statement["kind"],
    block: Node,
    scope: Scope,
    more?: Partial<Statement>,
  ): Statement {
    const parent = block === program ? undefined : current;
    const statement = { ...nesting, file, node, kind, block, scope, parent, ...more };
    return statements[statements.push({ ...statement, declares: [], mentions: [] }) - 1]!;
  }

  /** The statements that a name is free in. One around a call has the call's value, if it can. */
  function* holdersOf(name: Name): Generator<Statement> {
    let argument: Statement | undefined;
    for (let at: Statement | undefined = current; at; at = at.parent) {
      if (typeof name !== "string" && contains(at.node, name.scope.node)) return;
      if (!argument || !canUseValueOf(argument, at)) yield at;
      if (at.kind === "argument") argument = at;
    }
  }

  function mention(name: Name, node: Node, more?: Partial<Mention>): void {
    const found: Mention = { ...nesting, name, node, use: "other", statement: current, ...more };
    for (const { mentions } of holdersOf(name)) mentions.push(found);
  }

  function mentionUse(name: Name, node: Node, namespace?: Binding): void {
    const [outer, parent] = surround(node, analysis);
    mention(name, node, { use: isCalleeOf(outer, parent) ? "call" : "other", namespace });
  }

  /** Of `import * as all`, `all.a` is one export. */
  function mentionMember(namespace: Binding, node: Node): void {
    const source = sourceOfImport(analysis.parents.get(namespace.declaration)!);
    const { keys, members } = chainFrom(node, analysis);
    for (const name of source.namesOf(keys[0] ?? ALL))
      mentionUse(name, members[0] ?? node, namespace);
  }

  function visitReference(reference: Reference): void {
    const { node, name, binding, scope } = reference;
    const exported = isCommonJs ? exportKeyOf(reference) : undefined;
    if (exported) {
      const target = exportOf(filename, exportsAsOne ? ALL : exported);
      if (!calls.length && current.kind === "action") current.declares.push(target);
      mention(target, node, { use: "store" });
    }
    if (binding) {
      if (binding.kind !== "label") mentionUse(binding, node);
      if (binding.declaration.type === "ImportNamespaceSpecifier") mentionMember(binding, node);
    } else if (isModuleProvided(name) || name === "arguments") {
      mention(`built-in:${name}`, node, { use: "read" });
    } else {
      const global = mentionOfGlobal(reference, analysis, around.defines);
      if (global && !(global.lack && mayBeMember(global)))
        mention(global.name, global.node, global);
      const [callee, parent] = surround(node, analysis);
      if (name === "eval" && isCalleeOf(callee, parent)) mentionAll(scope, parent);
    }
  }

  /** The text of a direct `eval` can name any variable that has a value by then. */
  function mentionAll(scope: Scope | undefined, call: Node): void {
    for (; scope; scope = scope.parent)
      for (const binding of scope.bindings.values()) {
        const { kind, declaration } = binding;
        const isLater = /^(let|const|class)$/.test(kind) && startOf(declaration) > startOf(call);
        if (!/^(label|implicit)$/.test(kind) && (nesting.functions || !isLater))
          mention(binding, call);
      }
  }

  /** In `enum E { A, B = A + 1 }` the second `A` is no global, and a namespace sees the exports of its twins. */
  const mayBeMember = ({ node, name }: Pick<Mention, "node" | "name">): boolean =>
    !describesPage(name) &&
    [...ancestors(node, analysis)].some(([{ type }]) => /^TS(Enum|Module)Declaration$/.test(type));

  const sourceOfImport = (node: Node): Source => around.sourceOf(loadedBy(node)!, true);

  function visitLoad(node: Node, specifier: string): Source {
    const isImport = isCall(node) ? node.callee.type === "Import" : "source" in node;
    const source = around.sourceOf(specifier, isImport);
    if (source.filename) {
      loads.push({ statement: current, specifier, filename: source.filename });
      mention(`load:${source.filename}`, node);
    }
    return source;
  }

  /** Lowering adds code that uses these: the factory of JSX, and the types that a decorator is told. */
  function mentionUnwritten(names: readonly string[], node: Node): void {
    for (const name of names) {
      const binding = lookUp(name, current.scope);
      if (!binding) continue;
      mention(binding, node, { use: "read" });
      if (binding.declaration.type !== "ImportNamespaceSpecifier") continue;
      const source = sourceOfImport(analysis.parents.get(binding.declaration)!);
      for (const exported of source.namesOf(ALL)) mention(exported, node, { use: "read" });
    }
  }

  function visit(node: Node): void {
    const reference = analysis.references.get(node);
    if (reference) visitReference(reference);
    const declared = analysis.declarations.get(node);
    if (declared) declare(declared, node);
    const specifier = loadedBy(node);
    if (specifier !== undefined) {
      const source = visitLoad(node, specifier);
      for (const key of keysTakenBy(node, analysis))
        for (const name of source.namesOf(key)) mention(name, node);
    } else if (isLoad(node)) mention(ANY_LOAD, node);
    else if (node.type === "TSImportEqualsDeclaration")
      mentionUnwritten(textIn(file.code, node.moduleReference).split(".", 1), node);
    if (node.type === "JSXElement" || node.type === "JSXFragment")
      mentionUnwritten(around.jsxNames, node);
    if ("decorators" in node && node.decorators?.length) {
      mentionUnwritten(typeNamesIn(node), node);
      mention("global:Reflect", node, { use: "read" });
    }

    const macro = macros.get(node);
    const call = callOf.get(node);
    let argument: Statement | undefined;
    forEachChild(node, (child, key) => {
      if (blocks.has(node) && (key === "body" || key === "consequent"))
        return visitStatement(child, node);
      const outer = nesting;
      // What an escape supplies to its plug, in a second argument, is still quoted.
      const step = isCall(node) && child === node.arguments[0] ? stageStep(macro) : 0;
      const isGenerator = macro && (key === "callee" || macro === "run.atBuild");
      if (step || isGenerator || isPostponedIn(node, key))
        nesting = {
          functions: outer.functions + Number(isPostponedIn(node, key)),
          brackets: isGenerator ? 0 : outer.brackets + step,
        };
      if (!call && precedesCall(child, key, node))
        within(open(child, "action", node, current.scope, { isOperand: true }), () => visit(child));
      else if (!call) visit(child);
      else {
        // The macro's name goes with the argument, as it is gone from the output.
        argument ??= open(call.argument, "argument", node, call.scope);
        within(argument, () => visit(child));
      }
      nesting = outer;
    });
  }

  /** In `f(a, run.atBuild(…))`, the build can run `a` as if it were a statement of its own. */
  function precedesCall(child: Node, key: string, parent: Node): boolean {
    return (
      holders.has(parent) &&
      !holders.has(child) &&
      current.kind === "action" &&
      nesting.functions === current.functions &&
      nesting.brackets === current.brackets &&
      isOperand(child, key, parent) &&
      calls.some(({ node }) => contains(parent, node) && startOf(child) < startOf(node))
    );
  }

  function within(statement: Statement, visitInside: () => void): void {
    const outer = current;
    current = statement;
    visitInside();
    current = outer;
  }

  function declare(binding: Binding, node: Node): void {
    if (binding.kind === "label" || contains(current.node, binding.scope.node)) return;
    current.declares.push(binding);
    if (node !== binding.identifiers[0]) mention(binding, node, { use: "declaration" });
  }

  function link(node: Node, declares: Name[], visitInside: () => void, isUnwritten = false): void {
    within(open(node, "link", program, analysis.program, { isUnwritten }), () => {
      current.declares.push(...declares);
      visitInside();
    });
  }

  function linkExport(binding: Binding, key: string, isUnwritten = false): void {
    const [identifier] = binding.identifiers;
    link(identifier!, [exportOf(filename, key)], () => mention(binding, identifier!), isUnwritten);
  }

  /** The declaration stands for the loading, and each specifier for a name. */
  function visitImport(
    node: t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration,
  ): void {
    const specifier = loadedBy(node);
    if (specifier === undefined || isOnlyForTypes(node)) return;
    const source = sourceOfImport(node);
    const specifiers = "specifiers" in node ? node.specifiers : undefined;
    within(
      open(node, specifiers?.length === 0 ? "action" : "link", program, analysis.program),
      () => {
        visitLoad(node, specifier);
        if (!specifiers) stars.push([current, source]);
        else if (!specifiers.length) for (const name of source.extended()) mention(name, node);
      },
    );
    for (const part of specifiers ?? []) {
      // The analysis of scopes does not go into a re-export.
      analysis.parents.set(part, node);
      const name =
        "exported" in part
          ? exportOf(filename, keyOf(part.exported)!)
          : analysis.declarations.get(part.local);
      link(part, name ? [name] : [], () => {
        for (const key of keysTakenBy(part, analysis))
          for (const taken of source.namesOf(key)) mention(taken, part);
      });
    }
  }

  /** TypeScript drops such an import. */
  function isOnlyForTypes(node: Node): boolean {
    const isType = ({ local }: t.ImportDeclaration["specifiers"][number]): boolean =>
      !analysis.declarations.get(local)?.references.length && typeNames.has(local.name);
    return (
      node.type === "ImportDeclaration" &&
      node.specifiers.length > 0 &&
      node.specifiers.every(isType)
    );
  }
  const typeNames = new Set(typeNamesIn(program));

  function visitStatement(node: Node, block: Node): void {
    if ("source" in node && node.source) return visitImport(node as t.ImportDeclaration);
    if (node === list)
      return listedExports(list)!.forEach((part) =>
        link(part, [exportOf(filename, keyOf(part.key)!)], () => visit(part.value)),
      );
    if (node.type === "ExportNamedDeclaration")
      for (const part of node.specifiers as t.ExportSpecifier[]) {
        const key = keyOf(part.exported)!;
        const original = around.originals?.get(key);
        const binding = analysis.references.get(part.local)?.binding;
        if (original) linkExport(lookUp(original, analysis.program)!, key, true);
        else if (binding) link(part, [exportOf(filename, key)], () => visit(part.local));
      }
    for (const part of partsOf(node)) {
      const statement = open(part, kindOf(part, analysis), block, blocks.get(block)!);
      within(statement, () => visit(part));
      if (block !== program || !/^(TS)?Export/.test(node.type)) continue;
      const isNamed = node.type === "ExportNamedDeclaration";
      const key = node.type === "ExportDefaultDeclaration" ? "default" : ALL;
      if (!isNamed && !statement.declares.length) statement.declares.push(exportOf(filename, key));
      for (const binding of statement.declares)
        if (typeof binding !== "string") linkExport(binding, isNamed ? binding.name : key);
    }
  }

  for (const node of program.body) visitStatement(node, program);
  return { file, statements, stars, loads };
}

/** Whether a call runs at most once, with the statement around it, which can then use its residual code. */
export const canUseValueOf = (argument: Statement, holder: Statement): boolean =>
  argument.functions === holder.functions && !isInBracket(argument, holder);

function isInBracket({ node, file: { analysis, macros } }: Statement, holder: Statement): boolean {
  return [...ancestors(node, analysis)].some(
    ([parent]) => stageStep(macros.get(parent)) && contains(holder.node, parent),
  );
}
