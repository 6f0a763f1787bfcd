/** Counts how each variable is used, and finds those that the optimizer must leave alone. */
import { indexOf, isAnonymous, isHoisted, NONE, type Node, type Tree } from "../../tree/nodes.ts";
import { forEachLexical } from "./choose-names.ts";

export interface Usage {
  /** For a label, the jumps to it. */
  reads: number;
  /** Assignments, those of declarations aside. */
  writes: number;
  declarations: number;
  /** A mention of it may throw or have an effect: it may be uninitialized, or an assigned constant. */
  isPinned: boolean;
  /** Another function mentions it. */
  isCaptured: boolean;
  isWrittenByClosure: boolean;
  /** It has one value wherever it can be read. */
  isStable: boolean;
  isConstant: boolean;
  /** A function or class takes its name from it. */
  givesName: boolean;
  isReady: boolean;
  /** The first function that mentioned it, and that wrote it. */
  host: Node | undefined;
  writer: Node | undefined;
}

/** Nothing can be said of the value of such a variable. */
export const isOpaque = (usage: Usage): boolean => usage.isPinned || usage.isWrittenByClosure;

export function survey({ root, variables }: Tree): Usage[] {
  const usages = variables.map(({ kind }): Usage => ({
    reads: 0,
    writes: 0,
    declarations: 0,
    isPinned: kind === "using" || kind === "class" || kind === "self",
    isCaptured: false,
    isWrittenByClosure: false,
    isStable: false,
    isConstant: false,
    givesName: kind === "function" || kind === "class" || kind === "self",
    isReady: kind === "var" || kind === "function" || kind === "label",
    host: undefined,
    writer: undefined,
  }));
  const homes: Node[] = [];
  let host = root.kind === "function" ? NONE : root;

  function mention(variable: Node): Usage {
    const usage = usages[indexOf(variable)]!;
    usage.isPinned ||= !usage.isReady;
    usage.isCaptured ||= (usage.host ??= host) !== host;
    return usage;
  }

  function write(variable: Node): void {
    const usage = mention(variable);
    usage.writes++;
    usage.isWrittenByClosure ||= (usage.writer ??= host) !== host;
  }

  function declare(variable: Node): Usage {
    usages[indexOf(variable)]!.isReady = true;
    homes[indexOf(variable)] = host;
    const usage = mention(variable);
    usage.declarations++;
    return usage;
  }

  const declareConstant = (variable: Node): void => void (declare(variable).isConstant = true);

  function noteName([target, value]: Node[]): void {
    if (target!.kind === "variable" && value && isAnonymous(value))
      usages[indexOf(target!)]!.givesName = true;
  }

  function pattern(at: Node, target: (variable: Node) => void): void {
    const { kind, children } = at;
    if (kind === "variable") target(at);
    else if (kind === "property" || kind === "default" || kind === "declarator") {
      const inner = kind === "property" ? 1 : 0;
      if (!inner) noteName(children);
      visit(children[1 - inner]!);
      pattern(children[inner]!, target);
    } else if (kind === "array" || kind === "object" || kind === "spread" || kind === "list")
      for (const child of children) pattern(child, target);
    else visit(at);
  }

  /** A declared function may run as soon as its block begins. */
  function visitHoisted(statements: readonly Node[]): void {
    const functions = statements.filter(isHoisted).map(({ children }) => children[0]!);
    for (const { children } of functions) declare(children[0]!);
    functions.forEach(visit);
  }

  function visit(at: Node): void {
    const { kind, children } = at;
    const [first, second] = children as [Node, Node];
    switch (kind) {
      case "variable":
        return void mention(at).reads++;
      case "assign":
      case "update":
        if (at.detail !== "=" && first.kind === "variable") visit(first);
        if (second) visit(second);
        noteName(children);
        return pattern(first, write);
      case "declare":
        for (const child of children)
          pattern(child, at.detail === "const" ? declareConstant : declare);
        return;
      case "function":
      case "initializer": {
        const outer = host;
        host = at;
        if (kind === "function") pattern(second, declare);
        visit(children.at(-1)!);
        return void (host = outer);
      }
      case "define":
        return isHoisted(at) ? undefined : visit(first);
      case "each":
        visit(second);
        pattern(first, write);
        return visit(children[2]!);
      case "try":
        visit(first);
        pattern(second, declare);
        return children.slice(2).forEach(visit);
      case "labeled":
        declare(first);
        return visit(second);
      case "switch":
        visit(first);
        visitHoisted(children.slice(1).flatMap((arm) => arm.children));
        for (const arm of children.slice(1)) {
          visit(arm);
          // A later case can be entered without passing this one's declarations.
          const lexical = arm.children.filter((child) => child.kind === "declare");
          forEachLexical(lexical, (variable) => (usages[indexOf(variable)]!.isReady = false));
        }
        return;
      case "block":
        visitHoisted(children);
    }
    children.forEach(visit);
  }

  visit(root);
  usages.forEach((usage, key) => {
    const { writes, writer, declarations, isConstant } = usage;
    usage.isPinned ||= isConstant && writes > 0;
    usage.isWrittenByClosure ||= writer !== undefined && writer !== homes[key];
    usage.isStable =
      !usage.isPinned && !writes && declarations === 1 && variables[key]!.kind !== "var";
  });
  return usages;
}
