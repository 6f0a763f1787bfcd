/** Lists of fields and methods, spliced into a class. */
import { Precedence, SlotKind } from "../format.ts";
import type { Fragment } from "../model.ts";
import { quote } from "../quote.ts";
import { builtIn } from "../template.ts";
import { contentOf, Part } from "./parts.ts";

const MEMBER_LIST = /*#__PURE__*/ builtIn(
  "members",
  { text: ["", "", ""], slots: [{ kind: SlotKind.EXPRESSION }], precedence: Precedence.PRIMARY },
  true,
);

export const members = (elements: Fragment): Part<Fragment> => new Part("members", elements);

export const memberList = (place: string, parts: unknown): Fragment =>
  quote(
    MEMBER_LIST,
    [parts].flat(Infinity).map((part) => contentOf(part, "members", place)),
  );
