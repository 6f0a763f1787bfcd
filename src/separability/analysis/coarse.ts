/**
 * What the coarse analysis leaves out, for files on which the full one runs out of fuel. The usual
 * cause is a parser, or a lot of data, in the generator's file. So the outside layer takes the
 * functions that have nothing to do with staging, and literal data, for another module's, and no call
 * gets a private contour. The inside layer still follows every call.
 */
import { PACKAGE } from "../../host/package.ts";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { contains, walk } from "../../plugin/syntax/walk.ts";
import { marksIn, type File } from "../imports/files.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import type { Project } from "../imports/project.ts";

type Stages = (specifier: string) => boolean;

function isStagingImport({ declaration }: Binding, file: File, stages: Stages): boolean {
  const { parents } = file.analysis;
  const statement = declaration.type.startsWith("Import") ? parents.get(declaration)! : declaration;
  if (!/^(ImportDeclaration|TSImportEqualsDeclaration|VariableDeclarator)$/.test(statement.type))
    return false;
  const loadsStaging = (node: Node): boolean => {
    const source = importedSource(node);
    return source !== undefined && stages(source.value);
  };
  return contains(statement, loadsStaging, ({ type }) => !type.includes("Function"));
}

/**
 * Brackets, marked declarations and uses of the imports that stage, with all that is in and around
 * them, and whatever names a declaration that is among these.
 */
function stagedIn(file: File, stages: Stages): Set<Node> {
  const { parents, declarations, program, brackets } = file.analysis;
  const uses = [...program.bindings.values()]
    .filter((binding) => isStagingImport(binding, file, stages))
    .flatMap(({ references }) => references.map(({ node }) => parents.get(node)!));
  const staged = new Set<Node>();
  for (const seed of [...brackets.keys(), ...marksIn(file).keys(), ...uses]) {
    walk(seed, (node) => !staged.has(node) && Boolean(staged.add(node)));
  }
  for (const node of staged) {
    staged.add(parents.get(node) ?? node);
    const binding = "id" in node && node.id ? declarations.get(node.id) : undefined;
    for (const reference of binding?.references ?? []) staged.add(reference.node);
  }
  return staged;
}

export function findStaged(project: Project, staging: ReadonlySet<File>): Set<Node> {
  const nodes = [...staging].flatMap((file) => [
    ...stagedIn(file, (name) => name === PACKAGE || staging.has(project.follow(name, file)!)),
  ]);
  return new Set(nodes);
}

/** Whether a node spells out a value, as JSON would. */
export function isLiteralData(node: Node | null): boolean {
  if (node?.type === "ArrayExpression") return node.elements.every(isLiteralData);
  if (node?.type === "ObjectExpression") return node.properties.every(isLiteralData);
  if (node?.type === "ObjectProperty") return !node.computed && isLiteralData(node.value);
  return !node || /^(String|Numeric|Boolean|Null)Literal$/.test(node.type);
}
