/** Both ends of a splice of class members; see `runtime/closures/donors.ts`. */
import * as t from "@babel/types";
import { call } from "../syntax/build.ts";
import { widen } from "../syntax/nodes.ts";
import type { Translation } from "./translation.ts";

/** The instance members and the static ones, each as the instance members of a donor. */
export function donorClasses({ body }: t.ClassExpression, { header }: Translation): t.Expression {
  const elements = body.body as (t.ClassMethod | t.ClassProperty)[];
  const donor = (isStatic: boolean): t.Expression => {
    const own = elements
      .filter((element) => element.static === isStatic)
      .map((element) => ({ ...element, static: false }));
    return t.classExpression(null, header.helper("Donor"), t.classBody(own));
  };
  return t.arrayExpression([donor(false), donor(true)]);
}

/**
 * Replaces the field that stands for the spliced members:
 *
 *     class A { static #add = addMembers(this, hole(f)); #added = A.#add(this); … }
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
    t.classPrivateProperty(
      name("add"),
      call(header.helper("addMembers"), t.thisExpression(), donors),
      null,
      true,
    ),
    t.classPrivateProperty(name("added"), call(addFields, t.thisExpression())),
  );
}
