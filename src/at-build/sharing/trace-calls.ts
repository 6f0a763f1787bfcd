/** Picks the rule for a call, by what its callee is: a macro, a library's function, a global or a value. */
import { isBuiltin } from "node:module";
import type * as t from "@babel/types";
import { isPackage } from "../../host/package.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import { importedFrom, importedName, isDropped, loadedBy, memberName, pathOf } from "../syntax.ts";
import { has, Slot, Trait, type Cell } from "./cells.ts";
import { NODE_CHANGES_ARGUMENT, NODE_GIVES_TEXT, READS_ONLY, TESTS } from "./known-names.ts";
import { traceGlobal, traceReader } from "./trace-globals.ts";
import { traceMethod, type Invocation } from "./trace-methods.ts";
import { Evidence, siteIn } from "./trace.ts";
import type { Walker } from "./walker.ts";

type CallLike =
  t.CallExpression | t.OptionalCallExpression | t.NewExpression | t.TaggedTemplateExpression;

function invocationOf(walker: Walker, node: CallLike, evidence: Evidence): Invocation {
  const { trace } = walker;
  const site = trace.siteOf(node);
  const isTagged = node.type === "TaggedTemplateExpression";
  const args = (isTagged ? node.quasi.expressions : node.arguments).map((argument) => ({
    cell: walker.visit(argument),
    isSpread: argument.type === "SpreadElement",
  }));
  return { site, evidence, args: isTagged ? [{ cell: trace.list() }, ...args] : args };
}

/** Gives what the code gives. Code from a generator that we cannot see is taken to stand alone. */
function runCode({ trace }: Walker, code: Cell, node: Node): Cell {
  const result = trace.create();
  const site = trace.siteOf(node);
  trace.when(code, Trait.OPAQUE, () => trace.mark(result, Trait.OPAQUE));
  trace.afterwards.push(() =>
    trace.when(code, Trait.OBJECT, () => {
      if (has(code, Trait.OPAQUE)) return;
      const body = trace.part(code, Slot.CODE);
      trace.calls.push({ cell: body, site });
      trace.flow(trace.part(body, Slot.RESULT), result);
    }),
  );
  return result;
}

function traceMacro(walker: Walker, node: t.CallExpression, macro: string): Cell {
  const { trace } = walker;
  const visitArguments = (): Cell => trace.either(...node.arguments.map(walker.visit));
  if (macro.startsWith("bracket")) {
    const code = trace.create(Trait.OBJECT);
    const body = trace.part(code, Slot.CODE);
    const quoted = walker.inBody(node, body, visitArguments);
    const site = siteIn(body, node);
    const value = macro === "bracket" ? quoted : trace.call(quoted, [], site, Evidence.READ);
    trace.flow(value, trace.part(body, Slot.RESULT));
    return code;
  }
  if (macro.startsWith("escape")) {
    const plug = walker.outsideBracket(visitArguments);
    const items = trace.create();
    trace.when(plug, Trait.STANDARD, () => trace.flow(trace.part(plug, Slot.ITEMS), items));
    return trace.either(runCode(walker, plug, node), trace.list(runCode(walker, items, node)));
  }
  // The slice runs the argument of `run.atBuild` in any case, so no statement answers for it.
  const code =
    macro === "run.atBuild"
      ? walker.inBody(node, trace.create(), visitArguments)
      : visitArguments();
  return runCode(walker, code, node);
}

/** `lift`, `letIn`, `specialize`: each may call a function that it gets, or give it back as code. */
function traceCombinator({ trace }: Walker, invocation: Invocation): Cell {
  const code = trace.create(Trait.OBJECT);
  const body = trace.part(code, Slot.CODE);
  for (const { cell } of invocation.args) {
    trace.read(cell, invocation.site);
    trace.holds.push([code, cell]);
    trace.merge(body, trace.part(cell, Slot.CODE));
  }
  trace.mark(trace.part(body, Slot.RESULT), Trait.OPAQUE);
  return code;
}

/** What gives code is a generator, and those as a rule only read what they are given. */
function evidenceByUse({ survey: { analysis, macros } }: Walker, node: Node): Evidence {
  const user = analysis.parents.get(node)!;
  const binding = isCall(user) && analysis.references.get(pathOf(user.callee).root)?.binding;
  const takesCode =
    macros.has(user) || (binding && isPackage(importedFrom(binding, analysis) ?? ""));
  return takesCode ? Evidence.READ : Evidence.CALLED_FOR_RESULT;
}

