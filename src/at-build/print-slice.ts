/**
 * Writes a slice as a module. Its pieces are cut from the source text and keep their columns, so
 * places and stack traces need only a table of lines, and the tree may be of any version of Babel.
 */
import type * as t from "@babel/types";
import { isFunctionScope, type Binding, type Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { HOST, markerName, type Job } from "./protocol.ts";
import { isLiteralConstant, mentionByImport, type Mention, type Piece } from "./pieces.ts";
import { TrialPrinter } from "./print-trials.ts";
import { endOf, isHoisted, startOf, textIn } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";
import type { Suspects } from "./take-suspects.ts";

/** A gap in the slice, or a constant that the residual code may name. */
export type Marker = Pick<Mention, "name" | "binding" | "isQuoted"> & { readonly gap?: Mention };

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

const isConstant = ({ references, identifiers }: Binding): boolean =>
  identifiers.length === 1 && !references.some(({ isWrite }) => isWrite);

export function printSlice(
  slice: Slice,
  suspects: Suspects,
  live: ReadonlySet<Binding>,
): Pick<Job, "source" | "lines" | "prelude"> & { markers: Marker[]; onTrial: Node[] } {
  const { module, analysis, calls, pieces, evaluated, macroBindings } = slice;
  const { parents } = analysis;
  const callIndex = new Map(calls.map(({ argument }, index) => [argument, index]));
  const markers: Marker[] = [];
  const { trials, tried } = suspects;
  const trialPrinter = new TrialPrinter(slice, suspects);
  const output: string[] = [];
  const lines: number[] = [];

  const textOf = (node: Node): string => textIn(module.code, node);

  function write(text: string, line = lines.at(-1) ?? 1): void {
    output.push(text);
    text.split(LINE_BREAK).forEach((_, index) => lines.push(line + index));
  }

  /** The nodes to replace for a gap, and their new text. */
  function editsFor(gap: Mention): [Node, string][] {
    const { node, name } = gap;
    const marker = markerName(markers.push({ ...gap, gap }) - 1);
    const breaks = "\n".repeat(node.loc!.end.line - node.loc!.start.line);
    const parent = parents.get(node)!;
    const property = parent.type === "AssignmentPattern" ? parents.get(parent)! : parent;
    if (
      property.type === "ObjectProperty" &&
      property.shorthand &&
      startOf(property) === startOf(node)
    )
      return [[node, `${name === "__proto__" ? '["__proto__"]' : name}: ${marker}`]];
    if (node.type !== "JSXIdentifier") return [[node, marker + breaks]];
    let element: Node = parent;
    while (element.type !== "JSXElement") element = parents.get(element)!;
    let closing = element.closingElement?.name;
    while (closing?.type === "JSXMemberExpression") closing = closing.object;
    return (closing ? [node, closing] : [node]).map((tag) => [tag, marker]);
  }

  function withMarkers({ node, mentions }: Piece): string {
    const isGap = ({ binding, isQuoted }: Mention): boolean =>
      !binding ||
      !(
        evaluated.has(binding) ||
        (trials.has(node) && tried.has(binding) && (!isQuoted || isLiteralConstant(binding)))
      );
    const edits = mentions
      .filter(isGap)
      .flatMap(editsFor)
      .sort(([a], [b]) => startOf(a) - startOf(b));
    let text = "";
    let from = startOf(node);
    for (const [replaced, marker] of edits) {
      text += module.code.slice(from, startOf(replaced)) + marker;
      from = endOf(replaced);
    }
    return text + module.code.slice(from, endOf(node));
  }

  /** What goes before and after a piece, to make a statement of it. */
  function frame({ node, scope }: Piece): [opening: string, closing: string] {
    const parent = parents.get(node)!;
    if (callIndex.has(node))
      return [`${HOST}.emit(${callIndex.get(node)}, [${scopeIds(scope)}], (`, "));"];
    if (parent.type === "VariableDeclaration") return [parent.kind, ";"];
    if (parent.type === "ExportDefaultDeclaration" && !("id" in node && node.id))
      return ["(", ");"];
    if (parent.type !== "ImportDeclaration") return ["", ";"];
    const from = `from ${textOf(parent.source)};`;
    return node.type === "ImportSpecifier" ? ["import {", `} ${from}`] : ["import", from];
  }

  /** Binding takes a snapshot of the whole value, so it is done after the last change and not each. */
  const lastChanges = new Map<Binding, Node>();
  for (const { node, subjects } of [...pieces.values()].sort(
    (a, b) => endOf(a.node) - endOf(b.node),
  ))
    for (const binding of subjects) lastChanges.set(binding, node);

  function writePiece(piece: Piece): void {
    const [opening, closing] = frame(piece);
    const { line, column } = (piece.node as t.Node).loc!.start;
    write(opening, line);
    write(" ".repeat(column) + withMarkers(piece), line);
    write(closing);
    for (const binding of piece.subjects) {
      const isDeclared = !piece.changes.size || binding.declaration === piece.node;
      if (!isDeclared && lastChanges.get(binding) !== piece.node) continue;
      const hasValue = evaluated.has(binding) || tried.has(binding);
      if (!hasValue || !isConstant(binding) || macroBindings.has(binding)) continue;
      const marker = markers.push({ name: binding.name, binding, isQuoted: true }) - 1;
      const [scope] = scopeIds(binding.scope);
      write(
        `${HOST}.bind(${marker}, ${scope}, ${live.has(binding) || tried.has(binding)}, ${binding.name});`,
      );
    }
  }

  // The scopes keep their nesting, so that each name means what it did.
  const contents = new Map<Scope, (Piece | Scope)[]>([[analysis.program, []]]);
  const ids = new Map([[analysis.program, 0]]);

  function add(item: Piece | Scope, scope: Scope): void {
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
    const rank = (item: Piece | Scope): number =>
      "mentions" in item && isHoisted(item.node)
        ? endOf(item.node) - module.code.length - 1
        : endOf(item.node) + ("mentions" in item && !callIndex.has(item.node) ? 0.5 : 0);
    const items = contents.get(scope)!.sort((a, b) => rank(a) - rank(b));
    const frames = trialPrinter.frames(items);
    for (const item of items) {
      const [before, after] = frames.get(item) ?? [];
      if (before) write(before);
      if ("mentions" in item) writePiece(item);
      else {
        write(isFunctionScope(item) ? `${HOST}.later(async () => {` : "{");
        writeScope(item);
        write(isFunctionScope(item) ? "});" : "}");
      }
      if (after) write(after);
    }
  }

  const prelude = trialPrinter.prelude();
  for (const piece of [...pieces.values(), ...trials.values()])
    if (piece.node.type !== "ImportDeclaration") add(piece, piece.scope);
  for (const [name, binding] of slice.offered ?? []) {
    if (!binding) continue;
    const gap = mentionByImport(binding, pieces.get(calls[0]!.argument)!);
    const value = evaluated.has(binding)
      ? binding.name
      : markerName(markers.push({ ...gap, gap }) - 1);
    write(`${HOST}.offer(${JSON.stringify(name)}, () => ${value});`);
  }
  writeScope(analysis.program);
  write("export {};");
  return { source: output.join("\n"), lines, prelude, markers, onTrial: trialPrinter.nodes };
}
