/**
 * Compiles a bracket to native functions of its holes and an environment (Aktemur, section 5.5).
 *
 *     (x) => $(c) + 1   →   (next, host, site, c) => (f0) => (x) => { const f1 = [f0, x]; return c(f1) + 1; }
 *
 * `runtime/format/variant.ts` gives the calling convention.
 */
import * as t from "@babel/types";
import {
  Context,
  Effect,
  SlotKind,
  Trait,
  Variant,
  type TemplateData,
} from "../../runtime/format.ts";
import { decode } from "../../runtime/template.ts";
import type { ModuleHeader } from "../module-header.ts";
import { arrow, block, strictDirective } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Plan, Slot } from "../template/plan.ts";
import { canBeCase, Inputs, type Dispatchers } from "./dispatchers.ts";
import { donorClasses } from "./members.ts";
import { translate, translateStatements } from "./translate.ts";
import {
  contextOf,
  frameVariable,
  inputOf,
  nextSignal,
  parameterOf,
  signalsOf,
  type Translation,
} from "./translation.ts";
import { accessor } from "./variables.ts";

/** Translates one piece of a template, and gives what runs it. */
type Emit = (translatePiece: (translation: Translation) => Node) => t.Expression;

/** A function of the environment. */
function closure(body: Node, translation: Translation): t.Expression {
  const parameters = [frameVariable(0, translation)];
  if (body.type === "BlockStatement" && body.body.at(-1)?.type !== "ReturnStatement")
    body.body.push(t.returnStatement(nextSignal(translation)));
  if (!translation.suspends) return arrow(parameters, body);
  return t.functionExpression(
    null,
    parameters,
    body.type === "BlockStatement" ? body : block([t.returnStatement(body as t.Expression)]),
    true,
  );
}

/** The holes at the top of a block are listed beside its code, for the linker to run in one loop. */
function blockSteps(body: t.BlockStatement, translation: Translation, emit: Emit): t.Expression {
  const steps: t.Expression[] = [];
  let run: t.Statement[] = [];

  function endRun(): void {
    steps.push(emit((inPiece) => block(translateStatements(body, run, inPiece))));
    run = [];
  }

  for (const statement of body.body) {
    const slot = translation.plan.slotAt.get(statement);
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

function factoryOf(result: t.Expression, translation: Translation): t.Expression {
  const { plan, header, constants } = translation;
  const inputs = plan.slots.map((slot) => parameterOf(slot, translation));
  const signals = plan.binders
    .filter(({ kind }) => kind === "label")
    .flatMap((label) => signalsOf(label, translation));
  const body = t.blockStatement(
    [
      ...(constants.size ? [t.variableDeclaration("const", [...constants.values()])] : []),
      t.returnStatement(result),
    ],
    header.isEsModule ? [] : [strictDirective()],
  );
  return arrow(
    [header.fresh("next"), header.fresh("host"), ...inputs, ...signals],
    header.isEsModule && !constants.size ? result : body,
  );
}

function createFactory(translation: Translation, emit: Emit): t.Expression {
  const { body, isMembers } = translation.plan.bracket;
  if (body.type === "BlockStatement")
    return factoryOf(blockSteps(body, translation, emit), translation);
  const result = emit((inPiece) => {
    const code = translate(body, inPiece);
    return isMembers ? donorClasses(code as t.ClassExpression, inPiece) : code;
  });
  return factoryOf(result, translation);
}

/** What may well be one of many in a list. Elsewhere closures are faster, since V8 inlines them. */
const LISTED = /^(BlockStatement|(Call|OptionalCall|Assignment|Update)Expression)$/;

/** The variant that returns instructions, if any piece of the template can be one. */
function instructionFactory(
  translation: Translation,
  dispatchers: Dispatchers,
): t.Expression | undefined {
  if (!LISTED.test(translation.plan.bracket.body.type)) return undefined;
  let hasInstruction = false;
  const factory = createFactory(translation, (translatePiece) => {
    const inputs = new Inputs(translation.header);
    const code = translatePiece({ ...translation, inputs }) as t.BlockStatement | t.Expression;
    if (!canBeCase(code)) return closure(translatePiece(translation), translation);
    hasInstruction = true;
    return dispatchers.add(code, inputs);
  });
  return hasInstruction ? factory : undefined;
}

/** The variants that the linker could ask for, at their indexes. */
export function createFactories(
  plan: Plan,
  data: TemplateData,
  header: ModuleHeader,
  dispatchers: Dispatchers,
  plugsSuspend: boolean,
): (t.Expression | null)[] {
  const { traits, slots, inputs } = decode(data);
  if (traits & Trait.TRIVIAL) return [];
  const mustSuspend = (traits & Effect.SUSPENDS) !== 0;
  const canSuspend =
    (traits & Effect.ANY) !== 0 ||
    inputs.some(({ kind, context }) => kind !== SlotKind.VALUE && !(context & Context.BOUNDARY));
  const factories: (t.Expression | undefined)[] = [];
  const firstUses = new Map<number, Slot>();
  for (const slot of plan.slots)
    if (slot.kind === SlotKind.VALUE && !firstUses.has(slot.argument))
      firstUses.set(slot.argument, slot);
  const start = (suspends: boolean): Translation => ({
    plan,
    slots,
    firstUses,
    header,
    suspends,
    unbuilt: [],
    constants: new Map(),
  });

  function addVariant(variant: Variant.Type): void {
    const suspends = variant === Variant.SUSPENDING;
    const whole = start(suspends);
    factories[variant] = createFactory(whole, (translatePiece) =>
      closure(translatePiece(whole), whole),
    );
    if (!(traits & Trait.ASSIGNABLE)) return;
    const asPlace = start(suspends);
    const place = plan.bracket.body as t.MemberExpression | t.Identifier;
    factories[variant + Variant.AS_PLACE] = factoryOf(placeClosures(place, asPlace), asPlace);
  }

  if (!mustSuspend) {
    addVariant(Variant.PLAIN);
    factories[Variant.INSTRUCTIONS] = instructionFactory(start(false), dispatchers);
  }
  if (mustSuspend || (canSuspend && plugsSuspend)) addVariant(Variant.SUSPENDING);
  return Array.from(
    factories.slice(0, factories.findLastIndex(Boolean) + 1),
    (factory) => factory ?? null,
  );
}
