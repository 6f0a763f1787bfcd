/**
 * Earlier statements that may reach a generator by other ways than its objects. None of them is run.
 *
 *     import "dotenv/config";            // the generator reads `process.env`
 *     writeFileSync("list.txt", text);   // the generator reads files
 *     eval("list.push(1)");
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as t from "@babel/types";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, keyOf } from "../plugin/syntax/shapes.ts";
import type { Skipped } from "./explain-skipped.ts";
import type { Survey } from "./find-calls.ts";
import type { Sharing } from "./sharing/find-sharing.ts";
import type { Other } from "./sharing/other-modules.ts";
import {
  endOf,
  importedFrom,
  importedName,
  isDropped,
  pathOf,
  startOf,
  walkImmediate,
} from "./syntax.ts";
import type { Slice } from "./take-slice.ts";
import { modulesOf, textOfGenerators } from "./take-suspects.ts";

const FILE_SYSTEM = /^(node:)?(fs(\/promises)?|child_process)$/;
const WRITES_FILES = /^(write|append|copy|cp|mkdir|rm|unlink|rename|exec|spawn|createWrite)/;
const READS_FILES = /\b(readFile|readdir|exists|stat|glob)(Sync)?\b/;
const READS_GLOBALS = /\bprocess\.env\b|\bglobalThis\b|\bReflect\.\w*[mM]etadata/;
const STYLE_SHEET = /\.(css|s[ac]ss|less)$/;

/** Its text can name any variable. */
export const directEvals = ({ analysis }: Survey): Node[] =>
  [...analysis.references.values()].flatMap(({ node, name, binding }) => {
    const parent = analysis.parents.get(node)!;
    return name === "eval" && !binding && isCall(parent) && parent.callee === node ? parent : [];
  });

/** A package that extends another, as a plugin does, names it among its peers. */
function peersOf(name: string, importer: string): string[] {
  for (const folder of createRequire(importer).resolve.paths(name) ?? []) {
    try {
      return Object.keys(
        JSON.parse(readFileSync(join(folder, name, "package.json"), "utf8")).peerDependencies ?? {},
      );
    } catch {
      continue;
    }
  }
  return [];
}

export function findSideChannels(slice: Slice, sharing: Sharing, filename: string): Skipped[] {
  const { module, analysis, pieces, calls, evaluated, macroBindings } = slice;
  const loaded = modulesOf(pieces.keys(), slice, sharing);
  const text = textOfGenerators(slice, loaded);
  const [readsFiles, readsGlobals] = [READS_FILES.test(text), READS_GLOBALS.test(text)];
  const found: Skipped[] = [];

  function judgeImport(node: t.ImportDeclaration, other: Other): void {
    const peers = peersOf(other.id, filename);
    const extended = [...loaded].find(({ id }) => peers.includes(id));
    const value = extended
      ? `the state of ${extended.id}`
      : readsGlobals && "a global or the environment";
    if (value)
      found.push({ node, value, obstacle: `loads "${other.id}", and the generator does not` });
  }

  function judgeCall(node: Node): void {
    if (!isCall(node)) return;
    const { root, path } = pathOf(node.callee);
    const binding = analysis.references.get(root)?.binding;
    const library = (binding && importedFrom(binding, analysis)) ?? "";
    const name =
      (root === node.callee && binding && importedName(binding)) || path.split(".").at(-1)!;
    if (readsFiles && FILE_SYSTEM.test(library) && WRITES_FILES.test(name))
      found.push({ node, value: "a file", obstacle: "reaches outside the build" });
    const source = library || (isCall(root) && keyOf(root.arguments[0] ?? root)) || "";
    if (readsGlobals && isDropped(node, analysis) && /env/i.test(`${source} ${path}`))
      found.push({ node, value: "the environment", obstacle: "reaches outside the build" });
  }

  const lastCall = startOf(calls.at(-1)!.node);
  for (const statement of module.program.body) {
    if (statement.type === "ImportDeclaration") {
      const { value: specifier } = statement.source;
      const isForEffect = !statement.specifiers.length && !STYLE_SHEET.test(specifier);
      const other = isForEffect ? sharing.others.get(specifier) : undefined;
      if (other?.isPackage && !loaded.has(other)) judgeImport(statement, other);
    } else if (endOf(statement) <= lastCall) {
      const units: Node[] =
        statement.type === "VariableDeclaration" ? statement.declarations : [statement];
      for (const unit of units) if (!pieces.has(unit)) walkImmediate(unit, judgeCall);
    }
  }
  const variable = [...evaluated].find(
    (binding) => !macroBindings.has(binding) && binding.kind !== "module",
  );
  for (const node of variable ? directEvals(slice) : [])
    if (startOf(node) < lastCall)
      found.push({
        node,
        value: `\`${variable!.name}\``,
        obstacle: "is text that the build cannot follow",
      });
  return found;
}
