/**
 * Names the variables of an expanded tree. Each keeps its source name, unless it would then capture
 * a reference to another variable or to a global.
 */
import { indexOf, isLexical, NONE, textOf, type Node, type Tree } from "./nodes.ts";
import { forEachLexical, forEachTarget, forEachVar } from "./scopes.ts";

/** Where `runtime/evaluate.ts` keeps the persisted objects that are too many to be parameters. */
export const RUNTIME_ARRAY = "$0";

export interface Naming {
  readonly names: readonly string[];
  readonly globals: ReadonlySet<string>;
}

/** Hands out names that are not in use. */
export class NameSupply {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  /** `base` itself if it is free, and otherwise `base2`, `base3` and so on. */
  fresh(base: string): string {
    let name = base;
    let count = this.#counts.get(base) ?? 1;
    while (this.#taken.has(name)) name = `${base}${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(name);
    return name;
  }
}

export function chooseNames({ root, variables }: Tree): Naming {
  const names = variables.map(({ name, kind }) => (kind === "label" ? `:${name}` : name));
  const hasVars = variables.some(({ kind }) => kind === "var");
  const globals = new Set<string>();
  const renamed: number[] = [];
  /** The variables in scope, innermost last, by their source name. */
  const visible = new Map<string, number[]>();
  const scopeOf = new Map<number, unknown>();

  /** Renames the variables that hide `key`. A global has none. */
  function reveal(name: string, key?: number): void {
    const stack = visible.get(name);
    while (stack?.length && stack.at(-1) !== key) rename(stack.pop()!);
  }

  const isRenamed = new Uint8Array(variables.length);
  function rename(key: number): void {
    isRenamed[key] = 1;
    renamed.push(key);
  }

  function inScope(declareAll: (declare: (variable: Node) => void) => void, inside: Node[]): void {
    const own: number[] = [];
    declareAll((variable) => {
      const key = indexOf(variable);
      if (scopeOf.get(key) === own || isRenamed[key]) return;
      scopeOf.set(key, own);
      if (!visible.has(names[key]!)) visible.set(names[key]!, []);
      const stack = visible.get(names[key]!)!;
      const isLabel = variables[key]!.kind === "label";
      if (stack.length && (isLabel || scopeOf.get(stack.at(-1)!) === own)) return rename(key);
      stack.push(key);
      own.push(key);
    });
    inside.forEach(visit);
    for (const key of own) if (!isRenamed[key]) visible.get(names[key]!)!.pop();
  }

  /** Parameters share a scope with the body, which cannot declare their names again. */
  function inBody(head: Node, body: Node, holdsVars: boolean): void {
    inScope(
      (declare) => {
        forEachTarget(head, declare);
        if (holdsVars && hasVars) forEachVar(body, declare);
        forEachLexical(body.children, declare);
      },
      [head, ...body.children],
    );
  }

  function visit(at: Node): void {
    const { kind, children } = at;
    if (kind === "variable" && !isRenamed[indexOf(at)]) reveal(names[indexOf(at)]!, indexOf(at));
    else if (kind === "global" || kind === "probe") {
      globals.add(textOf(at));
      reveal(textOf(at));
    }
    if (!children.length) return;
    const first = children[0]!;
    switch (kind) {
      case "define":
        visit(first.children[0]!);
        return visit({ ...first, children: first.children.with(0, NONE) });
      case "function":
      case "class":
      case "labeled":
        if (first === NONE && kind === "function") return inBody(children[1]!, children[2]!, true);
        return inScope(
          (declare) => forEachTarget(first, declare),
          kind === "function" ? [{ ...at, children: children.with(0, NONE) }] : children,
        );
      case "initializer":
        return first.kind === "block" ? inBody(NONE, first, true) : visit(first);
      case "try":
        visit(first);
        inBody(children[1]!, children[2]!, false);
        return visit(children[3]!);
      case "switch":
        visit(first);
        return inScope((declare) => forEachLexical(children, declare), children.slice(1));
      case "block":
      case "for":
      case "each":
        if (children.some(isLexical))
          return inScope((declare) => forEachLexical(children, declare), children);
    }
    for (const child of children) visit(child);
  }

  // A temporary always gives way, since a function may take its name from the source's variable.
  const written = new Set(names.filter((_, key) => variables[key]!.kind !== "temporary"));
  variables.forEach(({ kind, name }, key) => {
    if (name === RUNTIME_ARRAY || (kind === "temporary" && written.has(name))) rename(key);
  });
  visit(root);
  const supply = new NameSupply([...names, ...Array.from(globals)]);
  for (const key of renamed) names[key] = supply.fresh(names[key]!);
  return { names: names.map((name) => name.replace(":", "")), globals };
}
