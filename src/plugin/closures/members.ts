/** Both ends of a splice of class members; see `runtime/closures/donors.ts`. */
import * as t from "@babel/types";
import { arrow, block, call } from "../syntax/build.ts";
import { widen } from "../syntax/nodes.ts";
import type { Translation } from "./translation.ts";

type Element = t.ClassMethod | t.ClassProperty;

/** The instance members and the static ones, each as the instance members of a donor. */
function donorPair(elements: Element[], { header }: Translation): t.Expression {
  const donor = (isStatic: boolean): t.Expression => {
    const own = elements
      .filter((element) => element.static === isStatic)
      .map((element) => ({ ...element, static: false }));
    return t.classExpression(null, header.helper("Donor"), t.classBody(own));
  };
  return t.arrayExpression([donor(false), donor(true)]);
}

export function donorClasses({ body }: t.ClassExpression, translation: Translation): t.Expression {
  const { header } = translation;
  const elements = body.body as Element[];
  const computed = elements.filter((element) => element.computed);
  const isReordered = computed.some(
    (element, at) => element.static && computed[at + 1]?.static === false,
  );
  if (!isReordered) return donorPair(elements, translation);

  // The keys are evaluated first, in the order in which they were written.
  const keyOf = (element: Element): t.Identifier => header.fresh(`key${computed.indexOf(element)}`);
  const withKeys = elements.map((element) =>
    element.computed ? { ...element, key: keyOf(element) } : element,
  );
  return call(
    arrow(computed.map(keyOf), donorPair(withKeys, translation)),
    ...computed.map(({ key }) => call(header.helper("toKey"), key)),
  );
}

/**
 * Replaces the field that stands for the spliced members:
 *
 *     class A { static [announceMembers(hole(f))]() {} static #add = addMembers(this); #added = A.#add(this); … }
 */
export function receiveMembers(original: t.Class, copy: t.Class, { header }: Translation): void {
  const [first] = original.body.body;
  const key = first?.type === "ClassProperty" ? widen(first.key) : undefined;
  if (key?.type !== "Escape" || !key.isMembers) return;
  const name = (hint: string): t.PrivateName => t.privateName(header.fresh(hint));
  const donors = (copy.body.body[0] as t.ClassProperty).key;
  const addFields = t.memberExpression(t.identifier(original.id!.name), name("add"));
  copy.body.body.splice(
    0,
    1,
    t.classMethod(
      "method",
      call(header.helper("announceMembers"), donors),
      [],
      block([]),
      true,
      true,
    ),
    t.classPrivateProperty(
      name("add"),
      call(header.helper("addMembers"), t.thisExpression()),
      null,
      true,
    ),
    t.classPrivateProperty(name("added"), call(addFields, t.thisExpression())),
  );
}
