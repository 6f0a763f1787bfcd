/** When reading a variable that may have no value is a mistake. */
import { keyIn } from "../../tree/instances.ts";
import { memoize } from "../../tree/memo.ts";
import { CallFlag, flagsOf, textOf, type Node } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import { holeOf, isSole, throughHoles, type Instance } from "../framework/program.ts";
import { ANY, Type, type Types } from "./estimates.ts";
import { constantOf, isEquality, VARYING } from "./guards.ts";

/**
 * What becomes of the value: `undefined` is fine to test, may be meant if passed on, and breaks a use.
 * In a template by itself, that can depend on a plug or on the container.
 */
export type Role = "tested" | "passed" | "used" | "unknown";

/** What the code as a whole says of a variable. */
export const Excuse = {
  /** Some branch asks whether it has a value. */
  OPTIONAL: 1,
  /** It is a `var` that is declared only where it is assigned, so it is `undefined` elsewhere by design. */
  HOISTED: 2,
  /** A closure assigns it, at a time that is not known. */
  SHARED: 4,
} as const;

export function isMistake(types: Types, role: Role, excuses: number): boolean {
  if (excuses & Excuse.SHARED) return false;
  if (types & Type.UNDECLARED) return true;
  if (!(types & Type.UNASSIGNED) || role === "tested") return false;
  if (role === "passed" && excuses & Excuse.OPTIONAL) return false;
  return !(excuses & Excuse.HOISTED && types & ANY);
}

const parentsIn = /*#__PURE__*/ memoize(({ root }: Description) => {
  const parents = new Map<Node, Node>();
  const nodes = [root];
  for (const parent of nodes) {
    for (const child of parent.children) {
      nodes.push(child);
      parents.set(child, parent);
    }
  }
  return parents;
});

const isPattern = ({ kind }: Node): boolean => kind === "array" || kind === "object";

/** Gives `undefined` if the value becomes that of `parent`. `key` is the variable that is read. */
function roleIn(parent: Node, at: Node, instance: Instance, key: number): Role | undefined {
  const { kind, children } = parent;
  const isFirst = at === children[0];
  switch (kind) {
    case "logical":
    case "conditional":
      return isFirst ? "tested" : undefined;
    case "sequence":
      return at === children.at(-1) ? undefined : "passed";
    case "if":
    case "for":
    case "while":
    case "do":
      return "tested";
    case "unary":
      return /^(!|typeof|void)$/.test(textOf(parent)) ? "tested" : "used";
    case "binary": {
      if (!isEquality(parent)) return "used";
      const other = throughHoles(children[Number(isFirst)]!, instance);
      if (isSole(instance) && /^(hole|value)$/.test(other[0].kind)) return "unknown";
      // `x !== previous` may be meant for the first time round, but `c === 35` hardly is.
      return (constantOf(other) ?? VARYING) === VARYING ? "tested" : "passed";
    }
    case "member":
    case "call":
      if (isFirst) return flagsOf(parent) & CallFlag.OPTIONAL ? "tested" : "used";
      return kind === "member" ? "used" : "passed";
    case "new":
    case "tagged":
      return isFirst ? "used" : "passed";
    case "assign": {
      if (!/^(&&|\|\||\?\?)?=$/.test(textOf(parent))) return "used";
      const [target, owner] = throughHoles(children[0]!, instance);
      // `x = a ? b : x` leaves x as it was.
      if (isFirst || (target.kind === "variable" && keyIn(owner, target) === key)) return "tested";
      return isPattern(target) ? "used" : "passed";
    }
    case "declarator":
      return isPattern(children[0]!) ? "used" : "passed";
    default:
      return /^(update|spread|template|each|class)$/.test(kind) ? "used" : "passed";
  }
}

export function roleOf(read: Node, instance: Instance): Role {
  const key = keyIn(instance, read);
  for (let at = read; ;) {
    const parent = parentsIn(instance.description).get(at);
    const role = parent && roleIn(parent, at, instance, key);
    if (role) return role;
    if (parent) at = parent;
    else if (!instance.parent) return isSole(instance) ? "unknown" : "passed";
    else [at, instance] = [holeOf(instance).node, instance.parent];
  }
}
