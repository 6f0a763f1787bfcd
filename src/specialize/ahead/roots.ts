/**
 * Makes a variable of each thing that the code reads from around it. The code is then like a marked
 * function, whose mark is the array of those things' readers.
 *
 *     (x) => v.safeParse(User, x, process.env.MODE)      [() => v.safeParse, () => User, () => process.env.MODE]
 */
import { Trait } from "../../runtime/format.ts";
import type { Fragment } from "../../runtime/model.ts";
import { expandCode } from "../../tree/expand.ts";
import { Outer, STANDARD_GLOBALS } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import {
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  node,
  parent,
  placedAt,
  textOf,
  type Node,
  type Variable,
} from "../../tree/nodes.ts";
import { isOpaque } from "../evaluate/emit.ts";
import { isNamespace } from "../evaluate/getters.ts";
import type { Subject } from "../evaluate/program.ts";
import { isLinkable } from "../evaluate/reliance.ts";
import { isObject } from "../hosted/hints.ts";
import type { Target } from "../learn/callees.ts";
import { Obstacle, type Routine } from "../lower/instructions.ts";
import { routineOf } from "../lower/routine.ts";
import { forEachNode } from "../polish/tree.ts";
import { functionOf, unary } from "../residual/code.ts";
import { OuterCell } from "../source/cells.ts";
import { seesReceiver } from "../source/marks.ts";
import { reachOf } from "../source/reach.ts";
import { createUnit, type Unit } from "../source/unit.ts";
import { Surrender } from "../state/lessons.ts";
import { isLeaf } from "./leaves.ts";
import type { Root, World } from "./types.ts";

export interface Rooted {
  readonly subject: Subject;
  /** The function that the code gives. */
  readonly target: Target;
  readonly roots: readonly Root[];
  readonly readers: readonly (() => unknown)[];
  /** The values of those roots that the build knows. */
  readonly known: readonly unknown[];
}

interface Reading extends Root {
  readonly name: string;
  /** The same for all the uses of one root. */
  readonly id: string;
  /** If not, only the examples read it. */
  readonly isKnown: boolean;
  read(): unknown;
}

const holding = (value: unknown): Pick<Reading, "isKnown" | "read"> => ({
  isKnown: !isObject(value) || !isOpaque(value),
  read: () => value,
});

/** What an expression's place does with it. */
type Role = "value" | "callee" | "target";

function roleOfFirst({ kind }: Node): Role {
  if (kind === "call") return "callee";
  return kind === "assign" || kind === "update" || kind === "delete" ? "target" : "value";
}

/** A bundler must see a member spelled out, to replace a setting or to drop the other exports of a module. */
function memberOf(object: Reading, key: string, role: Role): Reading | undefined {
  const { leaf, keys, name, id, isKnown, read } = object;
  const member = {
    leaf,
    keys: [...keys, key],
    name: `${name}.${key}`,
    id: `${id} ${JSON.stringify(key)}`,
  };
  const readMember = (): unknown => (read() as Record<string, unknown>)[key];
  if (!isKnown) return role === "value" ? { ...member, isKnown, read: readMember } : undefined;
  if (role === "target" || !isObject(read()) || !isNamespace(read() as object)) return undefined;
  const value = readMember();
  const needsReceiver = role === "callee" && (!isLinkable(value) || seesReceiver(value));
  return needsReceiver ? undefined : { ...member, ...holding(value) };
}

function lower(unit: Unit, definition: Node): Routine {
  const routine = routineOf(unit, definition, { isNew: false, isObserved: false });
  if (routine instanceof Obstacle) throw new Surrender(routine.reason);
  return routine;
}

/** Why a link cannot take the code's place, if it cannot. */
export function faultOfForm(
  { traits }: Fragment,
  tree: ReturnType<typeof expandCode>,
): string | undefined {
  if (!tree) return "it nests too deeply, or declares a name twice";
  if (tree.free.size) return "it uses a variable of another bracket";
  if (tree.root.kind !== "function" || !isAnonymous(tree.root) || traits & Trait.FLOATING)
    return "the build specializes only code that is a function, such as `(x) => …`";
}

