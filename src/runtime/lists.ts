/** The templates of spliced arrays and records. */
import { Context, Precedence, Shape, SlotKind, Trait } from "./format.ts";
import { builtIn } from "./template.ts";

export const ARRAY = /*#__PURE__*/ builtIn(
  "array",
  {
    text: ["[", ", ", "]"],
    slots: [{ kind: SlotKind.EXPRESSION, precedence: Precedence.ASSIGNMENT, nesting: 72 }],
    precedence: Precedence.PRIMARY,
  },
  true,
);

export const RECORD = /*#__PURE__*/ builtIn(
  "record",
  {
    text: ["{\n", ",\n", "\n}"],
    slots: [{ kind: SlotKind.EXPRESSION, nesting: 72 }],
    precedence: Precedence.PRIMARY,
    traits: Trait.AMBIGUOUS_START,
  },
  true,
);

export const PROPERTY = /*#__PURE__*/ builtIn("property", {
  text: ["", 0, ": ", 1, ""],
  slots: [
    { kind: SlotKind.VALUE, context: Context.KEY },
    {
      kind: SlotKind.EXPRESSION,
      argument: 1,
      context: Shape.ANONYMOUS,
      precedence: Precedence.ASSIGNMENT,
    },
  ],
});

export const STATEMENT_LIST = /*#__PURE__*/ builtIn(
  "sequence",
  {
    text: ["", "\n", ""],
    slots: [
      {
        kind: SlotKind.STATEMENTS,
        context: Context.FLAT | Context.LEADING | Context.INHERITS_TAIL,
      },
    ],
    traits: Trait.BLOCK,
  },
  true,
);
