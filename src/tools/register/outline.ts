/** What `register` needs to know of a file's syntax. It takes Babel's parser, and not the rest. */
import type * as t from "@babel/types";
import { parseFile } from "../../host/parse.ts";
import { hasTypeKind } from "../../host/type-kind.ts";

export interface Outline {
  /** Whether its syntax, once the types are gone, is that of an ES module. */
  readonly isModule: boolean;
  readonly awaits: boolean;
  /** Whether it has `import x = require("x")`, and no `require` of its own. */
  readonly needsRequire: boolean;
  readonly exportNames: readonly string[];
  /** The specifiers of its `export * from`. */
  readonly stars: readonly string[];
}

const TYPE_NODES = /^TS(InterfaceDeclaration|TypeAliasDeclaration|Declare\w+)$/;

const isTypeOnly = (node: t.Node): boolean =>
  TYPE_NODES.test(node.type) || ("declare" in node && node.declare === true) || hasTypeKind(node);

/** @babel/types is too slow to load for this one walk. */
function hasImportMeta(program: t.Program): boolean {
  const nodes: object[] = [program];
  for (const node of nodes) {
    if ((node as t.Node).type === "MetaProperty" && (node as t.MetaProperty).meta.name === "import")
      return true;
    for (const child of Object.values(node).flat()) if (child?.type) nodes.push(child);
  }
  return false;
}

/** The variables that a declaration or a pattern binds. */
function namesOf(node: t.Node | null | undefined): string[] {
  if (!node || isTypeOnly(node)) return [];
  switch (node.type) {
    case "Identifier":
      return [node.name];
    case "StringLiteral":
      return [node.value];
    case "ExportNamedDeclaration":
      return [node.declaration, ...node.specifiers].flatMap(namesOf);
    case "VariableDeclaration":
      return node.declarations.flatMap(namesOf);
    case "ObjectPattern":
      return node.properties.flatMap(namesOf);
    case "ArrayPattern":
      return node.elements.flatMap(namesOf);
    case "ObjectProperty":
      return namesOf(node.value);
    case "AssignmentPattern":
      return namesOf(node.left);
    case "RestElement":
      return namesOf(node.argument);
    default:
      return namesOf("exported" in node ? node.exported : "id" in node ? node.id : undefined);
  }
}

function isModuleStatement(node: t.Statement): boolean {
  if (node.type === "ImportDeclaration" && node.specifiers.length)
    return !node.specifiers.every(isTypeOnly);
  return /^(Import|Export)/.test(node.type);
}

const isRequireStatement = (node: t.Statement): boolean =>
  node.type === "TSImportEqualsDeclaration" &&
  node.moduleReference.type === "TSExternalModuleReference";

const isCommonJsStatement = (node: t.Statement): boolean =>
  node.type === "TSExportAssignment" || isRequireStatement(node);

function parseOrNothing(source: string, filename: string): t.Program | undefined {
  try {
    return parseFile(source, filename);
  } catch {
    // The compiler will say what is wrong, with a code frame.
    return undefined;
  }
}

export function outlineOf(source: string, filename: string): Outline {
  const program = parseOrNothing(source, filename);
  if (!program)
    return {
      isModule: true,
      awaits: false,
      needsRequire: false,
      exportNames: [],
      stars: [],
    };
  const statements = program.body.filter((node) => !isTypeOnly(node));
  const hasModuleSyntax =
    statements.some(isModuleStatement) || (source.includes("meta") && hasImportMeta(program));
  const awaits = program.extra?.topLevelAwait === true;
  return {
    awaits,
    isModule: awaits || (hasModuleSyntax && !statements.some(isCommonJsStatement)),
    needsRequire:
      statements.some(isRequireStatement) && !statements.flatMap(namesOf).includes("require"),
    exportNames: statements
      .filter(({ type }) => type === "ExportNamedDeclaration")
      .flatMap(namesOf),
    stars: statements.flatMap((node) =>
      node.type === "ExportAllDeclaration" ? node.source.value : [],
    ),
  };
}
