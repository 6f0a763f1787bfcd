import { NEXT, type Closure } from "../closures/frames.ts";
import { evaluate, toClosure, type Operand } from "../closures/operands.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { afterSite } from "../floating/definitions.ts";
import { Context, Effect, encodeBinder, Precedence, Shape, SlotKind, Trait } from "../format.ts";
import { tooLarge } from "../limits.ts";
import type { Template } from "../model.ts";
import { open } from "../quote.ts";
import type { Body, Code, RecordBody, Returned, Spliced, Statements } from "../types.ts";
import { asCode, complete, isStatements, variable } from "./parts.ts";

/** A call passes its arguments on the stack. */
const MAX_ARITY = 10_000;
const CACHED_ARITIES = 32;
const FUNCTION_DEPTH = 128;

function linkFunction(arity: number, body: Closure): Closure {
  if (arity === 0) return (frame) => () => body([frame]);
  if (arity === 1) return (frame) => (a: unknown) => body([frame, a]);
  if (arity === 2) return (frame) => (a: unknown, b: unknown) => body([frame, a, b]);
  if (arity === 3) return (frame) => (a: unknown, b: unknown, c: unknown) => body([frame, a, b, c]);
  return (frame) =>
    Object.defineProperty((...args: unknown[]) => body([frame, ...args]), "length", {
      value: arity,
    });
}

function createTemplate(arity: number, hasBlock: boolean): Template {
  const names = Array.from({ length: arity }, (_, index) => `p${index}`);
  const parameters = names.flatMap((_, index) => [index ? ", " : "(", ~index]);
  const head = arity ? ") => " : "() => ";
  const inside = { nesting: FUNCTION_DEPTH, level: 1, site: 1, functions: 1 };
  const site = { ...inside, kind: SlotKind.SITE, argument: 1 };
  const context = Context.BOUNDARY | Context.LEADING;

  function link(_next: unknown, _host: unknown, site: Closure | undefined, body: Operand): Closure {
    const whole = site ? afterSite(site, toClosure(body)) : body;
    if (!hasBlock) return linkFunction(arity, toClosure(whole));
    return linkFunction(arity, (frame) => {
      const result = evaluate(whole, frame);
      return result === NEXT ? undefined : result;
    });
  }

  return dualBuiltIn(
    "lambda",
    {
      text: hasBlock
        ? [...parameters, head + "{\n", 0, "", 1, "\n}"]
        : [...parameters, head, 0, "", 1, "", 2, ""],
      slots: hasBlock
        ? [
            site,
            {
              ...inside,
              kind: SlotKind.STATEMENTS,
              context: context | Effect.RETURNS | Context.TAIL,
            },
          ]
        : [
            { ...site, context: Context.CONCISE },
            { ...inside, kind: SlotKind.EXPRESSION, context, precedence: Precedence.ASSIGNMENT },
            { kind: SlotKind.SITE_END, argument: 2 },
          ],
      names,
      binders: names.map((_, name) =>
        encodeBinder({ name, lastSlot: 1, level: 1, index: name + 1, site: 1 }),
      ),
      traits: Trait.FUNCTION | Shape.ANONYMOUS,
      precedence: Precedence.ASSIGNMENT,
    },
    [link],
    true,
  );
}

const templates: Template[] = [];

function lambdaTemplate(arity: number, hasBlock: boolean): Template {
  if (arity > CACHED_ARITIES) return createTemplate(arity, hasBlock);
  return (templates[2 * arity + Number(hasBlock)] ??= createTemplate(arity, hasBlock));
}

type Repeat<T, N, Found extends T[] = []> = Found["length"] extends N
  ? Found
  : Found["length"] extends 32
    ? T[]
    : Repeat<T, N, [...Found, T]>;

/** As many as the arity, where that is a small literal. */
type ParameterCodes<P, N extends number> = number extends N
  ? Code<P>[]
  : N extends unknown
    ? Repeat<Code<P>, N>
    : never;

/** A function whose number of parameters is computed. */
export function lambda<P, R, N extends number = number>(
  arity: N,
  body: (parameters: ParameterCodes<P, N>) => Body<R>,
): Code<(...args: P[]) => R>;
export function lambda<P, const B extends RecordBody, N extends number = number>(
  arity: N,
  body: (parameters: ParameterCodes<P, N>) => B,
): Code<(...args: P[]) => Spliced<B>>;
export function lambda<P, R, N extends number = number>(
  arity: N,
  body: (parameters: ParameterCodes<P, N>) => Statements<R>,
): Code<(...args: P[]) => R>;
export function lambda<P, S extends Statements, N extends number = number>(
  arity: N,
  body: (parameters: ParameterCodes<P, N>) => S,
): Code<(...args: P[]) => Returned<S>>;
export function lambda<P>(arity: number, body: (parameters: Code<P>[]) => unknown): Code {
  if (!Number.isInteger(arity) || arity < 0)
    throw new TypeError(`The arity must be a whole number, not ${String(arity)}`);
  if (arity > MAX_ARITY) throw tooLarge("");
  const owner = open(lambdaTemplate(arity, false));
  const plug = body(Array.from({ length: arity }, (_, index) => variable<P>(owner, index)));
  return asCode(complete(owner, lambdaTemplate(arity, isStatements(plug)), [plug]));
}
