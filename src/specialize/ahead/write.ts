/** Writes specialized code as text, which a `Gate` links. */
import { literal } from "../../runtime/literal.ts";
import { chooseNames, NameSupply } from "../../tree/names.ts";
import { entry } from "../../tree/memo.ts";
import { flagsOf, FunctionFlag, indexOf, type Node } from "../../tree/nodes.ts";
import { finish, writeTree } from "../compile.ts";
import type { Leading } from "../exits/exit.ts";
import { Exits } from "../exits/link.ts";
import { textOfNode } from "../exits/print.ts";
import { LINK_VERSION } from "../link/format.ts";
import { forEachNode } from "../polish/tree.ts";
import type { Names } from "../residual/code.ts";
import type { Exit } from "../residual/form.ts";
import type { Program } from "../residual/prune.ts";
import type { Ledger } from "../state/ledger.ts";
import { Surrender } from "../state/lessons.ts";
import { writePlan } from "./plan.ts";
import { SLOPPY_TEST, type Pool } from "./pool.ts";
import type { Rooted } from "./roots.ts";
import { imported, SHARED } from "./spelling.ts";
import { draftTape, valuesIn, writeTapes } from "./tapes.ts";

/** Engines take no more parameters than twice this. */
const MAX_INPUTS = 30_000;

/** Each exit still compiles itself if it is taken, as it is when the build tries the code. */
export class ListedExits extends Exits {
  readonly listed: [Exit, Leading][] = [];

  constructor() {
    super(() => undefined!);
  }

  override add(exit: Exit, leading: Leading): number {
    this.listed.push([exit, leading]);
    return super.add(exit, leading, undefined);
  }
}

export interface Printed {
  /** A function from the exits and the inputs to the specialized function. */
  readonly text: string;
  readonly inputs: readonly unknown[];
  readonly exits: ListedExits;
  readonly ledger: Ledger;
}

export function print(program: Program, names: Names, ledger: Ledger, pool: Pool): Printed {
  const exits = new ListedExits();
  const tree = finish(writeTree(program, names, exits));
  const { root, references } = tree;
  const isExits = (at: Node | undefined): boolean =>
    at?.kind === "reference" && references[indexOf(at)]!.value === exits.functions;
  // `exits[n](x)` becomes `exit(n, x)`, so that a link need not make a function for each.
  forEachNode(root, (at) => {
    const callee = at.children[0];
    if (at.kind === "call" && callee!.kind === "member" && isExits(callee!.children[0]))
      Object.assign(at, { detail: 0, children: [...callee!.children, ...at.children.slice(1)] });
  });
  const chosen = chooseNames(tree);
  const supply = new NameSupply([...chosen.names, ...chosen.globals]);
  const exit = supply.fresh("takeExit");
  const inputs = new Map<unknown, string>();
  function nameOf(at: Node): string {
    if (at.kind === "variable") return chosen.names[indexOf(at)]!;
    const { value, name } = references[indexOf(at)]!;
    return isExits(at) ? exit : entry(inputs, value, () => supply.fresh(name));
  }
  const body = textOfNode(root, nameOf, pool.markOf);
  if (inputs.size > MAX_INPUTS) throw new Surrender("it reads too many objects");
  const text = `(${[exit, ...inputs.values()].join(", ")}) => {\n${body}\n}`;
  return { text, inputs: Array.from(inputs.keys()), exits, ledger };
}

/** Each function has a text of its own, so that the engine learns what it calls. */
function wrapperText({ target }: Rooted): string {
  const review = "--$gate.left < 0 && $gate.review()";
  if (flagsOf(target.routine.definition) & FunctionFlag.ARROW)
    return `(...args) => (${review}, $gate.target(...args))`;
  return `function (...args) {
    ${review};
    return new.target ? Reflect.construct($original, args, new.target) : Reflect.apply($gate.target, this, args);
  }`;
}

/** See `Written.linker`. */
export function writeLinker(
  { text, inputs, exits, ledger }: Printed,
  rooted: Rooted,
  place: string,
  pool: Pool,
): string {
  const drafts = exits.listed.map(([exit, leading]) => draftTape(exit, leading, pool));
  const [plan, operandOf] = writePlan(ledger, rooted.readers, pool, inputs, valuesIn(drafts));
  const data = [plan, writeTapes(drafts, operandOf)].map((lists) => `"${JSON.stringify(lists)}"`);
  const linkable = [LINK_VERSION, SLOPPY_TEST, literal(place), SHARED, ...data, text];
  return `(($linkable) => ($original, $roots) => {
    const $gate = new ${imported("Gate")}($original, $roots, $linkable);
    return $gate.disguise(${wrapperText(rooted)});
  })([${linkable.join(",\n")}])`;
}
