/** The fragments that declare, define and name the runtime's own variables. */
import { NEXT, outward, readElement, type Closure } from "../closures/frames.ts";
import type { TemporaryInput } from "../closures/link.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { Context, Precedence, SlotKind, Trait } from "../format.ts";
import { STATEMENT_LIST } from "../lists.ts";
import type { Fragment, Temporary } from "../model.ts";
import { builtIn } from "../template.ts";

export const temporary = (hint: string, owner?: Fragment, level = 0, index = 0): Temporary => ({
  hint,
  owner,
  level,
  index,
  value: undefined,
});

function linkRead(_next: unknown, _host: unknown, [variable, distance]: TemporaryInput): Closure {
  return variable.owner ? readElement(distance, variable.index) : () => variable.value;
}

/** On eval the declaration names the function. A class may have a `name` of its own. */
const withName = (created: unknown, name: string): unknown =>
  Object.getOwnPropertyDescriptor(created, "name")?.value === ""
    ? Object.defineProperty(created, "name", { value: name })
    : created;

function linkDefinition(
  _next: unknown,
  _host: unknown,
  [variable, distance]: TemporaryInput,
  init: Closure,
): Closure {
  const find = outward(distance);
  const value: Closure = variable.namesFunction
    ? (frame) => withName(init(frame), variable.hint)
    : init;
  return (frame) => {
    if (variable.owner) find(frame)[variable.index] = value(frame);
    else variable.value = value(frame);
    return NEXT;
  };
}

export function afterSite(site: Closure | undefined, body: Closure): Closure {
  return site ? (frame) => (site(frame), body(frame)) : body;
}

function linkScope(
  _next: unknown,
  _host: unknown,
  site: Closure | undefined,
  body: Closure,
): Closure {
  const inside = afterSite(site, body);
  return (frame) => inside([frame]);
}

export const READ = /*#__PURE__*/ dualBuiltIn(
  "temporary",
  { text: ["", 0, ""], slots: [{ kind: SlotKind.TEMPORARY }], precedence: Precedence.PRIMARY },
  [linkRead],
);

export const DECLARE = /*#__PURE__*/ dualBuiltIn("define", {
  text: ["let~ ", 0, ";\n"],
  slots: [{ kind: SlotKind.TEMPORARY }],
  traits: Trait.BLOCK,
});

const definition = (before: string, after: string) =>
  dualBuiltIn(
    "define",
    {
      text: [before, 0, " = ", 1, after],
      slots: [
        { kind: SlotKind.TEMPORARY },
        { kind: SlotKind.EXPRESSION, argument: 1, precedence: Precedence.ASSIGNMENT, nesting: 20 },
      ],
      traits: Trait.BLOCK,
    },
    [linkDefinition],
  );

export const DEFINE = /*#__PURE__*/ definition("const~ ", ";\n");

/** The same inside a comma expression, for a temporary that is declared further out. */
export const ASSIGN = /*#__PURE__*/ definition("", ",\n");

/** An expression with definitions of its own, where no statement can hold them. */
export const SCOPE = /*#__PURE__*/ dualBuiltIn(
  "scope",
  {
    text: ["(function () {\n", 0, "return~ ", 1, ";\n})()"],
    slots: [
      { kind: SlotKind.SITE, argument: 1, nesting: 235, level: 1, site: 1, functions: 1 },
      { kind: SlotKind.EXPRESSION, nesting: 235, level: 1, site: 1, functions: 1 },
    ],
    precedence: Precedence.CALL,
  },
  [linkScope],
);

const program = (kind: SlotKind.Type, context: Context.Type, traits: Trait.Type) =>
  dualBuiltIn(
    "program",
    {
      text: ["", 0, "", 1, ""],
      slots: [
        { kind: SlotKind.SITE, argument: 1, site: 1 },
        { kind, context: Context.RESULT | context, site: 1 },
      ],
      traits,
    },
    [
      (_next: unknown, _host: unknown, site: Closure | undefined, body: Closure) =>
        afterSite(site, body),
    ],
  );

/** The outermost site, around an expression or a block. */
export const EXPRESSION_PROGRAM = /*#__PURE__*/ program(SlotKind.EXPRESSION, 0, 0);
export const BLOCK_PROGRAM = /*#__PURE__*/ program(
  SlotKind.STATEMENTS,
  Context.LEADING | Context.TAIL,
  Trait.BLOCK,
);

const bodyPart = (text: string[]) =>
  builtIn("sequence", { text, slots: STATEMENT_LIST.slots, traits: Trait.BLOCK }, true);

/** What turns an arrow's expression body into a block, so that it can have definitions. */
export const BODY_START = /*#__PURE__*/ bodyPart(["{\n", "\n", "\nreturn~ "]);
export const BODY_END = /*#__PURE__*/ bodyPart([";", "", "\n}"]);
