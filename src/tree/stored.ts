/**
 * `TemplateData.flow`, a stored format: the tree in prefix order, and then the summaries.
 *
 * The tree's layout never changes. Summaries depend on how the tree is lowered, so they have a
 * version: a reader ignores those of another version, and works them out again from the tree.
 */
import {
  KINDS,
  node,
  NONE,
  VARIABLE_KINDS,
  type Kind,
  type Node,
  type Tree,
  type Variable,
} from "./nodes.ts";
import { Reader, Writer } from "./packing.ts";

const SUMMARY_VERSION = 2;

const KIND_LIST = Object.keys(KINDS) as Kind[];
const FIRST_STATEMENT = KIND_LIST.indexOf("expression");

const hasPlace = (kind: Kind, code: number): boolean =>
  code >= FIRST_STATEMENT && kind !== "declarator" && kind !== "case";

export interface Stored {
  readonly tree: Tree;
  /** Still packed, by the number of their analysis. */
  readonly summaries: readonly string[];
}

export function writeStored({ tree, summaries }: Stored): string {
  const out = new Writer();
  let lastLine = 0;

  function writeNode({ kind, detail, children, line, column }: Node): void {
    const [arity, type] = KINDS[kind];
    const code = KIND_LIST.indexOf(kind);
    out.number(code);
    if (type) out[type](detail as never);
    if (hasPlace(kind, code)) {
      out.number(line && column);
      if (line) out.signed(line - lastLine);
      lastLine = line || lastLine;
    }
    if (arity < 0) out.number(children.length);
    children.forEach(writeNode);
  }

  out.list(tree.variables, ({ kind, name, slot }) => {
    out.number(VARIABLE_KINDS.indexOf(kind));
    out.string(name);
    if (kind === "outer") out.number(slot);
  });
  out.list(tree.binders, (variable) => out.number(variable));
  out.number(Number(tree.isFixed));
  writeNode(tree.root);
  out.number(summaries.some(Boolean) ? SUMMARY_VERSION : 0);
  if (summaries.some(Boolean)) out.list(summaries, (summary) => out.string(summary));
  return out.text;
}

export function readStored(text: string): Stored {
  const input = new Reader(text);
  let lastLine = 0;

  function readNode(): Node {
    const code = input.number();
    const kind = KIND_LIST[code]!;
    if (kind === "none") return NONE;
    const [arity, type] = KINDS[kind];
    const result = node(kind, type && input[type]());
    if (hasPlace(kind, code) && (result.column = input.number()))
      result.line = lastLine += input.signed();
    if (arity) result.children = [];
    for (let count = arity < 0 ? input.number() : arity; count > 0; count--)
      result.children.push(readNode());
    return result;
  }

  const variables = input.list((): Variable => {
    const kind = VARIABLE_KINDS[input.number()]!;
    return { name: input.string(), kind, slot: kind === "outer" ? input.number() : 0 };
  });
  const binders = input.list(() => input.number());
  const isFixed = input.number() === 1;
  const tree = { root: readNode(), variables, binders, isFixed };
  const hasSummaries = input.number() === SUMMARY_VERSION;
  return { tree, summaries: hasSummaries ? input.list(() => input.string()) : [] };
}