function callImport(
  walker: Walker,
  node: CallLike,
  specifier: string,
  name: string | undefined,
  { args, site, evidence }: Invocation,
): Cell {
  const { trace, imports, survey } = walker;
  // Nothing that a generator does for `run.atBuild` reaches the program, so its arguments keep their shape.
  if (survey.macros.get(trace.body?.node ?? node) === "run.atBuild")
    return trace.create(Trait.OPAQUE);
  const callee = imports.functionOf(specifier);
  if (name && imports.kindOf(specifier, name) === "reader") {
    // With no argument to give back, it most likely gives the module's own data.
    if (!args.length) return imports.valueOf(specifier);
    for (const { cell } of args) {
      trace.inspections.push({ cell, site });
      trace.advance(cell, site);
    }
    return isDropped(node, survey.analysis)
      ? trace.create()
      : trace.handOver([callee, ...args.map(({ cell }) => cell)]);
  }
  if (evidence === Evidence.CALLED_FOR_EFFECT && isCall(node)) {
    walker.mayChangeArguments(node.arguments, node);
    if (imports.isStatefulFile(specifier))
      trace.changes.push({ cell: callee, site, evidence, isSetUp: true });
  }
  return trace.call(callee, args, site, evidence);
}

/** `path.join(…)`, or `readFileSync(file, "utf8")`. */
function givesText(node: CallLike, name: string): boolean {
  const hasEncoding = isCall(node) && node.arguments[1]?.type === "StringLiteral";
  return NODE_GIVES_TEXT.test(name) || (hasEncoding && /^readFile(Sync)?$/.test(name));
}

/** Gives nothing unless the callee is a global or an import. */
function traceByName(
  walker: Walker,
  node: CallLike,
  callee: Node,
  invocation: Invocation,
): Cell | undefined {
  const {
    trace,
    survey: { analysis },
  } = walker;
  const first = invocation.args[0]?.cell ?? trace.create();
  // `test.each(rows)(title, body)`
  if (isCall(callee) && TESTS.test(pathOf(callee.callee).path)) {
    walker.visit(callee);
    return traceReader(trace, invocation);
  }
  const { root, path } = pathOf(callee);
  const names = path.split(".");
  const name = names.at(-1)!;
  const binding = analysis.references.get(root)?.binding;
  const library = binding && importedFrom(binding, analysis);
  if (!path || (binding && !library)) return undefined;
  if (TESTS.test(path)) return traceReader(trace, invocation);

  if (!library) {
    const isStandard =
      /^([A-Z]\w*\.)?\w+$/.test(path) && names[0]! in globalThis && !walker.globalName(callee);
    const target = "arguments" in node ? node.arguments[0] : undefined;
    const changeFirst = (): void => target && walker.change(target, first, node);
    return isStandard || READS_ONLY.test(path)
      ? traceGlobal(trace, path, invocation, changeFirst)
      : undefined;
  }
  if (isPackage(library))
    return name === "run" ? runCode(walker, first, node) : traceCombinator(walker, invocation);
  if (isBuiltin(library) && !NODE_CHANGES_ARGUMENT.test(name))
    return givesText(node, name) ? trace.create() : traceReader(trace, invocation);
  if (callee === root) return callImport(walker, node, library, importedName(binding), invocation);
  const isExport = binding.declaration.type === "ImportNamespaceSpecifier" && names.length === 2;
  return isExport ? callImport(walker, node, library, name, invocation) : undefined;
}

export function traceCall(walker: Walker, node: CallLike): Cell {
  const { trace, survey } = walker;
  const { analysis, macros } = survey;
  const macro = macros.get(node);
  if (macro) return traceMacro(walker, node as t.CallExpression, macro);
  const isForEffect = isDropped(node, analysis);
  const specifier = loadedBy(node);
  if (specifier !== undefined) {
    walker.imports.load(node, specifier, isForEffect);
    return walker.imports.valueOf(specifier);
  }

  const callee = unwrap(node.type === "TaggedTemplateExpression" ? node.tag : node.callee);
  const evidence = isForEffect ? Evidence.CALLED_FOR_EFFECT : evidenceByUse(walker, node);
  const invocation = invocationOf(walker, node, evidence);
  const { args, site } = invocation;
  const known = traceByName(walker, node, callee, invocation);
  if (known) return known;

  // A class is one cell with its ancestors.
  if (callee.type === "Super") return trace.call(trace.body!.cell, args, site, evidence);
  if (node.type === "NewExpression") {
    const constructor = walker.visit(callee);
    const instance = trace.instanceOf(constructor);
    return trace.either(instance, trace.call(constructor, args, site, evidence));
  }
  if (!isMember(callee) || walker.globalName(callee))
    return trace.call(walker.visit(callee), args, site, evidence);

  const receiver = walker.visit(callee.object);
  const name = memberName(callee);
  if (callee.computed) walker.coerce(callee.property);
  // These shift or keep the arguments, so the function is treated as one that we cannot see.
  if (name === "call" || name === "apply" || name === "bind")
    return trace.call(
      trace.handOver([receiver]),
      args,
      site,
      name === "bind" ? Evidence.READ : evidence,
    );
  const changeReceiver = (traits: number): void =>
    walker.change(callee.object, receiver, node, traits);
  return traceMethod(trace, { ...invocation, receiver, name, changeReceiver });
}
