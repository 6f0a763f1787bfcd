/** The templates of spliced arrays and records. */
import {
  AMBIGUOUS_START,
  ANONYMOUS,
  ASSIGNMENT,
  BLOCK,
  EXPRESSION,
  FLAT,
  INHERITS_TAIL,
  KEY,
  LEADING,
  PRIMARY,
  STATEMENTS,
  VALUE,
} from "./format.ts";
import { builtIn } from "./template.ts";

export const ARRAY = /*#__PURE__*/ builtIn(
  "array",
  { text: ["[", ", ", "]"], slots: [[EXPRESSION, 0, 0, ASSIGNMENT, 72]], precedence: PRIMARY },
  true,
);

export const RECORD = /*#__PURE__*/ builtIn(
  "record",
  {
    text: ["{\n", ",\n", "\n}"],
    slots: [[EXPRESSION, 0, 0, 0, 72]],
    precedence: PRIMARY,
    traits: AMBIGUOUS_START,
  },
  true,
);

export const PROPERTY = /*#__PURE__*/ builtIn("property", {
  text: ["", 0, ": ", 1, ""],
  slots: [
    [VALUE, 0, KEY],
    [EXPRESSION, 1, ANONYMOUS, ASSIGNMENT],
  ],
});

export const STATEMENT_LIST = /*#__PURE__*/ builtIn(
  "sequence",
  { text: ["", "\n", ""], slots: [[STATEMENTS, 0, FLAT | LEADING | INHERITS_TAIL]], traits: BLOCK },
  true,
);
