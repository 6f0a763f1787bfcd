/** Counts how each variable is used, and finds those that the optimizer must leave alone. */
import { indexOf, isAnonymous, isHoisted, NONE, type Node, type Tree } from "../../tree/nodes.ts";
import { forEachLexical } from "../../tree/scopes.ts";

/** Stands for more than one function. */
const SEVERAL = -1;

export class Usage {
  /** For a label, the jumps to it. */
  reads = 0;
  /** Assignments, those of declarations aside. */
  writes = 0;
  declarations = 0;
  /** A mention of it may throw or have an effect: it may be uninitialized, or an assigned constant. */
  isPinned = false;
  /** It has one value wherever it can be read. */
  isStable = false;
  /** It is the `i` of `for (let i = 0; …; i++)`, and nothing else assigns it. */
  isCounter = false;
  /** A function or a class takes its name from it. */
  givesName = false;
  /** The one that gives it its first value, unless a pattern or a loop does. */
  declarator: Node | undefined = undefined;
  // The functions that declare, mention and assign it, by their number in the walk.
  home = 0;
  mentioner = 0;
  writer = 0;
  // How many loops are around its declaration, and at most around a mention.
  homeLoops = 0;
  mostLoops = 0;

  /** Whether more than one function mentions it. */
  get isCaptured(): boolean {
    return this.mentioner === SEVERAL;
  }

  /** Whether nothing can be said of its value. */
  get isOpaque(): boolean {
    return this.isPinned || (this.writer !== 0 && this.writer !== this.home);
  }
}

export interface Survey {
  readonly usages: readonly Usage[];
  /** The declarators, assignments and updates of the variables that are no `const`. */
  readonly stores: readonly Node[];
  hasSubclass: boolean;
}

const ALWAYS_PINNED = new Set(["using", "class", "self"]);
const NEVER_UNINITIALIZED = new Set(["var", "function", "label"]);

const including = (known: number, host: number): number =>
  known && known !== host ? SEVERAL : host;

/** The variable that a `for` starts at a number, and then steps by one or by a number. */
function countersOf({ children: [init, , update] }: Node): number[] {
  const isNumber = ({ kind, detail }: Node): boolean =>
    kind === "literal" && typeof detail === "number";
  const [target, step] = update!.children as [Node, Node];
  const isStep =
    update!.kind === "update" ||
    (update!.kind === "assign" && update!.detail === "+=" && isNumber(step));
  if (!isStep || target.kind !== "variable" || init!.kind !== "declare" || init!.detail !== "let")
    return [];
  const starts = ({ children: [name, value] }: Node): boolean =>
    name!.kind === "variable" && name!.detail === target.detail && isNumber(value!);
  return init!.children.some(starts) ? [indexOf(target)] : [];
}

export function survey({ root, variables }: Tree): Survey {
  const usages = variables.map(() => new Usage());
  const stores: Node[] = [];
  const found: Survey = { usages, stores, hasSubclass: false };
  const counters: number[] = [];
  let functions = 1;
  let host = 1;
  let loops = 0;

  /** The walk meets a declaration when it would run, so a mention before that may be too early. */
  function mention(variable: Node): Usage {
    const usage = usages[indexOf(variable)]!;
    usage.mentioner = including(usage.mentioner, host);
    usage.mostLoops = Math.max(usage.mostLoops, loops);
    if (!usage.declarations)
      usage.isPinned ||= !NEVER_UNINITIALIZED.has(variables[indexOf(variable)]!.kind);
    return usage;
  }

  function store(pattern: Node, declares: boolean): void {
    const { kind, children } = pattern;
    if (kind === "variable") {
      const usage = usages[indexOf(pattern)]!;
      if (declares) {
        usage.declarations++;
        usage.home = host;
        usage.homeLoops = loops;
      } else {
        usage.writes++;
        usage.writer = including(usage.writer, host);
      }
      mention(pattern);
    } else if (kind === "property") {
      visit(children[0]!);
      store(children[1]!, declares);
    } else if (kind === "default" || kind === "declarator") storeValue(pattern, declares);
    else if (kind === "member") visit(pattern);
    else for (const child of children) store(child, declares);
  }

  /** For a node that has a pattern and then a value. */
  function storeValue(at: Node, declares: boolean): void {
    const target = at.children[0]!;
    const value = at.children[1] ?? NONE;
    visit(value);
    store(target, declares);
    if (target.kind !== "variable") return;
    const usage = usages[indexOf(target)]!;
    usage.givesName ||= isAnonymous(value);
    if (at.kind === "declarator") usage.declarator = at;
    if (at.kind !== "default" && variables[indexOf(target)]!.kind !== "const") stores.push(at);
  }

  function visitFunction(parameters: Node, body: Node): void {
    const outer = host;
    host = ++functions;
    store(parameters, true);
    visit(body);
    host = outer;
  }

  /** A function is there from the start of its block, so it is visited there. */
  function visitAll(nodes: readonly Node[], areHoisted: boolean): void {
    for (const each of nodes) if (isHoisted(each) === areHoisted) visit(each);
  }

  function visit(at: Node): void {
    const { kind, children } = at;
    if (kind === "variable") return void mention(at).reads++;
    if (!children.length) return;
    const first = children[0]!;
    switch (kind) {
      case "block":
        visitAll(children, true);
        return visitAll(children, false);
      case "declare":
        return store(at, true);
      case "assign":
      case "update":
        if (at.detail !== "=" && first.kind === "variable") visit(first);
        return storeValue(at, false);
      case "each":
        visit(children[1]!);
        loops++;
        if (first.kind === "declare") store(first.children[0]!.children[0]!, true);
        else store(first, false);
        visit(children[2]!);
        return void loops--;
      case "define":
        visit(first);
        return store(first.children[0]!, true);
      case "function":
      case "class":
        if (first !== NONE) usages[indexOf(first)]!.givesName = true;
        if (kind === "function") return visitFunction(children[1]!, children[2]!);
        found.hasSubclass ||= children[1] !== NONE;
        return children.slice(1).forEach(visit);
      case "initializer":
        return visitFunction(NONE, first);
      case "try":
        visit(first);
        store(children[1]!, true);
        return children.slice(2).forEach(visit);
      case "labeled":
        mention(first);
        return visit(children[1]!);
      case "switch":
        // A later case can be entered without passing an earlier one's declarations.
        forEachLexical(children, (variable) => (usages[indexOf(variable)]!.isPinned = true));
        visit(first);
        for (const each of children.slice(1)) visitAll(each.children, true);
        for (const each of children.slice(1)) visitAll(each.children, false);
        return;
      case "for":
      case "while":
      case "do":
        if (kind === "for") counters.push(...countersOf(at));
        loops++;
        for (const child of children) visit(child);
        return void loops--;
      default:
        for (const child of children) visit(child);
    }
  }

  visit(root);
  usages.forEach((usage, key) => {
    const { kind } = variables[key]!;
    usage.isPinned ||= ALWAYS_PINNED.has(kind) || (kind === "const" && usage.writes > 0);
    usage.isStable = !usage.isPinned && !usage.writes && usage.declarations === 1 && kind !== "var";
  });
  for (const key of counters)
    usages[key]!.isCounter = usages[key]!.writes === 1 && !usages[key]!.isOpaque;
  return found;
}
