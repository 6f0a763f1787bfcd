/** The parts of a module that a slice is made of, and the names that each takes from outside. */
import {
  ancestors,
  isModuleProvided,
  type Binding,
  type Reference,
  type Scope,
  type ScopeAnalysis,
} from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, keyOf, unwrap } from "../plugin/syntax/shapes.ts";
import { forEachChild } from "../plugin/syntax/walk.ts";
import { stageStep, type Call, type Survey } from "./find-calls.ts";
import { runTimeGlobal } from "./run-time-values.ts";
import { contains, declaredBy } from "./syntax.ts";

/** A name in a piece that the piece does not bind. */
export interface Mention {
  readonly node: Node;
  readonly name: string;
  readonly binding: Binding | undefined;
  readonly piece: Piece;
  /** Whether a bracket persists it, so that the generator has no use for its value. */
  readonly isQuoted: boolean;
  /** Why a global has no value during the build. */
  readonly reason?: string;
}

export interface Piece {
  /** A call's argument, a declaration, or a statement that changes variables. */
  readonly node: Node;
  readonly scope: Scope;
  /** The variables that it declares or changes. */
  readonly subjects: Set<Binding>;
  /** The expressions in it that change them. */
  readonly changes: Set<Node>;
  readonly mentions: Mention[];
  /** The call that first needed it, and the mention by which it did. */
  readonly call: Call;
  readonly cause: Mention | undefined;
}

/** Like a bracket, a generator that imports the calling file may never need the value. */
export const mentionByImport = (binding: Binding, piece: Piece): Mention => ({
  node: binding.identifiers[0]!,
  name: binding.name,
  binding,
  piece,
  isQuoted: true,
});

const PRIMITIVE = /^(String|Numeric|Boolean|Null|BigInt)Literal$/;

export const isLiteralConstant = ({ kind, declaration }: Binding): boolean =>
  kind === "const" &&
  declaration.type === "VariableDeclarator" &&
  PRIMITIVE.test(declaration.init ? unwrap(declaration.init).type : "");

/**
 * A `var` may have several, enums merge, and of several functions the last counts. A `var` that is
 * declared again in a branch is only assigned there, and a namespace that merges is a statement like
 * any other.
 */
export function declarationsOf(
  { identifiers, declaration, scope }: Binding,
  analysis: ScopeAnalysis,
): Node[] {
  if (identifiers.length < 2) return [declaration];
  const { body } = scope.node as { body?: unknown };
  const isOwn = (node: Node): boolean =>
    declaredBy(node, analysis).some((binding) => binding.identifiers === identifiers);
  const units = (Array.isArray(body) ? (body as Node[]) : []).flatMap((statement) => {
    const node = ("declaration" in statement && statement.declaration) || statement;
    return node.type === "VariableDeclaration"
      ? node.declarations
      : /Declaration$/.test(node.type)
        ? [node]
        : [];
  });
  const all = [
    ...new Set([
      declaration,
      ...units.filter((node) => !/^(Import|TSModule)/.test(node.type) && isOwn(node)),
    ]),
  ];
  const lastFunction = all.findLast(({ type }) => type === "FunctionDeclaration");
  return all.filter((node) => node.type !== "FunctionDeclaration" || node === lastFunction);
}

/** In `enum E { A, B = A + 1 }`, the second `A` is no global. */
function isEnumMember({ node, name }: Reference, analysis: ScopeAnalysis): boolean {
  const owner = [...ancestors(node, analysis)].find(
    ([{ type }]) => type === "TSEnumDeclaration",
  )?.[0];
  return (
    owner?.type === "TSEnumDeclaration" &&
    (owner.body ?? owner).members.some(({ id }) => keyOf(id) === name)
  );
}

export function cutPiece(
  survey: Survey,
  node: Node,
  scope: Scope,
  call: Call,
  cause?: Mention,
): Piece {
  const { analysis, macros, module } = survey;
  const piece: Piece = {
    node,
    scope,
    call,
    cause,
    subjects: new Set(),
    changes: new Set(),
    mentions: [],
  };

  function mention(reference: Reference, level: number): void {
    const { node, name, binding, isWrite } = reference;
    if (binding?.kind === "label" || (binding && contains(piece.node, binding.scope.node))) return;
    if (binding || (level > 0 && (isModuleProvided(name) || name === "arguments"))) {
      if (level > 0 && isWrite) module.report(node, "persisted-assignment", name);
      // A later stage would store the marker in a template, out of reach.
      if (binding || level === 1)
        piece.mentions.push({ node, name, binding, piece, isQuoted: level === 1 });
    } else if (level <= 0) {
      const value = runTimeGlobal(reference, survey);
      if (value && !isEnumMember(reference, analysis))
        piece.mentions.push({ ...value, name, binding, piece, isQuoted: false });
    }
  }

  function scan(node: Node, level: number): void {
    const reference = analysis.references.get(node);
    if (reference) mention(reference, level);
    const macro = macros.get(node);
    forEachChild(node, (child, key) => {
      const isGenerator = macro && (key === "callee" || macro === "run.atBuild");
      // What an escape supplies to its plug, in a second argument, is still quoted.
      const step = isCall(node) && child === node.arguments[0] ? stageStep(macro) : 0;
      scan(child, isGenerator ? 0 : level + step);
    });
  }

  scan(node, 0);
  return piece;
}