export function findRoots(code: Fragment, world: World): Rooted {
  const tree = expandCode(code)!;
  const fault = faultOfForm(code, tree);
  if (fault) throw new Surrender(fault);
  const leaves = new Map<Node, number>();
  let count = 0;
  forEachNode(tree.root, (at) => isLeaf(at) && leaves.set(at, count++));
  const readings = new Map<string, readonly [Reading, index: number]>();

  function readingAt(at: Node, role: Role): Reading | undefined {
    const [object, key] = at.children as [Node, Node];
    if (
      at.kind === "member" &&
      !flagsOf(at) &&
      key.kind === "literal" &&
      typeof key.detail === "string"
    ) {
      const reading = readingAt(object, "value");
      return reading && memberOf(reading, key.detail, role);
    }
    if (!isLeaf(at)) return undefined;
    const root = { leaf: leaves.get(at)!, keys: [], id: `${at.detail}` };
    const outer =
      at.kind === "reference" ? tree.references[indexOf(at)]! : world.outerOf(textOf(at));
    if (outer) return { ...root, name: outer.name, ...holding(outer.value) };
    const name = textOf(at);
    if (at.kind === "probe" || STANDARD_GLOBALS.has(name)) return undefined;
    return { ...root, name, isKnown: false, read: () => Reflect.get(globalThis, name) };
  }

  function copy(at: Node, role: Role): Node {
    const reading = readingAt(at, role);
    if (reading) {
      const variable = node(
        "variable",
        entry(readings, reading.id, () => [reading, readings.size] as const)[1],
      );
      return at.kind === "probe" ? unary("typeof", variable) : variable;
    }
    if (at.kind === "variable") return node("variable", indexOf(at) + readings.size);
    if (!at.children.length) return at;
    const children = at.children.map((child, index) =>
      copy(child, index ? "value" : roleOfFirst(at)),
    );
    const losesReceiver = at.kind === "call" && children[0]!.kind === "variable";
    return {
      ...at,
      children,
      detail: losesReceiver ? flagsOf(at) & ~CallFlag.ON_RECEIVER : at.detail,
    };
  }

  // The roots get the first numbers, so one pass counts them.
  copy(tree.root, "value");
  const { place } = code.template.data;
  const made = placedAt(place, copy(tree.root, "value"));
  const roots = Array.from(readings.values(), ([reading]) => reading);
  const outers = roots.map(({ name }): Variable => ({ name, kind: "outer", slot: Outer.MODULE }));
  const definition = placedAt(place, functionOf(FunctionFlag.ARROW, [], [parent("return", made)]));
  const unit = createUnit(definition, [...outers, ...tree.variables], {});
  const { free, assigned } = reachOf(unit, definition);
  if (assigned.size) throw new Surrender("it assigns a variable of the code around it");
  if (free.some((variable) => variable < 0))
    throw new Surrender("it uses the `this` or `arguments` of the code around it");
  const inner = lower(unit, made);
  if (inner.isGenerator) throw new Surrender("it is a generator function");

  const readers = roots.map(({ read }) => read);
  const cells = outers.map((variable, key) => {
    const cell = new OuterCell(
      variable,
      roots[key]!.isKnown ? "changing" : "ambient",
      readers[key]!,
    );
    return Object.assign(cell, { origin: { owner: readers, key } });
  });
  return {
    subject: { routine: lower(unit, definition), free: new Map(cells.entries()) },
    target: {
      routine: inner,
      cells: inner.free.map((variable) => cells[variable]),
      identity: inner,
    },
    roots: roots.map(({ leaf, keys }) => ({ leaf, keys })),
    readers,
    known: roots.flatMap(({ isKnown, read }) => (isKnown ? [read()] : [])),
  };
}
