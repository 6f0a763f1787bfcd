/**
 * Rewrites a module so that it exports the residual value of each code value.
 *
 *     export const cube = bracket(…);   →          const cube = bracket(…);
 *                                           const $cube = run.atBuild(cube);
 *                                           export { $cube as cube };
 *
 * What it takes out is blanked and what it adds comes last, so every place in the file stays true.
 */
import { basename } from "node:path";
import * as t from "@babel/types";
import { isTypeScript } from "../../host/dialects.ts";
import { PACKAGE } from "../../host/package.ts";
import { namesBeside } from "../../plugin/syntax/fresh-names.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import type { Exports } from "./find-exports.ts";

export interface Staged {
  readonly source: string;
  /** The variable that holds each residual value, and the name that it is exported as. */
  readonly names: ReadonlyMap<string, string>;
  /** The variable that holds the code of each such export. */
  readonly originals: ReadonlyMap<string, string>;
}

const nameOf = (node: t.Identifier | t.StringLiteral): string =>
  node.type === "Identifier" ? node.name : node.value;

const spell = (name: string): string =>
  t.isValidIdentifier(name, false) ? name : JSON.stringify(name);

export function stageExports(original: string, filename: string, exports: Exports): Staged {
  const { program, own, starred } = exports;
  let source = original;
  const added: string[] = [];
  const calls: string[] = [];
  const names = new Map<string, string>();
  const originals = new Map<string, string>();
  const isCode = (name: string): boolean => (own.get(name) ?? "value") !== "value";

  const supply = namesBeside([program]);
  const fresh = (hint: string): string => supply.fresh(`$${t.toIdentifier(hint)}`);
  const staged = fresh("staged");

  function blank(start: number, end: number, text = ""): void {
    const spaces = source.slice(start + text.length, end).replace(/./g, " ");
    source = source.slice(0, start) + text + spaces + source.slice(end);
  }

  function exportLocal(local: string, name: string): void {
    if (!isCode(name)) return void added.push(`export { ${local} as ${spell(name)} };`);
    const residual = fresh(name);
    names.set(residual, name);
    originals.set(name, local);
    // An array or record of code is spliced, and so becomes one of values.
    const code = own.get(name) === "code" ? local : `${staged}.bracket(${staged}.escape(${local}))`;
    calls.push(`const ${residual} = ${staged}.run.atBuild(${code});`);
    calls.push(`export { ${residual} as ${spell(name)} };`);
  }

  function exportFrom(module: string, imported: string, name: string): void {
    const from = `from ${JSON.stringify(module)};`;
    if (!isCode(name))
      return void added.push(`export { ${spell(imported)} as ${spell(name)} } ${from}`);
    const local = fresh(name);
    added.push(`import { ${spell(imported)} as ${local} } ${from}`);
    exportLocal(local, name);
  }

  const explicit = new Set<string>();

  function stageNamed(statement: t.ExportNamedDeclaration): void {
    const { declaration, specifiers, source: module, start, end } = statement;
    const declared = Object.keys(declaration ? t.getOuterBindingIdentifiers(declaration) : {});
    const exported = [...declared, ...specifiers.map((specifier) => nameOf(specifier.exported))];
    exported.forEach((name) => explicit.add(name));
    if (statement.exportKind === "type" || !exported.some(isCode)) return;
    blank(start!, declaration?.start ?? end!, ";");
    for (const name of declared) exportLocal(name, name);
    for (const specifier of specifiers as t.ExportSpecifier[]) {
      const [local, name] = [nameOf(specifier.local), nameOf(specifier.exported)];
      if (specifier.exportKind === "type") {
        const from = module ? ` from ${JSON.stringify(module.value)}` : "";
        added.push(`export type { ${local} as ${name} }${from};`);
      } else if (module) exportFrom(module.value, local, name);
      else exportLocal(local, name);
    }
  }

  function stageDefault({ start, declaration }: t.ExportDefaultDeclaration): void {
    const local = fresh("d");
    blank(
      start!,
      (declaration.extra?.parenStart as number) ?? declaration.start!,
      `const ${local}=`,
    );
    exportLocal(local, "default");
  }

  function stageStar({ start, end, source: { value: module } }: t.ExportAllDeclaration): void {
    const passed = [...(starred.get(module)?.keys() ?? [])].filter(
      (name) => name !== "default" && !explicit.has(name),
    );
    if (!passed.some(isCode)) return;
    blank(start!, end!, ";");
    if (isTypeScript(filename)) added.push(`export type * from ${JSON.stringify(module)};`);
    for (const name of passed) {
      explicit.add(name);
      exportFrom(module, name, name);
    }
  }

  if (isEsModule(program)) {
    for (const statement of program.body) {
      if (statement.type === "ExportNamedDeclaration") stageNamed(statement);
      else if (statement.type === "ExportDefaultDeclaration" && isCode("default"))
        stageDefault(statement);
    }
    for (const statement of program.body)
      if (statement.type === "ExportAllDeclaration") stageStar(statement);
  } else {
    // The exports of CommonJS are not in its syntax, so the output is a module that imports them.
    blank(0, source.length);
    for (const name of own.keys())
      if (name !== "default" || own.size === 1) exportFrom(`./${basename(filename)}`, name, name);
  }
  const macros = calls.length ? [`import * as ${staged} from "${PACKAGE}";`] : [];
  const lines = [source, ...macros, ...added, ...calls];
  return { source: lines.join("\n"), names, originals };
}
