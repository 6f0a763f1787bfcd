/**
 * Builds expressions from the statements that compute their parts, without changing the order of effects.
 *
 *     a = data.x; b = a + 1; f(b);       →   f(data.x + 1);
 *     if (a) x = b; else x = a;          →   x = a && b;
 */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import {
  CallFlag,
  indexOf,
  literal,
  node,
  parent,
  type Kind,
  type Node,
} from "../../tree/nodes.ts";
import { isString } from "../../tree/traits.ts";
import { Impact, type Names } from "../residual/code.ts";
import { negate } from "./jumps.ts";
import { forEachBlock, forEachNode, forEachSet, sizeOf, type Counts } from "./tree.ts";

/** How many statements a result may be moved past, and how many nodes an expression may have. */
const MAX_DISTANCE = 6;
const MAX_SIZE = 48;

/** V8 makes a deeper literal of constants by a slow call, and cannot then do without it. */
const MAX_LITERAL_DEPTH = 3;

function depthOf({ kind, children }: Node): number {
  if (!/^(array|object|property)$/.test(kind)) return 0;
  return (
    children.reduce((most, child) => Math.max(most, depthOf(child)), 0) +
    Number(kind !== "property")
  );
}

const isSimple = ({ kind }: Node): boolean => kind === "declarator" || kind === "expression";

const impactOf = ({ detail }: Node): number => detail as number;

/** How many of the first children are always evaluated, where that is not all of them. */
const STRICT: Partial<Record<Kind, number>> = {
  if: 1,
  logical: 1,
  conditional: 1,
  function: 0,
  list: 0,
  update: 0,
  labeled: 0,
  try: 0,
  for: 0,
  break: 0,
  continue: 0,
};

const PASSIVE = /*#__PURE__*/ new Set(
  "literal key none reference text array object property function".split(" "),
);

/** Whether evaluating it, once its operands are known, has no effect and sees none. */
function isPassive(at: Node, holder: Node): boolean {
  const { kind } = at;
  if (kind === "global") return isStandard(at);
  if (kind !== "member") return PASSIVE.has(kind);
  // The target of a store or of `delete` is not read, and the built-ins do not change.
  const isTarget =
    (holder.kind === "assign" || holder.kind === "delete") && holder.children[0] === at;
  return isTarget || isStandard(at);
}

const isStandard = ({ kind, detail, children }: Node): boolean =>
  kind === "member"
    ? children[1]!.kind === "literal" && isStandard(children[0]!)
    : kind === "global" && STANDARD_GLOBALS.has(detail as string);

const isBoolean = (at: Node): boolean =>
  at.kind === "logical"
    ? at.children.every(isBoolean)
    : (at.kind === "unary" && at.detail === "!") ||
      (at.kind === "binary" && /^([=!]==?|[<>]=?|in.*)$/.test(at.detail as string)) ||
      typeof at.detail === "boolean" ||
      (at.kind === "call" &&
        isStandard(at.children[0]!) &&
        at.children[0]!.children[1]?.detail === "isArray");

/** `!(a === b)` is `a !== b`, and `!!` changes no boolean. */
export function withoutDoubleNot(at: Node): Node {
  const opposite = at.kind === "unary" && at.detail === "!" && negate(at.children[0]!);
  return opposite && isBoolean(opposite) ? opposite : at;
}

/** Where only its truth counts, `!!x` is `x`. */
function asTest(at: Node): Node {
  if (at.kind === "logical" && at.detail !== "??")
    return node(at.kind, at.detail, at.children.map(asTest));
  if (at.kind !== "unary" || at.detail !== "!") return at;
  return negate(asTest(at.children[0]!));
}

/** `text + "a" + "b"` is `text + "ab"`. */
function joinTexts(at: Node): void {
  const [left, right] = at.children as [Node, Node];
  const isSum = ({ kind, detail }: Node): boolean => kind === "binary" && detail === "+";
  if (!isSum(at) || !isSum(left) || right.kind !== "literal" || !isString(left.children[1]!))
    return;
  at.children = [left.children[0]!, literal(`${left.children[1]!.detail}${right.detail}`)];
}

const isTested = ({ kind, detail }: Node, position: number): boolean =>
  (kind === "unary" && detail === "!") || (kind === "conditional" && !position);

function choice(test: Node, yes: Node, no: Node): Node {
  if (test.kind === "unary" && test.detail === "!") return choice(test.children[0]!, no, yes);
  const logical = (operator: string, left: Node, right: Node): Node =>
    node("logical", operator, [left, right]);
  const asBoolean = (at: Node): Node =>
    isBoolean(at) ? at : node("unary", "!", [node("unary", "!", [asTest(at)])]);
  const opposite = (): Node => asBoolean(negate(test));
  if (test === no || test === yes)
    return test === no ? logical("&&", test, yes) : logical("||", test, no);
  if (typeof yes.detail === "boolean" && no.detail === !yes.detail)
    return yes.detail ? asBoolean(test) : opposite();
  if (typeof yes.detail === "boolean")
    return yes.detail ? logical("||", asBoolean(test), no) : logical("&&", opposite(), no);
  if (typeof no.detail === "boolean")
    return no.detail ? logical("||", opposite(), yes) : logical("&&", asBoolean(test), yes);
  return parent("conditional", asTest(test), yes, no);
}

