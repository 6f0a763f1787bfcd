/** The plugin, pass by pass. */
import type * as t from "@babel/types";
import { checkStages } from "./check-stages.ts";
import { checkSyntax } from "./check-syntax.ts";
import { createFactories } from "./closures/factories.ts";
import type { Report, Source } from "./diagnostics.ts";
import { ModuleHeader } from "./module-header.ts";
import { addBraces } from "./normalize/add-braces.ts";
import { aliasImplicit } from "./normalize/alias-implicit.ts";
import { detachValues } from "./normalize/detach-values.ts";
import { eraseTypes } from "./normalize/erase-types.ts";
import { groupDeclarations } from "./normalize/group-declarations.ts";
import { localizeVars } from "./normalize/localize-vars.ts";
import { resolveJumps } from "./normalize/resolve-jumps.ts";
import { expandDeclarations } from "./open/declarations.ts";
import { expandOpenFragments } from "./open/fragments.ts";
import type { Options } from "./options.ts";
import { recognize, type Recognized } from "./recognize.ts";
import { rewriteBracket } from "./rewrite.ts";
import { analyzeScopes } from "./syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import type { Bracket } from "./syntax/nodes.ts";
import { clone } from "./syntax/walk.ts";
import { encodeTemplate } from "./template/encode.ts";
import { planTemplate, type Plan } from "./template/plan.ts";

/** Turns the macro calls into `Bracket` and `Escape` nodes, and reports all that is wrong with them. */
export function checkProgram(
  program: t.Program,
  report: Report,
  header = new ModuleHeader(program, ""),
): Recognized & { analysis: ScopeAnalysis } {
  const recognized = recognize(program, header, report);
  for (const bracket of recognized.brackets) eraseTypes(bracket);
  expandOpenFragments(program, recognized.opened, header, report);
  expandDeclarations(program, recognized.declared, header, report);
  resolveJumps(program, recognized.jumps, report);
  const analysis = analyzeScopes(program);
  checkStages(analysis, report);
  checkSyntax(program, analysis, report);
  return { ...recognized, analysis };
}

const bracketsAt = (level: number, { brackets }: ScopeAnalysis): Bracket[] =>
  [...brackets].filter(([, scope]) => scope.stage.level === level).map(([bracket]) => bracket);

/** Compiles the program in place. Gives false if it had nothing to compile. */
export function compileProgram(
  program: t.Program,
  source: Source,
  options: Options,
  checkSeparability: (program: t.Program, analysis: ScopeAnalysis, source: Source) => void,
): boolean {
  const header = new ModuleHeader(program, source.path);
  const checked = checkProgram(program, source.report, header);
  if (options.separability === "strict") checkSeparability(program, checked.analysis, source);
  if (!checked.brackets.length) return false;
  const withHeader = (): t.Program => ({
    ...program,
    body: [...header.statements(), ...program.body],
  });

  // A compiled bracket is ordinary code of the stage around it, so the last stage goes first.
  let { analysis } = checked;
  const lastLevel = [...analysis.brackets.values()].reduce(
    (last, { stage }) => Math.max(last, stage.level),
    0,
  );
  for (let level = lastLevel; level > 0; level--) {
    if (level < lastLevel) analysis = analyzeScopes(withHeader());
    const brackets = bracketsAt(level, analysis);
    for (const bracket of brackets) {
      groupDeclarations(bracket, analysis);
      aliasImplicit(bracket, analysis, header.fresh);
      localizeVars(bracket, analysis);
      detachValues(bracket);
      addBraces(bracket);
    }

    analysis = analyzeScopes(withHeader());
    const plans = new Map<Bracket, Plan>();
    for (const bracket of brackets) plans.set(bracket, planTemplate(bracket, analysis, plans));
    const templates = [...plans.values()].map((plan) => {
      const data = encodeTemplate(plan, header.placeOf(plan.bracket), options);
      const factories = options.backend === "eval" ? [] : createFactories(plan, data, header);
      return header.addTemplate(data, factories, options.backend);
    });
    for (const plan of [...plans.values()].reverse())
      rewriteBracket(plan, templates.pop()!, header);
  }

  checked.removeImports();
  // Babel caches paths and scopes by node, and many nodes are no longer what they were.
  program.body = withHeader().body.map(clone);
  return true;
}
