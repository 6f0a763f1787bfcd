/**
 * Leads from a variable to the places that may change what it holds, directly or through calls.
 *
 *     function add(x) { list.push(x); }  add(1);      // list ← `list.push(x)` ← add ← `add(1)`
 *
 * It is one graph for the module, so a search that remembers where it has been takes linear time.
 */
import { find, has, SIGNATURE, Slot, Trait, type Cell } from "./cells.ts";
import { Evidence, type Change, type Site, type Trace } from "./trace.ts";

/** Something that can happen: a cell is changed, a function runs, a site is reached. */
class Event {
  readonly causes: Event[] = [];
  /** A call that may not happen yet, as of a callback, or that should only read, as of a generator. */
  isRemote = false;
  isOpaque = false;
  isSetUp = false;
  site: Site | undefined;
  /** Set where the site is the change itself, and not a call that leads to one. */
  evidence: Evidence | undefined;
}

/** The events that a search has passed, each with the strongest evidence that it had there. */
export type Visited = Map<object, Evidence>;

/** Gives false to leave out the callers of the site's function. */
export type OnSite = (site: Site, evidence: Evidence) => boolean;

const link = (cause: Event, effect: Event): void => void effect.causes.push(cause);

function eventOf(events: Map<Cell, Event>, cell: Cell): Event {
  const root = find(cell);
  if (!events.has(root)) events.set(root, new Event());
  return events.get(root)!;
}

/**
 * An opaque cell is many objects that merely met. So a change to it, somewhere in a function, says little
 * about the one that is sought; and less still if that function was only handed to someone.
 */
function evidenceAt(
  { site, evidence, isOpaque, isRemote, isSetUp }: Event,
  inherited: Evidence,
): Evidence {
  if (isOpaque) return Evidence.CALLED_FOR_RESULT;
  if (evidence !== undefined)
    return site!.body && !isSetUp && inherited > evidence ? inherited : evidence;
  return isRemote && inherited === Evidence.CALLED_FOR_RESULT ? Evidence.READ : inherited;
}

/** An opaque cell is many objects, and a function's local variable most likely holds a new one. */
const evidenceOf = ({ cell, evidence, isLocal }: Change): Evidence =>
  isLocal && has(cell, Trait.OPAQUE) ? Evidence.CALLED_FOR_RESULT : evidence;

export class Causes {
  /** The cell, or anything that it holds, is changed. */
  readonly #changed = new Map<Cell, Event>();
  readonly #called = new Map<Cell, Event>();
  readonly #inspected = new Map<Cell, Event>();
  /** The functions that other modules can get hold of. */
  readonly #exported: Set<Cell>;

  constructor(trace: Trace) {
    const changes = trace.changes.filter(({ cell, traits }) => !traits || has(cell, traits));
    for (const change of changes) {
      const named = has(change.cell, Trait.OPAQUE) ? (change.variables ?? []) : [];
      for (const cell of [change.cell, ...named]) {
        const event = this.#addSite(change.site, eventOf(this.#changed, cell));
        event.evidence = evidenceOf(change);
        event.isSetUp = change.isSetUp ?? false;
      }
    }
    for (const { cell, site } of trace.inspections)
      if (has(cell, Trait.OBJECT)) this.#addSite(site, eventOf(this.#inspected, cell));
    const asynchronous = new Set(trace.asynchronous.map(find));
    for (const { cell, site, isCallback, isGenerator } of trace.calls) {
      // Whoever put a function among opaque objects answers for it, and not each reader of those.
      if (isCallback && has(cell, Trait.OPAQUE)) continue;
      const event = this.#addSite(site, eventOf(this.#called, cell));
      event.isRemote = Boolean(isCallback || isGenerator) || has(cell, Trait.OPAQUE);
      if (asynchronous.has(find(cell)) && !trace.awaited.has(site.node))
        this.#addSite(trace.later(site), eventOf(this.#called, cell));
    }
    for (const [holder, held] of trace.holds)
      link(eventOf(this.#changed, held), eventOf(this.#changed, holder));

    const cells = new Set([...trace.variables.values(), ...trace.globals.values()].map(find));
    for (const events of [this.#changed, this.#inspected])
      for (const cell of events.keys()) cells.add(cell);
    for (const cell of cells) {
      eventOf(this.#changed, cell).isOpaque = has(cell, Trait.OPAQUE);
      for (const [key, part] of cell.parts) {
        if (key === Slot.HOOKS) link(eventOf(this.#inspected, cell), eventOf(this.#called, part));
        if (key === Slot.HOOKS || key === Slot.CODE || SIGNATURE.includes(key)) continue;
        cells.add(find(part));
        link(eventOf(this.#changed, part), eventOf(this.#changed, cell));
        link(eventOf(this.#inspected, cell), eventOf(this.#inspected, part));
      }
    }

    this.#exported = new Set(trace.exported.map(find));
    for (const { parts } of this.#exported)
      for (const [key, part] of parts) if (key !== Slot.ARGUMENTS) this.#exported.add(find(part));
  }

  isExported(cell: Cell): boolean {
    return this.#exported.has(find(cell));
  }

  /** Reports each site that may change the cell, unless `visited` shows that it has been reported. */
  search(cell: Cell, visited: Visited, onSite: OnSite, weakest: Evidence = Evidence.READ): void {
    const queue: [Event, Evidence][] = [[eventOf(this.#changed, cell), Evidence.SEEN]];
    for (const [event, inherited] of queue) {
      if ((event.evidence ?? Evidence.SEEN) > weakest) continue;
      const evidence = evidenceAt(event, inherited);
      if (evidence >= (visited.get(event) ?? Infinity)) continue;
      visited.set(event, evidence);
      if (event.site && !onSite(event.site, evidence)) continue;
      for (const cause of event.causes) queue.push([cause, evidence]);
    }
  }

  #addSite(site: Site, effect: Event): Event {
    const event = new Event();
    event.site = site;
    link(event, effect);
    if (site.body) link(eventOf(this.#called, site.body.cell), event);
    return event;
  }
}
