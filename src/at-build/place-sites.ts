/**
 * Where a possible change stands, as seen from one call and one variable.
 *
 *     const m = …;
 *     touch(m);                              // earlier
 *     function f() {
 *       touch(m);                            // earlier, and repeated
 *       return [touch(m), run.atBuild(…)];   // beside the call
 *     }
 *     touch(m);                              // later, yet `f` may be called after it
 */
import { ancestors, type Scope } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isField, isFunction, isLoop } from "../plugin/syntax/shapes.ts";
import type { Call, Survey } from "./find-calls.ts";
import type { Site } from "./sharing/trace.ts";
import { contains, endOf, startOf, WRAPS_UNITS } from "./syntax.ts";

export interface Placed {
  readonly order: "earlier" | "repeated" | "beside" | "later";
  /** The statement or declarator that holds the site, in a block around the call. */
  readonly unit: Node;
  readonly scope: Scope;
}

const HAS_STATEMENTS = /^(Program|BlockStatement|StaticBlock|TSModuleBlock)$/;

export class Vantage {
  /** Whether the call is in a function that the variable outlives. */
  readonly runsLater: boolean = false;
  readonly #survey: Survey;
  readonly #call: Node;
  readonly #home: Node;
  readonly #blocks = new Map<Node, Scope>();
  /** The outermost loop or function around the call that the variable outlives. */
  readonly #repeated: Node | undefined;

  constructor(survey: Survey, call: Call, home: Scope) {
    this.#survey = survey;
    this.#call = call.node;
    this.#home = home.node;
    for (let scope: Scope | undefined = call.scope; scope; scope = scope.parent) {
      const { node } = scope;
      const block =
        node.type === "SwitchStatement"
          ? node.cases.find((each) => contains(each, call.node))
          : HAS_STATEMENTS.test(node.type) && node;
      if (block) this.#blocks.set(block, scope);
    }
    for (const [parent] of ancestors(call.node, survey.analysis)) {
      if (parent === home.node) break;
      const isPostponed = isFunction(parent) || (isField(parent) && !parent.static);
      if (isPostponed || isLoop(parent)) this.#repeated = parent;
      this.runsLater ||= isPostponed;
    }
  }

  /** Whether the site is in no function but those around the call. Otherwise its callers count. */
  isDirect({ body }: Site): boolean {
    return (
      !body ||
      (body.node !== undefined && body.node !== this.#call && contains(body.node, this.#call))
    );
  }

  /** Gives nothing for a site that cannot come first. */
  place({ node }: Site): Placed | undefined {
    const call = this.#call;
    if (this.#home.type !== "Program" && !contains(this.#home, node)) return undefined;
    let unit = node;
    let scope = this.#survey.analysis.program;
    for (const [parent] of ancestors(node, this.#survey.analysis)) {
      scope = this.#blocks.get(parent) ?? scope;
      if (this.#blocks.has(parent)) break;
      if (!WRAPS_UNITS.test(parent.type)) unit = parent;
    }
    const isRepeated = this.#repeated !== undefined && contains(this.#repeated, node);
    if (unit.type === "ImportDeclaration" || endOf(unit) <= startOf(call))
      return { order: isRepeated ? "repeated" : "earlier", unit, scope };
    if (endOf(node) <= startOf(call)) return { order: "beside", unit, scope };
    return isRepeated || this.runsLater ? { order: "later", unit, scope } : undefined;
  }
}
