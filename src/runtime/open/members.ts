/** Lists of fields and methods, spliced into a class. */
import { EXPRESSION, PRIMARY } from "../format.ts";
import type { Fragment } from "../fragment.ts";
import { quote } from "../quote.ts";
import { builtIn } from "../template.ts";
import { contentOf, Part } from "./parts.ts";

const MEMBER_LIST = /*#__PURE__*/ builtIn(
  "members",
  { text: ["", "", ""], slots: [[EXPRESSION]], precedence: PRIMARY },
  true,
);

export const members = (elements: Fragment): Part<Fragment> => new Part("members", elements);

export const memberList = (place: string, parts: unknown): Fragment =>
  quote(
    MEMBER_LIST,
    [parts].flat(Infinity).map((part) => contentOf(part, "members", place)),
  );
