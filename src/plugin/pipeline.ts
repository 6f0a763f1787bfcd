/** The plugin, pass by pass. */
import type * as t from "@babel/types";
import { allDefines } from "../host/view.ts";
import type { TemplateData } from "../runtime/format.ts";
import { applyDefines } from "./apply-defines.ts";
import { checkGenerators } from "./check-generators.ts";
import { checkStages } from "./check-stages.ts";
import { checkSyntax } from "./check-syntax.ts";
import { Dispatchers } from "./closures/dispatchers.ts";
import { createFactories } from "./closures/factories.ts";
import type { Source, Warn } from "./diagnostics.ts";
import { dropDeadBranches } from "./drop-dead-branches.ts";
import { findWarnings } from "./find-warnings.ts";
import { markFunctions } from "./mark/mark.ts";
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
import { Scopes } from "./syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import type { TreeObserver } from "./syntax/convert.ts";
import type { Fresh } from "./syntax/fresh-names.ts";
import type { Bracket, Node } from "./syntax/nodes.ts";
import { unwrap } from "./syntax/shapes.ts";
import { clone } from "./syntax/walk.ts";
import { tablesLast } from "./tables-last.ts";
import { encodeTemplate } from "./template/encode.ts";
import { planTemplate, type Plan } from "./template/plan.ts";
import { findUses } from "./template/uses.ts";

export interface Checked extends Recognized {
  readonly header: ModuleHeader;
  readonly scopes: Scopes;
  /** The brackets that have a defined value in them. */
  readonly withDefines: ReadonlySet<Bracket | undefined>;
  readonly warn: Warn | undefined;
  readonly observer: TreeObserver | undefined;
}

/** Turns the macro calls into `Bracket` and `Escape` nodes, and reports all that is wrong with them. */
export function checkProgram(program: t.Program, source: Source): Checked {
  const { path, report, warn, define, observer } = source;
  const header = new ModuleHeader(program, path);
  const scopes = new Scopes(() => header.before(program));
  const recognized = recognize(program, scopes, header, report);
  for (const bracket of recognized.brackets) eraseTypes(bracket);

  expandOpenFragments(scopes, recognized.opened, header, report);
  expandDeclarations(scopes, recognized.declared, header, report);
  resolveJumps(scopes, recognized.jumps, report);
  checkStages(scopes.analysis, report);
  checkSyntax(program, scopes.analysis, report);
  checkGenerators(program, scopes.analysis, report);
  if (dropDeadBranches(program, scopes.analysis, allDefines(source))) scopes.invalidate();
  const defined = define
    ? applyDefines(scopes.analysis, define, ({ stage }) => stage.level > 0)
    : [];
  if (defined.length) scopes.invalidate();
  const withDefines = new Set(defined.map(({ stage }) => stage.bracket));
  return { ...recognized, header, scopes, withDefines, warn, observer };
}

/** Each pass gives whether it changed the bracket. */
const normalize = (bracket: Bracket, analysis: ScopeAnalysis, fresh: Fresh): boolean =>
  [
    groupDeclarations(bracket, analysis),
    aliasImplicit(bracket, analysis, fresh),
    localizeVars(bracket, analysis),
    detachValues(bracket),
    addBraces(bracket),
  ].includes(true);

/** Replaces the brackets of one stage with calls to the runtime, and gives their templates. */
function compileStage(
  level: number,
  { header, scopes, withDefines, warn, observer }: Checked,
  options: Options,
  spliced: ReadonlySet<Node>,
): TemplateData[] {
  const before = scopes.analysis;
  const brackets = [...before.brackets].filter(([, { stage }]) => stage.level === level);
  for (const [bracket] of brackets)
    if (normalize(bracket, before, header.fresh)) scopes.invalidate();

  const analysis = scopes.takeForChange();
  const plans = new Map<Bracket, Plan>();
  for (const [bracket] of brackets) plans.set(bracket, planTemplate(bracket, analysis, plans));
  if (warn) for (const plan of plans.values()) findWarnings(plan, warn);
  const shared = new Dispatchers(header);
  const compiled = [...plans.values()].map((plan) => {
    const uses = findUses(plan, spliced);
    const data = encodeTemplate(plan, header.placeOf(plan.bracket), uses, options, observer);
    // A defined value may be a secret, which must leave a bundle when its bracket does.
    const dispatchers = withDefines.has(plan.bracket) ? new Dispatchers(header) : shared;
    const factories =
      options.backend === "eval"
        ? []
        : createFactories(plan, data, header, dispatchers, options.library?.suspends ?? true);
    return { plan, data, id: header.addTemplate(data, factories, options.backend) };
  });
  for (const { plan, id } of compiled.toReversed()) rewriteBracket(plan, id, header);
  return compiled.map(({ data }) => data);
}

/** A compiled bracket is ordinary code of the stage around it, so the last stage goes first. */
export function compileBrackets(checked: Checked, options: Options): TemplateData[] {
  const { brackets, escapes } = checked.scopes.analysis;
  const spliced = new Set(Array.from(escapes.keys(), ({ argument }) => unwrap(argument)));
  const levels = new Set([...brackets.values()].map(({ stage }) => stage.level));
  return [...levels]
    .sort((a, b) => b - a)
    .flatMap((level) => compileStage(level, checked, options, spliced));
}

export interface Compiled {
  /** The template of each bracket. */
  readonly templates: TemplateData[];
  readonly hasChanged: boolean;
}

/** Compiles the program in place. */
export function compileProgram(
  program: t.Program,
  source: Source,
  options: Options,
  checkSeparability: (program: t.Program, analysis: ScopeAnalysis, source: Source) => void,
): Compiled {
  const checked = checkProgram(program, source);
  const { analysis } = checked.scopes;
  if (options.separability === "strict") checkSeparability(program, analysis, source);

  const templates = compileBrackets(checked, options);
  // A dead branch may have taken the only bracket with it.
  const hasBrackets = checked.brackets.length > 0;
  if (hasBrackets) checked.removeImports();
  const [head, foot] =
    options.library && templates.length
      ? tablesLast(program, checked.header, source.code, options)
      : [checked.header.statements(), []];
  // Some nodes are in two places.
  if (hasBrackets) program.body = [...head, ...program.body].map(clone);

  const isMarked = markFunctions(program, head.length, source, options);
  program.body.push(...foot.map(clone));
  return { templates, hasChanged: isMarked || hasBrackets };
}
