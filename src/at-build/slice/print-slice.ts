/**
 * Writes the calling file's part of a slice as a module. Its statements are cut from the source text and
 * keep their columns, so places and stack traces need only a table of lines, and the tree may be of any
 * version of Babel.
 */
import type * as t from "@babel/types";
import { DIRECTIVE } from "../../host/package.ts";
import { hasDirective } from "../../plugin/mark/select.ts";
import { isFunctionScope, type Binding, type Scope } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import type { Survey } from "../find-calls.ts";
import { HOST, markerName } from "../protocol.ts";
import { contains, endOf, idleAssignment, isAssigned, startOf, textIn } from "../syntax.ts";
import { isKind, splitExport, type Mention, type Statement } from "./model.ts";
import { canUseValueOf } from "./outline.ts";
import type { Slice } from "./slice.ts";

/** A gap in the slice, or a constant that the residual code may name. */
export interface Marker {
  readonly name: string;
  readonly binding: Binding | undefined;
  readonly gap?: { readonly mention: Mention; readonly statement: Statement };
}

export interface PrintedSlice {
  readonly source: string;
  readonly lines: number[];
  readonly markers: Marker[];
  /** The variables that it binds. Those that are constant have a marker. */
  readonly bound: Map<Binding, { marker?: number; scope: number }>;
}

type Edit = [start: number, end: number, text: string];

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

const isHoisted = ({ node }: Statement): boolean => /^(Import|FunctionDeclaration)/.test(node.type);

/** Of several functions with one name the last counts, and a block would not take the others. */
const isOverridden = (statement: Statement, { graph }: Slice): boolean =>
  statement.node.type === "FunctionDeclaration" &&
  graph
    .declarersOf(statement.declares[0]!)
    .findLast(({ node }) => node.type === "FunctionDeclaration") !== statement;

