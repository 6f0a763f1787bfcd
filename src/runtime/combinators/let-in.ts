import type { Closure, Frame } from "../closures/frames.ts";
import { evaluate, peek, toClosure, type Leaf, type Operand } from "../closures/operands.ts";
import type { Suspending } from "../closures/suspension.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { settling } from "../floating/float.ts";
import { LET_TEMPORARY } from "../floating/settle.ts";
import {
  Context,
  Effect,
  encodeBinder,
  Precedence,
  SlotKind,
  Trait,
  type SlotFields,
} from "../format.ts";
import type { BuiltInKind, Fragment, Template } from "../model.ts";
import { open, toFragment } from "../quote.ts";
import type { BuiltInData } from "../template.ts";
import type { Block, Body, Code, RecordBody, Returned, Spliced, Statements } from "../types.ts";
import { asCode, complete, isStatements, variable } from "./parts.ts";

/** A run of `letIn`s, each directly in the one before, is one loop. Its values are listed last first. */
interface Run extends Closure {
  readonly inits?: (Closure | Leaf)[];
}

function link(
  _next: unknown,
  _host: unknown,
  init: Closure | Leaf,
  site: Closure | undefined,
  body: Operand,
): Run {
  if (site) {
    const inside = toClosure(body);
    return (frame) => {
      const inner: Frame = [frame, evaluate(init, frame)];
      site(inner);
      return inside(inner);
    };
  }
  if ((body as Run).inits?.push(init)) return body as Run;
  const inits = [init];
  const last = toClosure(body);
  const run: Closure = (frame) => {
    for (let index = inits.length; index--;) {
      const each = inits[index]!;
      frame = [frame, typeof each === "function" ? each(frame) : peek(each, frame)];
    }
    return last(frame);
  };
  return Object.assign(run, { inits });
}

function linkSuspending(
  _next: unknown,
  _host: unknown,
  init: Suspending,
  site: Closure | undefined,
  body: Suspending,
): Suspending {
  return function* (frame) {
    const inner: Frame = [frame, yield* init(frame)];
    site?.(inner);
    return yield* body(inner);
  };
}

const letTemplate = (
  kind: BuiltInKind,
  data: BuiltInData,
  ...rest: Partial<SlotFields>[]
): Template =>
  dualBuiltIn(
    kind,
    {
      ...data,
      slots: [
        { kind: SlotKind.EXPRESSION, precedence: Precedence.ASSIGNMENT, nesting: 55 },
        { kind: SlotKind.SITE, argument: 2, nesting: 55, level: 1 },
        ...rest,
      ],
      names: ["v"],
      locals: 1,
      binders: [encodeBinder({ firstSlot: 1, lastSlot: 2, level: 1, index: 1, site: 2 })],
    },
    [link, linkSuspending],
    true,
  );

const statementLet = (depth: number): Template =>
  letTemplate(
    "let",
    { text: ["let~ ", -1, " = ", 0, ";\n", 1, "", 2, "\n"], traits: Trait.BLOCK | Trait.DECLARES },
    {
      kind: SlotKind.STATEMENTS,
      argument: 1,
      context: Context.LEADING | Context.TAIL,
      nesting: depth,
      level: 1,
    },
  );

/** `v = init, body`, with `v` declared at the nearest site. */
const expressionLet = (depth: number, traits: Trait.Type = 0): Template =>
  settling(
    letTemplate(
      "let-expression",
      {
        text: ["", 3, " = ", 0, ", ", 1, "", 2, ""],
        traits: Trait.NEEDS_TEMPORARY | traits,
        precedence: Precedence.SEQUENCE,
      },
      {
        kind: SlotKind.EXPRESSION,
        argument: 1,
        precedence: Precedence.SEQUENCE,
        nesting: depth,
        level: 1,
      },
      { kind: SlotKind.TEMPORARY, argument: LET_TEMPORARY },
    ),
  );

const BODY_DEPTH = 35;
/** A `letIn` directly in another needs no braces, so a long run of them counts as less deep. */
const CHAIN_DEPTH = 14;

const LET = /*#__PURE__*/ statementLet(BODY_DEPTH);
const CHAINED_LET = /*#__PURE__*/ statementLet(CHAIN_DEPTH);
const LET_EXPRESSION = /*#__PURE__*/ expressionLet(BODY_DEPTH);
const CHAINED_LET_EXPRESSION = /*#__PURE__*/ expressionLet(CHAIN_DEPTH);
const SUSPENDING_LET = /*#__PURE__*/ expressionLet(BODY_DEPTH, Trait.SUSPENDS_IN_LET);
const CHAINED_SUSPENDING_LET = /*#__PURE__*/ expressionLet(CHAIN_DEPTH, Trait.SUSPENDS_IN_LET);

function templateAround(body: Fragment): Template {
  const { kind } = body.template;
  if (body.traits & Trait.BLOCK) return kind === "let" ? CHAINED_LET : LET;
  const isChained = kind === "let-expression";
  if (body.traits & Effect.SUSPENDS) return isChained ? CHAINED_SUSPENDING_LET : SUSPENDING_LET;
  return isChained ? CHAINED_LET_EXPRESSION : LET_EXPRESSION;
}

/** Makes a variable, before the code that it is bound in exists. */
export const openLet = (): Fragment => open(LET);

export function completeLet(owner: Fragment, init: unknown, body: unknown): Fragment {
  const plug = toFragment(body, isStatements(body) ? SlotKind.STATEMENTS : SlotKind.EXPRESSION, "");
  return complete(owner, templateAround(plug), [init, plug]);
}

/** Evaluates `init` once, into a variable that `body` can read and assign. */
export function letIn<T, U>(init: Code<T>, body: (variable: Code<T>) => Body<U>): Code<U>;
export function letIn<T, const B extends RecordBody>(
  init: Code<T>,
  body: (variable: Code<T>) => B,
): Code<Spliced<B>>;
export function letIn<T, R>(init: Code<T>, body: (variable: Code<T>) => Statements<R>): Block<R>;
export function letIn<T, S extends Statements>(
  init: Code<T>,
  body: (variable: Code<T>) => S,
): Block<Returned<S>>;
export function letIn<T>(init: Code<T>, body: (variable: Code<T>) => unknown): Code | Block {
  const owner = openLet();
  return asCode(completeLet(owner, init, body(variable(owner, 0))));
}
