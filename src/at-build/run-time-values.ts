/** The values that a build cannot know. Each function gives the reason, if there is one. */
import { findDefined } from "../plugin/apply-defines.ts";
import type { ScopeAnalysis, Binding, Reference } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isMember } from "../plugin/syntax/shapes.ts";
import type { Survey } from "./find-calls.ts";
import { isExported } from "./syntax.ts";

/** A build has these too, but with values of its own. */
const VOLATILE =
  /^(process\.(argv|env|pid|stdin|hrtime|uptime)|import\.meta\.env|Date\.now|Math\.random|performance\.now|crypto\.(randomUUID|getRandomValues))$/;

const PROVIDED = new Set(["require", "__dirname", "__filename", "import.meta"]);

/** Test environments and newer versions of Node define these, though they describe no page. */
const BROWSER = new Set(["window", "self", "document", "location", "navigator", "localStorage"]);

function isConstant(source: string): boolean {
  try {
    JSON.parse(source);
    return true;
  } catch {
    return /^(undefined|void 0|'[^'\\]*')$/.test(source);
  }
}

export interface RunTimeValue {
  readonly node: Node;
  readonly reason: string;
}

export function runTimeGlobal(
  reference: Reference,
  { analysis, defines }: Survey,
): RunTimeValue | undefined {
  const defined = findDefined(reference, analysis, defines);
  if (defined && isConstant(defined.source)) return undefined;
  const { node, name } = reference;
  const parent = analysis.parents.get(node)!;
  if (defined)
    return { node: defined.node, reason: "is defined as code that runs with the program" };
  const isVolatile = isMember(parent)
    ? parent.property.type === "Identifier" && VOLATILE.test(`${name}.${parent.property.name}`)
    : name === "Date" && parent.type === "NewExpression" && !parent.arguments.length;
  if (isVolatile) return { node: parent, reason: "differs between the build and the run" };
  if (PROVIDED.has(name) || (name in globalThis && !BROWSER.has(name))) return undefined;
  return { node, reason: "is a global that the build does not have" };
}

/** The statement that a node is, with the `export` before it. */
function withExport(node: Node, { parents }: ScopeAnalysis): Node {
  const parent = parents.get(node)!;
  return parent.type.startsWith("Export") ? parent : node;
}

export function runTimeBinding(binding: Binding, { analysis, module }: Survey): string | undefined {
  const { kind, declaration, scope } = binding;
  if (kind === "parameter") return "is a parameter";
  if (kind === "implicit" || kind === "self") return "belongs to the running function or class";
  if (kind === "using") return "is a resource of the running program";
  if (declaration.type !== "VariableDeclarator") return undefined;
  const isProp =
    kind !== "const" && module.filename?.endsWith(".svelte") && isExported(declaration, analysis);
  if (isProp) return "is a prop of the component";
  if (scope.kind === "head") return "is a loop's variable";
  const holder = analysis.parents.get(withExport(analysis.parents.get(declaration)!, analysis));
  return kind === "var" && holder !== scope.node ? "is set in a branch or a loop" : undefined;
}
