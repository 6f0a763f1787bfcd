/**
 * Gives floating code a place, so that the back ends see only plain trees.
 *
 * A definition from `hoist` or `recursive` goes to the site that follows its innermost free
 * variable, and its uses become reads of a temporary. The variable of a `letIn` expression is
 * declared at the nearest site, which begins a function or a loop body.
 *
 *     x => { for (;;) f(hoist(x * 2)) }   →   x => { const h$1 = x * 2; for (;;) f(h$1) }
 *
 * Code values never change, so the fragments on the way to floating code are copied.
 */
import { complete, variable } from "../combinators/parts.ts";
import {
  BinderField,
  Context,
  Effect,
  Shape,
  SlotKind,
  Trait,
  type BinderData,
} from "../format.ts";
import { CodeValue } from "../fragment.ts";
import { checkLimits, MAX_SIZE, tooLarge } from "../limits.ts";
import { STATEMENT_LIST } from "../lists.ts";
import type { Fragment, Slot, Temporary } from "../model.ts";
import { fill, open, quote } from "../quote.ts";
import {
  ASSIGN,
  BLOCK_PROGRAM,
  BODY_END,
  BODY_START,
  DECLARE,
  DEFINE,
  EXPRESSION_PROGRAM,
  READ,
  SCOPE,
  temporary,
} from "./definitions.ts";
import {
  findDependencies,
  mayCapture,
  type Definition,
  type Dependencies,
} from "./dependencies.ts";
import { suspendingScope } from "./suspending-scope.ts";

/** The argument of a "let-expression" fragment that holds its temporary. */
export const LET_TEMPORARY = 3;

interface Placement {
  readonly dependencies: Dependencies;
  readonly variable: Temporary;
  /** The position of the site. */
  readonly site: number;
  settled?: Fragment;
}

interface Visit {
  readonly parent: Visit | undefined;
  readonly depth: number;
  readonly fragment: Fragment;
  readonly args: unknown[];
  /** The slot or list item being visited; for a definition, its site. */
  position: number;
  next: number;
  /** Takes the settled form of the plug being visited. */
  receive: (plug: Fragment) => void;
  /** The nearest site further out that can declare a temporary. */
  readonly outerSite: TemporarySite | undefined;
  placed?: Map<Definition, Placement>;
  unsettled?: Placement[];
  declared?: [site: number, variable: Temporary][];
}

interface TemporarySite {
  readonly visit: Visit;
  readonly position: number;
  /** Whether the slot that asks can run many times for one pass through the site. */
  readonly isRepeated: boolean;
}

const currentSlot = ({ fragment: { template }, position }: Visit): Slot =>
  template.each ?? template.slots[position]!;

/** The nearest site that can declare a temporary for the slot being visited. */
function temporarySite(visit: Visit): TemporarySite | undefined {
  const { site, context } = currentSlot(visit);
  const isRepeated = (context & Context.REPEATED) !== 0;
  if (site) return { visit, position: site - 1, isRepeated };
  return isRepeated && visit.outerSite ? { ...visit.outerSite, isRepeated } : visit.outerSite;
}

/** The effects that the function around the slot being visited allows. */
function allowedAt(visit: Visit | undefined): Effect.Type {
  while (visit && !(currentSlot(visit).context & Context.BOUNDARY)) visit = visit.parent;
  return visit ? currentSlot(visit).context & Effect.ANY : 0;
}

/** Functions come first, since defining one runs nothing and a cycle must start somewhere. */
const definitionOrder = ({ dependencies: a }: Placement, { dependencies: b }: Placement): number =>
  (b.code.traits & Trait.FUNCTION) - (a.code.traits & Trait.FUNCTION) || a.rank - b.rank;

/** Puts statements at a site. `fill` does not count them, since brackets never supply any. */
export function addToSite(fragment: Fragment, site: number, statements: Fragment[]): void {
  const { argument, context, nesting } = fragment.template.slots[site]!;
  const list = quote(context & Context.CONCISE ? BODY_START : STATEMENT_LIST, statements);
  if (context & Context.CONCISE) fragment.args[argument + 1] = quote(BODY_END, []);
  fragment.args[argument] = list;
  fragment.size += list.size;
  fragment.depth = Math.max(fragment.depth, list.depth + nesting);
}

function rebuild({ fragment, args, placed, declared }: Visit): Fragment {
  const { template } = fragment;
  const copy = new CodeValue(template, args);
  copy.identity = fragment.identity;
  fill(copy, args);
  if (!placed && !declared) return copy;
  const sites = new Map<number, Fragment[]>();
  const add = (site: number, statement: Fragment): unknown =>
    sites.get(site)?.push(statement) ?? sites.set(site, [statement]);
  for (const [site, variable] of declared ?? []) add(site, quote(DECLARE, [variable]));
  for (const { site, variable, settled } of Array.from(placed?.values() ?? []).sort(
    definitionOrder,
  )) {
    add(site, quote(template.kind === "let-expression" ? ASSIGN : DEFINE, [variable, settled]));
  }
  for (const [site, statements] of sites) addToSite(copy, site, statements);
  return copy;
}

const isDeeper = (a: BinderData, b: BinderData): boolean =>
  (a[BinderField.LEVEL] - b[BinderField.LEVEL] ||
    (a[BinderField.SITE] || Infinity) - (b[BinderField.SITE] || Infinity)) > 0;

