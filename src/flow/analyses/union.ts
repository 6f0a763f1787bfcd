/** Sets of numbers whose union costs nothing until someone lists the members. */
export type Union =
  | number
  /** The members of a summary, each plus `offset`. */
  | { readonly members: readonly number[]; readonly offset: number }
  | { readonly left: Union; readonly right: Union };

export const union = (left: Union | undefined, right: Union | undefined): Union | undefined =>
  left === undefined || left === right ? right : right === undefined ? left : { left, right };

/** In ascending order. */
export function membersOf(set: Union | undefined): number[] {
  if (typeof set !== "object") return set === undefined ? [] : [set];
  const members = new Set<number>();
  const parts = new Set<Union>([set]);
  for (const part of parts) {
    if (typeof part === "number") members.add(part);
    else if ("left" in part) parts.add(part.left).add(part.right);
    else for (const member of part.members) members.add(member < 0 ? member : member + part.offset);
  }
  return Array.from(members).sort((a, b) => a - b);
}

/** Adds `offset` to the members that are not negative. */
export function shifted(members: readonly number[], offset: number): Union {
  return members.length === 1 && members[0]! >= 0 ? members[0]! + offset : { members, offset };
}