export function printSlice(slice: Slice, { module, file }: Survey): PrintedSlice {
  const { taken, pauses, graph, probe } = slice;
  const watches = new Map(Array.from(probe?.watched?.keys() ?? [], (each, index) => [each, index]));
  const { analysis, macroBindings } = file;
  const { parents } = analysis;
  const calls = graph.caller.statements.filter(({ kind }) => kind === "argument");
  const markers: Marker[] = [];
  const bound: PrintedSlice["bound"] = new Map();
  const output: string[] = [];
  const lines: number[] = [];

  const textOf = (node: Node): string => textIn(file.code, node);
  const breaksIn = ({ loc }: Node): string => "\n".repeat(loc!.end.line - loc!.start.line);

  function write(text: string, line = lines.at(-1) ?? 1): void {
    output.push(text);
    text.split(LINE_BREAK).forEach((_, index) => lines.push(line + index));
  }

  /** The nodes to replace for a gap, and their new text. */
  function editsFor(mention: Mention, statement: Statement): [Node, string][] {
    const { node } = mention;
    const reference = analysis.references.get(node);
    const name = reference?.name ?? "";
    if (reference?.isWrite && mention.brackets > statement.brackets)
      module.report(node, "persisted-assignment", name);
    const gap = { mention, statement };
    const marker = markerName(markers.push({ name, binding: reference?.binding, gap }) - 1);
    const parent = parents.get(node)!;
    const property = parent.type === "AssignmentPattern" ? parents.get(parent)! : parent;
    if (
      property.type === "ObjectProperty" &&
      property.shorthand &&
      startOf(property) === startOf(node)
    )
      return [[node, `${name === "__proto__" ? '["__proto__"]' : name}: ${marker}`]];
    if (node.type !== "JSXIdentifier") return [[node, marker + breaksIn(node)]];
    let element: Node = parent;
    while (element.type !== "JSXElement") element = parents.get(element)!;
    let closing = element.closingElement?.name;
    while (closing?.type === "JSXMemberExpression") closing = closing.object;
    return (closing ? [node, closing] : [node]).map((tag) => [tag, marker]);
  }

  function withMarkers(statement: Statement): string {
    const { node } = statement;
    const values = calls.flatMap((call, index): [Node, string][] =>
      contains(node, call.block) && canUseValueOf(call, statement)
        ? [[call.block, `${HOST}.valueOf(${index})${breaksIn(call.block)}`]]
        : [],
    );
    const replacements = [...taken.get(statement)!.gaps]
      .flatMap((mention) => editsFor(mention, statement))
      .concat(values)
      .sort(([a], [b]) => endOf(b) - endOf(a))
      .map(([replaced, marker]): Edit => [startOf(replaced), endOf(replaced), marker]);
    const insertions = [...slice.options]
      .filter(([options]) => contains(node, options))
      .flatMap(([options, purpose]): Edit[] => [
        [startOf(options), startOf(options), `${HOST}.leave(${HOST}.enter("${purpose}"), (`],
        [endOf(options), endOf(options), "))"],
      ]);
    let text = "";
    let from = startOf(node);
    for (const [start, end, edit] of [...insertions, ...replacements].sort(([a], [b]) => a - b)) {
      if (start < from) continue;
      text += file.code.slice(from, start) + edit;
      from = end;
    }
    return text + file.code.slice(from, endOf(node));
  }

  /** What goes before and after a node, to make a statement of it. */
  function frame(statement: Statement): [opening: string, closing: string] {
    const { node, kind, scope, declares } = statement;
    const parent = parents.get(node)!;
    const call = calls.indexOf(statement);
    if (call >= 0)
      return [`${HOST}.begin(${call}); ${HOST}.emit(${call}, [${scopeIds(scope)}], (`, "));"];
    if (kind === "link" && node.type === "Identifier")
      return ["export {", `as ${JSON.stringify(splitExport(declares[0]!)[1])} };`];
    if (statement.isOperand)
      return parent.type === "ObjectExpression" ? ["({", "});"] : ["[", "];"];
    if (parent.type === "VariableDeclaration") return [parent.kind, ";"];
    if (parent.type === "ExportDefaultDeclaration" && isKind(declares[0]!, "export"))
      return ["export default", ";"];
    if (!node.type.endsWith("Specifier")) return ["", ";"];
    const { source } = parent as t.ImportDeclaration;
    const keyword = parent.type === "ImportDeclaration" ? "import" : "export";
    const from = source ? `from ${textOf(source)};` : ";";
    return /^(Im|Ex)portSpecifier$/.test(node.type)
      ? [`${keyword} {`, `} ${from}`]
      : [keyword, from];
  }

  /** It is from this package, or taken from a variable that holds macros. */
  const mayBeMacro = (name: Binding, { node }: Statement): boolean =>
    macroBindings.has(name) ||
    !graph.originsOf(name).length ||
    (node.type === "VariableDeclarator" &&
      node.init?.type === "Identifier" &&
      isFromPackage(node.init));

  /** A rehearsal needs the value of all that a bracket names, such as `late` or a namespace. */
  const outers = new Set(
    slice.rehearsed && [...taken.values()].flatMap(({ gaps }) => [...gaps].map(({ name }) => name)),
  );

  function isFromPackage(node: Node): boolean {
    const binding = analysis.references.get(node)?.binding;
    return binding !== undefined && !graph.originsOf(binding).length;
  }

  function bind(binding: Binding): void {
    const marker = isAssigned(binding)
      ? undefined
      : markers.push({ name: binding.name, binding }) - 1;
    if (isAssigned(binding) && binding.kind !== "module") write(idleAssignment(binding.name));
    bound.set(binding, { marker, scope: ids.get(binding.scope)! });
    write(`${HOST}.bind(${startOf(binding.identifiers[0]!)}, () => ${binding.name});`);
  }

  function writeStatement(statement: Statement): void {
    const { node, kind, declares } = statement;
    if (pauses.has(statement)) return write(`await ${HOST}.pause();`);
    const { line, column } = node.loc!.start;
    if (node.type === "ImportDeclaration" || node.type === "ExportNamedDeclaration")
      return write(`import ${textOf(node.source!)};`, line);
    const [opening, closing] = frame(statement);
    const runs = kind === "action" || kind === "argument";
    const text = " ".repeat(column) + withMarkers(statement);
    const writeBetween = (before: string, after: string): void => {
      write(`${before}${runs ? `${HOST}.at(${startOf(node)}); ` : ""}${opening}`, line);
      write(text, line);
      write(closing + after);
    };
    const watch = watches.get(statement);
    if (watch !== undefined) writeBetween(`${HOST}.watch(${watch});`, `${HOST}.compare(${watch});`);
    else if (!probe?.repeated?.has(statement)) writeBetween("", "");
    else if (!declares.length) writeBetween(`for (const ${HOST}_turn of [1, 2]) {`, "}");
    else {
      // A loop would hide what the statement declares, so it comes after a copy of itself.
      writeBetween("{", "}");
      writeBetween("", "");
    }
    for (const name of new Set(declares))
      if (typeof name !== "string" && !bound.has(name))
        if (outers.has(name) || !mayBeMacro(name, statement)) bind(name);
  }

  // The scopes keep their nesting, so that each name means what it did.
  const contents = new Map<Scope, (Statement | Scope)[]>([[analysis.program, []]]);
  const ids = new Map([[analysis.program, 0]]);

  function add(item: Statement | Scope, scope: Scope): void {
    if (!contents.has(scope)) {
      contents.set(scope, []);
      ids.set(scope, ids.size);
      add(scope, scope.parent!);
    }
    contents.get(scope)!.push(item);
  }

  const scopeIds = (scope: Scope | undefined): number[] =>
    scope ? [ids.get(scope)!, ...scopeIds(scope.parent)] : [];

  function writeScope(scope: Scope): void {
    const rank = (item: Statement | Scope): number =>
      "mentions" in item && isHoisted(item)
        ? endOf(item.node) - file.code.length - 1
        : endOf(item.node) + ("mentions" in item && item.kind !== "argument" ? 0.5 : 0);
    for (const item of contents.get(scope)!.sort((a, b) => rank(a) - rank(b))) {
      if ("mentions" in item) writeStatement(item);
      else {
        const isAsync = isFunctionScope(item);
        write(isAsync ? `${HOST}.later(async () => {` : "{");
        writeScope(item);
        write(isAsync ? "});" : "}");
      }
    }
  }

  for (const statement of [...taken.keys(), ...pauses])
    if (
      statement.file === file &&
      statement.node !== file.program &&
      !isOverridden(statement, slice)
    )
      add(statement, statement.scope);
  if (slice.rehearsed && hasDirective(file.program, DIRECTIVE)) write(`"${DIRECTIVE}";`);
  writeScope(analysis.program);
  write("export {};");
  return { source: output.join("\n"), lines, markers, bound };
}