export function settle(root: Fragment, floating: Trait.Type): Fragment {
  const dependencies = findDependencies(root);
  const visits = new Map<Fragment, Visit>();
  /** The scopes made for definitions whose variables offer no site. */
  const scopes: Visit[] = [];
  let size = root.size;
  let top: Visit | undefined;

  function enter(fragment: Fragment): Visit {
    const outerSite = top && temporarySite(top);
    const depth = top ? top.depth + 1 : 0;
    top = {
      parent: top,
      depth,
      fragment,
      args: [...fragment.args],
      position: 0,
      next: 0,
      receive: () => {},
      outerSite,
    };
    if (fragment.template.binders.length) visits.set(fragment.identity, top);
    return top;
  }

  function declare(
    hint: string,
    { visit, position }: TemporarySite,
    variable = temporary(hint),
  ): Temporary {
    (visit.declared ??= []).push([position, variable]);
    return variable;
  }

  /** The site after the innermost variable that a definition uses, if the current slot is in its scope. */
  function findSite({ free }: Dependencies): [Visit, number] | undefined {
    let owner = program;
    let innermost: BinderData | undefined;
    for (const [identity, binders] of free) {
      const visit = visits.get(identity);
      if (!visit || visit.depth < owner.depth) continue;
      if (visit !== owner) innermost = undefined;
      owner = visit;
      for (const binder of binders)
        if (!innermost || isDeeper(binder, innermost)) innermost = binder;
    }
    if (!innermost) return [program, 0];
    const site = innermost[BinderField.SITE] - 1;
    if (site >= 0 && owner.position >= site && owner.position <= innermost[BinderField.LAST_SLOT])
      return [owner, site];
    const scope = scopes.at(-1);
    return scope && scope.depth > owner.depth ? [scope, 0] : undefined;
  }

  function place(definition: Definition, visit: Visit, site: number): Temporary {
    const placed = (visit.placed ??= new Map<Definition, Placement>());
    const known = placed.get(definition);
    if (known) return known.variable;
    const { template, identity } = visit.fragment;
    const index =
      template.binders.reduce((most, binder) => Math.max(most, binder[BinderField.INDEX]), 0) +
      placed.size +
      1;
    const variable = temporary(
      definition.hint,
      visit === program ? undefined : identity,
      template.slots[site]!.level,
      index,
    );
    if (template.kind === "let-expression" && floating & Trait.NEEDS_TEMPORARY)
      declare(definition.hint, visit.outerSite!, variable);
    const placement = { dependencies: dependencies.get(definition)!, variable, site };
    variable.namesFunction =
      definition.isNamed && (placement.dependencies.code.traits & Shape.ANONYMOUS) !== 0;
    size += placement.dependencies.code.size;
    if (size > MAX_SIZE) throw tooLarge(placement.dependencies.code.template.data.place);
    placed.set(definition, placement);
    (visit.unsettled ??= []).push(placement);
    return variable;
  }

  function visitPlug(container: Visit, plug: Fragment): void {
    if (!(plug.traits & floating)) return container.receive(plug);
    const { kind } = plug.template;
    if (kind === "floating") {
      const definition = plug.args[0] as Definition;
      const site = findSite(dependencies.get(definition)!);
      if (site) container.receive(quote(READ, [place(definition, ...site)]));
      else scopes.push(enter(quote(SCOPE, [plug])));
    } else if (kind === "let-expression") visitLet(container, plug);
    else enter(plug);
  }

  /**
   * A loop's test runs many times for one declaration at its site, so closures made in different
   * iterations would share the variable. There the `letIn` goes in a function of its own.
   */
  function visitLet(container: Visit, plug: Fragment): unknown {
    const site = temporarySite(container)!;
    const [init, body] = plug.args as [Fragment, Fragment];
    const isShared =
      site.isRepeated && plug.traits & Effect.SUSPENDS && mayCapture(body, plug.identity);
    // A function that awaits costs a turn of the microtask queue, so it is the last resort.
    if (isShared && body.traits & Effect.SUSPENDS) {
      const effects = (plug.traits & Effect.SUSPENDS) | (allowedAt(container) & Effect.AWAITS);
      return enter(quote(suspendingScope(effects), [plug]));
    }
    // Closures make a frame at each evaluation. They need that function only to take the same turns.
    if (!(floating & Trait.NEEDS_TEMPORARY)) return enter(plug);
    if (site.isRepeated && !(plug.traits & Effect.SUSPENDS)) return enter(quote(SCOPE, [plug]));
    if (isShared) {
      // `v = await a, body` becomes `t = await a, v = t, body`, of which `v = t, body` can move.
      const carrier = open(plug.template);
      plug = fill(carrier, [
        init,
        complete(plug.identity, plug.template, [variable(carrier, 0), body]),
      ]);
    }
    enter(plug).args[LET_TEMPORARY] = declare(plug.template.names[0]!, site);
  }

  const program = enter(
    quote(root.traits & Trait.BLOCK ? BLOCK_PROGRAM : EXPRESSION_PROGRAM, [root]),
  );
  for (;;) {
    const visit: Visit = top!;
    const { fragment, args } = visit;
    const { each, inputs } = fragment.template;
    if (visit.next < (each ? args : inputs).length) {
      const index = visit.next++;
      const slot = each ?? inputs[index]!;
      const argument = each ? index : slot.argument;
      if (slot.kind === SlotKind.VALUE) continue;
      visit.position = slot.position;
      visit.receive = (plug) => (args[argument] = plug);
      visitPlug(visit, args[argument] as Fragment);
      continue;
    }
    const placement = visit.unsettled?.pop();
    if (placement) {
      visit.position = placement.site;
      visit.receive = (plug) => (placement.settled = plug);
      visitPlug(visit, placement.dependencies.code);
      continue;
    }
    const settled = rebuild(visit);
    visits.delete(fragment.identity);
    if (scopes.at(-1) === visit) scopes.pop();
    top = visit.parent;
    if (!top) {
      checkLimits(settled);
      return settled;
    }
    top.receive(settled);
  }
}
