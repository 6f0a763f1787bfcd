/**
 * Gives each use of a given variable a slot, and each function with such a use a site.
 *
 *     async () => { f(given); }   →   async () => { SITE f(HOLE); }
 *
 * A plug may hold a `letIn`, whose variable is declared at the nearest site. Were that outside the
 * function, two calls that are both waiting would share the variable.
 */
import { Context, SlotKind, type SlotFields } from "../runtime/format.ts";
import { flagsOf, FunctionFlag, isAnonymous, isBoundary, isLoop } from "../tree/nodes.ts";
import { node, textOf, type Node } from "../tree/nodes.ts";

/** What is known of a slot before the text is printed. */
export type PlannedSlot = Partial<SlotFields>;

export interface Slots {
  readonly slots: readonly PlannedSlot[];
  /** For each argument of the fragment, the name of the given variable that fills it. */
  readonly uses: readonly string[];
}

interface Body {
  /** The position of its site, once a hole has asked for one. */
  site: number | undefined;
}

/** Numbers the holes of the tree, and adds the sites to it. */
export function planSlots(
  root: Node,
  places: ReadonlySet<Node>,
  spellings: Map<Node, string | number>,
): Slots {
  const slots: PlannedSlot[] = [];
  const uses: string[] = [];
  let body: Body | undefined;
  let functions = 0;

  function addHole(hole: Node, context: Context.Type): void {
    if (body) body.site ??= slots.push({ kind: SlotKind.SITE }) - 1;
    const slot = {
      kind: SlotKind.EXPRESSION,
      argument: uses.push(textOf(hole)) - 1,
      context: context | (places.has(hole) ? Context.PLACE : 0),
      site: body && body.site! + 1,
      functions,
    };
    hole.detail = slots.push(slot) - 1;
  }

  function visitBody(at: Node): void {
    const outer = body;
    const own: Body = (body = { site: undefined });
    visit(at, 0);
    body = outer;
    if (own.site === undefined) return;
    slots[own.site] = { kind: SlotKind.SITE, site: own.site + 1, functions };
    // An arrow's body gets braces only if the site needs them.
    if (!spellings.has(at))
      spellings.set(
        at.children[0]!,
        slots.push({ kind: SlotKind.SITE_END, site: own.site + 1 }) - 1,
      );
    at.children.unshift(node("splice", own.site));
  }

  function visit(at: Node, context: Context.Type): void {
    const { kind, children } = at;
    if (kind === "hole") return addHole(at, context);
    if (!children.length) return;
    if (isBoundary(at)) {
      functions++;
      visit(children[kind === "function" ? 1 : 0]!, Context.REPEATED);
      if (kind === "function") visitBody(children[2]!);
      return void functions--;
    }
    for (const child of children) visit(child, isLoop(at) ? Context.REPEATED : context);
    // In `given = () => {}`, the function must not take its name from the plug.
    const isAssigned = (kind === "assign" || kind === "default") && children[0]!.kind === "hole";
    if (isAssigned && isAnonymous(children[1]!))
      children[1]!.detail = flagsOf(children[1]!) & ~FunctionFlag.NAMED;
  }

  visit(root, 0);
  // The arguments of sites come after those of holes, and that of a site's end follows the site's.
  const withArgument = (slot: PlannedSlot): PlannedSlot =>
    slot.kind === SlotKind.EXPRESSION
      ? slot
      : {
          ...slot,
          argument: uses.length + 2 * slot.site! + Number(slot.kind === SlotKind.SITE_END),
        };
  return { slots: slots.map(withArgument), uses };
}
