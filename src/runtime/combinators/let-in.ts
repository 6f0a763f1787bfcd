import type { Closure } from "../closures/frames.ts";
import type { Suspending } from "../closures/suspension.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { afterSite } from "../floating/definitions.ts";
import { settling } from "../floating/float.ts";
import { LET_TEMPORARY } from "../floating/settle.ts";
import {
  ASSIGNMENT,
  BLOCK,
  DECLARES,
  EXPRESSION,
  LEADING,
  MUTABLE,
  SEQUENCE,
  SITE,
  STATEMENTS,
  TAIL,
  type SlotData,
} from "../format.ts";
import { open } from "../quote.ts";
import {
  NEEDS_TEMPORARY,
  TEMPORARY,
  type BuiltInData,
  type BuiltInKind,
  type Template,
} from "../template.ts";
import type { Block, Code, Statements } from "../types.ts";
import { asCode, complete, isStatements, variable } from "./parts.ts";

function link(
  _next: unknown,
  _host: unknown,
  init: Closure,
  site: Closure | undefined,
  body: Closure,
): Closure {
  const inside = afterSite(site, body);
  return (frame) => inside([frame, init(frame)]);
}

function linkSuspending(
  _next: unknown,
  _host: unknown,
  init: Suspending,
  site: Closure | undefined,
  body: Suspending,
): Suspending {
  const inside = afterSite(site, body) as Suspending;
  return function* (frame) {
    return yield* inside([frame, yield* init(frame)]);
  };
}

const letTemplate = (kind: BuiltInKind, data: BuiltInData, ...rest: SlotData[]): Template =>
  dualBuiltIn(
    kind,
    {
      ...data,
      slots: [[EXPRESSION, 0, 0, ASSIGNMENT, 55], [SITE, 2, 0, 0, 55, 0, 1], ...rest],
      names: ["v"],
      binders: [[0, 1, 2, MUTABLE, 1, 1, 2]],
    },
    [link, linkSuspending],
  );

const LET = /*#__PURE__*/ letTemplate(
  "let",
  { text: ["let~ ", -1, " = ", 0, ";\n", 1, "", 2, "\n"], traits: BLOCK | DECLARES },
  [STATEMENTS, 1, LEADING | TAIL, 0, 35, 0, 1],
);

/** `v = init, body`, with `v` declared at the nearest site. */
const LET_EXPRESSION = /*#__PURE__*/ settling(
  /*#__PURE__*/ letTemplate(
    "let-expression",
    { text: ["", 3, " = ", 0, ", ", 1, "", 2, ""], traits: NEEDS_TEMPORARY, precedence: SEQUENCE },
    [EXPRESSION, 1, 0, SEQUENCE, 35, 0, 1],
    [TEMPORARY, LET_TEMPORARY],
  ),
);

/** Evaluates `init` once, into a variable that `body` can read and assign. It adds no function. */
export function letIn<T, U>(init: Code<T>, body: (variable: Code<T>) => Code<U>): Code<U>;
export function letIn<T, R>(init: Code<T>, body: (variable: Code<T>) => Statements<R>): Block<R>;
export function letIn<T>(init: Code<T>, body: (variable: Code<T>) => unknown): Code | Block {
  const owner = open(LET);
  const plug = body(variable(owner, 0));
  return asCode(complete(owner, isStatements(plug) ? LET : LET_EXPRESSION, [init, plug]));
}
