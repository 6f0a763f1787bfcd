/** The state of the walk over a module, and its rules for variables and for what counts as a change. */
import { isFunctionScope, type Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import type { Survey } from "../find-calls.ts";
import { runsAtOnce } from "../find-changes.ts";
import {
  contains,
  findCallHolders,
  importedFrom,
  importedName,
  memberName,
  pathOf,
} from "../syntax.ts";
import { property, Slot, Trait, type Cell } from "./cells.ts";
import { GLOBAL_OWNER } from "./known-names.ts";
import type { OtherModules } from "./other-modules.ts";
import { Imports } from "./trace-imports.ts";
import { Evidence, Trace, type Body } from "./trace.ts";

export type Traced = Pick<Survey, "analysis" | "macros" | "calls">;

const MAKES_OBJECT = /^(Array|Object|New)Expression$|^RegExpLiteral$/;

function functionOf({ scope }: Binding): Node | undefined {
  while (!isFunctionScope(scope) && scope.parent) scope = scope.parent;
  return scope.parent && scope.node;
}

export class Walker {
  readonly trace = new Trace();
  readonly survey: Traced;
  readonly imports: Imports;
  /** Gives the cell of an expression's value. */
  readonly visit: (node: Node) => Cell;
  /** The nodes around a call of `run.atBuild`. */
  readonly callHolders: ReadonlySet<Node>;
  /** The object that each member of a class belongs to. */
  readonly receivers = new Map<Node, Cell>();
  readonly #definitions = new Map<Node, Cell>();

  constructor(survey: Traced, others: OtherModules, visit: (walker: Walker, node: Node) => Cell) {
    this.survey = survey;
    this.imports = new Imports(this.trace, others);
    this.visit = (node) => visit(this, node);
    this.callHolders = findCallHolders(survey.calls, survey.analysis);
  }

  inBody<Result>(node: Node, cell: Cell, visit: () => Result): Result {
    return this.#within({ node, cell, outer: this.trace.body }, visit);
  }

  /** An escape runs when its bracket is built, not when that is run. */
  outsideBracket<Result>(visit: () => Result): Result {
    let { body } = this.trace;
    while (body && !this.#isBracket(body)) body = body.outer;
    return this.#within(body?.outer, visit);
  }

  /** The cell of a function, class, enum or namespace. */
  definition(node: Node): Cell {
    return this.trace.cellIn(this.#definitions, node, Trait.OWN);
  }

  variable(binding: Binding): Cell {
    return this.trace.cellIn(this.trace.variables, binding);
  }

  /** The functions between here and the variable keep it. A bracket keeps only its name. */
  valueOf(binding: Binding): Cell {
    const { trace } = this;
    const variable = this.variable(binding);
    let { body } = trace;
    for (
      ;
      body && !this.#isBracket(body) && !contains(body.node!, binding.scope.node);
      body = body.outer
    )
      trace.holds.push([body.cell, variable]);
    const specifier =
      binding.kind === "module" ? importedFrom(binding, this.survey.analysis) : undefined;
    if (specifier === undefined) return trace.part(variable, Slot.VALUE);
    const name = importedName(binding);
    if (name && this.imports.kindOf(specifier, name) === "primitive") return trace.create();
    const shared = this.imports.sharedBy(specifier);
    if (shared) trace.flow(shared, trace.part(variable, Slot.VALUE));
    const value = this.imports.valueOf(specifier);
    // The exports of JSON are its keys.
    return specifier.endsWith(".json") && name ? trace.part(value, property(name)) : value;
  }

  /** The name in `globalThis.name`, `Array.prototype.name` or `process.env.name`. */
  globalName(node: Node, isAssigned = false): string | undefined {
    if (!isMember(node)) return undefined;
    const { root, path } = pathOf(node.object);
    if (!GLOBAL_OWNER.test(path) || this.survey.analysis.references.get(root)?.binding) return;
    const name = memberName(node);
    return name &&
      (isAssigned || /^(global|window|self)/.test(path) || this.trace.globals.has(name))
      ? name
      : undefined;
  }

  /** Turning an object into a string or a number runs its hooks. */
  coerce(node: Node): void {
    this.trace.inspections.push({ cell: this.visit(node), site: this.trace.siteOf(node) });
  }

  assign(binding: Binding, value: Cell, at: Node): void {
    const { trace } = this;
    trace.flow(value, this.valueOf(binding));
    if (this.#isPrivate(binding)) return;
    trace.changes.push({
      cell: this.variable(binding),
      site: trace.siteOf(at),
      evidence: Evidence.SEEN,
    });
  }

  /** Notes a change to the object that `target` gives, unless the running function has just made it. */
  change(target: Node, cell: Cell, at: Node, traits?: number): void {
    const { trace, survey } = this;
    const { references } = survey.analysis;
    const binding = references.get(unwrap(target))?.binding;
    if (binding && this.#holdsNewObject(binding)) return;
    const owner = this.#ownerOf(target);
    const isLocal = owner ? functionOf(owner) !== undefined : trace.body !== undefined;
    trace.changes.push({
      cell,
      site: trace.siteOf(at),
      evidence: Evidence.SEEN,
      traits,
      isLocal,
      variables: owner && [this.variable(owner)],
    });
    if (!traits) trace.when(cell, Trait.OBJECT, () => trace.mark(cell, Trait.OWN));
  }

  /** A call for effect of an imported function may change the variables that it is given. */
  mayChangeArguments(args: readonly Node[], at: Node): void {
    for (const argument of args) {
      const binding = this.survey.analysis.references.get(unwrap(argument))?.binding;
      if (!binding || this.#isPrivate(binding)) continue;
      const [cell, variables] = [this.valueOf(binding), [this.variable(binding)]];
      const site = this.trace.siteOf(at);
      this.trace.changes.push({
        cell,
        variables,
        site,
        evidence: Evidence.CALLED_FOR_EFFECT,
        traits: Trait.OPAQUE,
      });
    }
  }

  /** The `t` of `t.rows.at(0)`. */
  #ownerOf(chain: Node): Binding | undefined {
    const { root } = pathOf(chain);
    if (isCall(root) && isMember(root.callee)) return this.#ownerOf(root.callee);
    return this.survey.analysis.references.get(root)?.binding;
  }

  #holdsNewObject(binding: Binding): boolean {
    const { name, declaration, references } = binding;
    if (!this.#isPrivate(binding)) return false;
    if (name === "this") return "kind" in declaration && declaration.kind === "constructor";
    return (
      declaration.type === "VariableDeclarator" &&
      declaration.id.type === "Identifier" &&
      MAKES_OBJECT.test(declaration.init ? unwrap(declaration.init).type : "") &&
      (binding.kind === "const" || !references.some(({ isWrite }) => isWrite))
    );
  }

  /** Whether the variable belongs to this very call of the running function, which has no `run.atBuild`. */
  #isPrivate(binding: Binding): boolean {
    const owner = functionOf(binding);
    let { body } = this.trace;
    while (body && body.node !== owner && runsAtOnce(body.node!, this.survey.analysis))
      body = body.outer;
    return owner !== undefined && body?.node === owner && !this.callHolders.has(owner);
  }

  #isBracket({ node }: Body): boolean {
    return this.survey.macros.get(node!)?.startsWith("bracket") ?? false;
  }

  #within<Result>(body: Body | undefined, visit: () => Result): Result {
    const before = this.trace.body;
    this.trace.body = body;
    const result = visit();
    this.trace.body = before;
    return result;
  }
}