/** `Reflect.apply(object.method, object, [x])` is `object.method(x)`. */
function toMethodCall(at: Node, counts: Counts): Node {
  const [callee, method, receiver, args] = at.children as [Node, Node, Node, Node];
  const isApply =
    at.kind === "call" &&
    callee.children[0]?.detail === "Reflect" &&
    callee.children[0].kind === "global" &&
    callee.children[1]!.detail === "apply";
  if (
    !isApply ||
    method?.kind !== "member" ||
    method.children[0] !== receiver ||
    args?.kind !== "array" ||
    args.children.some(({ kind }) => kind === "none")
  )
    return at;
  if (receiver.kind === "variable") counts.reads[indexOf(receiver)]!--;
  return node("call", CallFlag.ON_RECEIVER, [method, ...args.children]);
}

export function buildExpressions(root: Node, names: Names, counts: Counts): void {
  const { reads, sets } = counts;

  function findDefinition(done: readonly Node[], variable: Node, isGuarded: boolean): number {
    const index = indexOf(variable);
    if (reads[index] !== 1 || sets[index] !== 1) return -1;
    for (
      let at = done.length - 1;
      at >= Math.max(done.length - MAX_DISTANCE, 0) && isSimple(done[at]!);
      at--
    ) {
      const definition = done[at]!;
      if (definition.kind !== "declarator" || definition.children[0] !== variable) continue;
      const value = definition.children[1]!;
      const isOrdered = impactOf(definition) > Impact.PURE;
      const canPass = (other: Node): boolean => {
        let isSafe = !(isOrdered && impactOf(other) > Impact.PURE);
        forEachSet(other, (target) => {
          // A handler may read the variable, and must find it as it was when the operation threw.
          if (isGuarded && isOrdered) isSafe &&= sets[indexOf(target)] === 1;
          forEachNode(value, (part) => (isSafe &&= part !== target));
        });
        return isSafe;
      };
      return done.slice(at + 1).every(canPass) ? at : -1;
    }
    return -1;
  }

  /** The variables that the statement reads before it does anything that keeps its order, as places. */
  function openOperands(statement: Node): [holder: Node, index: number][] {
    const places: [Node, number][] = [];
    function visit(at: Node, holder: Node): boolean {
      const isSet =
        at.kind === "declarator" || (at.kind === "assign" && at.children[0]!.kind !== "member");
      const to = STRICT[at.kind] ?? at.children.length;
      for (let index = isSet ? 1 : 0; index < to; index++) {
        const child = at.children[index]!;
        if (names.isChanging(child)) return false;
        if (child.kind === "variable") places.push([at, index]);
        else if (!visit(child, at)) return false;
      }
      return isPassive(at, holder);
    }
    visit(statement, statement);
    return places;
  }

  /** Moves definitions from the end of `done` into the statement, starting with its last operand. */
  function absorb(statement: Node, done: Node[], isGuarded: boolean): void {
    if (!done.length || !isSimple(done[done.length - 1]!)) return;
    let size = 0;
    for (const [holder, position] of openOperands(statement).reverse()) {
      const index = findDefinition(done, holder.children[position]!, isGuarded);
      const value = done[index]?.children[1];
      if (!value || (size += value.kind === "function" ? 0 : sizeOf(value)) > MAX_SIZE) continue;
      if (depthOf(value) >= MAX_LITERAL_DEPTH && /^(array|property)$/.test(holder.kind)) continue;
      const impact = impactOf(done.splice(index, 1)[0]!);
      if (isSimple(statement)) statement.detail = Math.max(impactOf(statement), impact);
      holder.children[position] = isTested(holder, position)
        ? asTest(value)
        : withoutDoubleNot(value);
      joinTexts(holder);
    }
  }

  function mergeArms(statement: Node): Node {
    const [test, { children: yes }, { children: no }] = statement.children as [Node, Node, Node];
    const [first, second] = [yes[0]!, no[0]!];
    if (
      yes.length === 1 &&
      !no.length &&
      first.kind === "if" &&
      !first.children[2]!.children.length &&
      sizeOf(first.children[0]!) < MAX_SIZE
    )
      return parent(
        "if",
        node("logical", "&&", [test, first.children[0]!]),
        ...first.children.slice(1),
      );
    const isChoice =
      yes.length === 1 &&
      no.length === 1 &&
      first.kind === "declarator" &&
      second.kind === "declarator" &&
      first.children[0] === second.children[0];
    if (
      !isChoice ||
      sizeOf(first) + sizeOf(second) > MAX_SIZE ||
      [first, second].some(({ children }) => children[1]!.kind === "function")
    )
      return statement;
    const [target, value] = first.children as [Node, Node];
    sets[indexOf(target)]!--;
    if (test === value || test === second.children[1]) reads[indexOf(test)]!--;
    const impact = Math.max(
      impactOf(first),
      impactOf(second),
      test.kind === "variable" ? Impact.PURE : Impact.EFFECT,
    );
    return node("declarator", impact, [target, choice(test, value, second.children[1]!)]);
  }

  function visitBlock(at: Node, isGuarded: boolean): void {
    const done: Node[] = [];
    for (const given of at.children) {
      forEachBlock(given, (inner, owner) =>
        visitBlock(inner, owner.kind !== "function" && (isGuarded || owner.kind === "try")),
      );
      const statement = given.kind === "if" ? mergeArms(given) : given;
      absorb(statement, done, isGuarded);
      const last = statement.children.length - 1;
      const isCall = isSimple(statement) || statement.kind === "return";
      const before = statement.children[last]!;
      if (isCall && before !== (statement.children[last] = toMethodCall(before, counts)))
        absorb(statement, done, isGuarded);
      if (statement.kind === "if") statement.children[0] = asTest(statement.children[0]!);
      done.push(statement);
    }
    at.children = done;
  }

  visitBlock(root, false);
}
