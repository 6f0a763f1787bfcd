/**
 * Compiles a bracket to native functions of its holes and an environment (Aktemur, section 5.5).
 *
 *     (x) => $(c) + 1   →   (next, host, site, c) => (f0) => (x) => { const f1 = [f0, x]; return c(f1) + 1; }
 *
 * `runtime/format/variant.ts` gives the calling convention.
 */
import * as t from "@babel/types";
import { Context, Effect, SlotKind, Trait, type TemplateData } from "../../runtime/format.ts";
import { decode } from "../../runtime/template.ts";
import type { ModuleHeader } from "../module-header.ts";
import { arrow, block } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Plan } from "../template/plan.ts";
import { donorClasses } from "./members.ts";
import { translate, translateStatements } from "./translate.ts";
import { contextOf, frameVariable, inputOf, signalsOf, type Translation } from "./translation.ts";
import { accessor } from "./variables.ts";

/** A function of the environment. */
function closure(body: Node, translation: Translation): t.Expression {
  const parameters = [frameVariable(0, translation)];
  if (!translation.suspends) return arrow(parameters, body);
  return t.functionExpression(
    null,
    parameters,
    body.type === "BlockStatement" ? body : block([t.returnStatement(body as t.Expression)]),
    true,
  );
}

/** The holes at the top of a block are listed beside its code, for the linker to run in one loop. */
function blockClosures(body: t.BlockStatement, translation: Translation): t.Expression {
  const { plan, header } = translation;
  const steps: t.Expression[] = [];
  let run: t.Statement[] = [];

  function endRun(): void {
    const statements = translateStatements(body, run, translation);
    if (statements.at(-1)?.type !== "ReturnStatement")
      statements.push(t.returnStatement(header.fresh("next")));
    steps.push(closure(block(statements), translation));
    run = [];
  }

  for (const statement of body.body) {
    const slot = plan.slotAt.get(statement);
    if (slot?.kind === SlotKind.STATEMENTS && contextOf(slot, translation) & Context.FLAT) {
      if (run.length) endRun();
      steps.push(inputOf(slot, translation));
    } else run.push(statement);
  }
  if (run.length || !steps.length) endRun();
  return steps.length > 1 ? t.arrayExpression(steps) : steps[0]!;
}

function placeClosures(
  place: t.MemberExpression | t.Identifier,
  translation: Translation,
): t.Expression {
  const parts =
    place.type === "Identifier"
      ? [accessor(place.name, false, translation), t.stringLiteral("value")]
      : [
          translate(place.object, translation),
          place.computed
            ? translate(place.property, translation)
            : t.stringLiteral((place.property as t.Identifier).name),
        ];
  return t.arrayExpression(parts.map((part) => closure(part, translation)));
}

function createFactory(translation: Translation, asPlace: boolean): t.Expression {
  const { plan, header } = translation;
  const { body } = plan.bracket;
  let result: t.Expression;
  if (body.type === "BlockStatement") result = blockClosures(body, translation);
  else if (plan.bracket.isMembers)
    result = closure(
      donorClasses(translate(body, translation) as t.ClassExpression, translation),
      translation,
    );
  else if (asPlace) result = placeClosures(body as t.MemberExpression | t.Identifier, translation);
  else result = closure(translate(body, translation), translation);

  const inputs = plan.slots.map((slot) => inputOf(slot, translation));
  const signals = plan.binders
    .filter(({ kind }) => kind === "label")
    .flatMap((label) => signalsOf(label, translation));
  const strictBody = t.blockStatement(
    [t.returnStatement(result)],
    [t.directive(t.directiveLiteral("use strict"))],
  );
  return arrow(
    [header.fresh("next"), header.fresh("host"), ...inputs, ...signals],
    header.isEsModule ? result : strictBody,
  );
}

/** The variants that the linker could ask for, at their indexes. */
export function createFactories(
  plan: Plan,
  data: TemplateData,
  header: ModuleHeader,
): (t.Expression | null)[] {
  const { traits, slots, inputs } = decode(data);
  if (traits & Trait.TRIVIAL) return [];
  const mustSuspend = (traits & Effect.SUSPENDS) !== 0;
  const canSuspend =
    (traits & Effect.ANY) !== 0 ||
    inputs.some(({ kind, context }) => kind !== SlotKind.VALUE && !(context & Context.BOUNDARY));

  const factories = (traits & Trait.ASSIGNABLE ? [false, true] : [false]).flatMap((asPlace) =>
    [false, true].map((suspends) =>
      (suspends ? canSuspend : !mustSuspend)
        ? createFactory({ plan, slots, header, suspends }, asPlace)
        : null,
    ),
  );
  return factories.slice(0, factories.findLastIndex(Boolean) + 1);
}
