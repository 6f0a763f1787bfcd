/**
 * Gathers the code of neighbouring templates into dispatchers; see `runtime/closures/instruction.ts`.
 *
 *     log($(a))   →   case 16: outcome = (0, instruction.a)(<the hole instruction.b>); break;
 */
import { statement } from "@babel/template";
import * as t from "@babel/types";
import type { ModuleHeader } from "../module-header.ts";
import { block, expressionStatement, strictDirective } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { contains, walk } from "../syntax/walk.ts";

/** V8 optimizes a dispatcher again for each case that it has not seen run, and inlines less in a long one. */
const MAX_CASES = 12;
const MAX_NODES = 1500;
/** Each variable of each case takes room on the stack. */
const MAX_LOCALS = 16;
/** Sparse cases are found by comparisons, which a processor predicts better than a jump table. */
const CASE_SPACING = 16;

const FIELDS = ["a", "b", "c", "d", "e", "f"];

/** The inputs of one instruction, in the order in which its code first asks for them. */
export class Inputs {
  readonly #header: ModuleHeader;
  readonly #indexes = new Map<string, number>();

  constructor(header: ModuleHeader) {
    this.#header = header;
  }

  /** How the case reads one of the factory's variables. */
  read({ name }: t.Identifier): t.Expression {
    if (!this.#indexes.has(name)) this.#indexes.set(name, this.#indexes.size);
    const index = this.#indexes.get(name)!;
    const field = t.memberExpression(
      this.#header.fresh("instruction"),
      t.identifier(FIELDS[index] ?? "rest"),
    );
    return index < FIELDS.length
      ? field
      : t.memberExpression(field, t.numericLiteral(index - FIELDS.length), true);
  }

  toArguments(): t.Expression[] {
    const values: t.Expression[] = Array.from(this.#indexes.keys(), (name) => t.identifier(name));
    const rest = values.splice(FIELDS.length);
    return rest.length ? [...values, t.arrayExpression(rest)] : values;
  }
}

/** A function would keep the dispatcher's variables alive, and see them change. */
export const canBeCase = (code: Node): boolean =>
  !contains(code, (node) => isFunction(node) || node.type === "ClassBody");

interface Dispatcher {
  readonly name: string;
  readonly cases: t.SwitchCase[];
  nodes: number;
  locals: number;
}

function measure(code: Node): Pick<Dispatcher, "nodes" | "locals"> {
  const size = { nodes: 0, locals: 0 };
  walk(code, (node) => {
    size.nodes++;
    if (node.type === "VariableDeclarator" || node.type === "CatchClause")
      size.locals += Object.keys(t.getBindingIdentifiers(node)).length;
  });
  return size;
}

const DISPATCHER = statement(`function %%name%%(%%frame%%) {
  let %%instruction%% = this, %%value%% = void 0;
  do {
    %%cases%%
    if (%%instruction%%.isValue === true) return %%value%%;
  } while ((%%instruction%% = %%instruction%%.following) !== void 0);
  return %%next%%;
}`);

export class Dispatchers {
  readonly #header: ModuleHeader;
  #last: Dispatcher | undefined;

  constructor(header: ModuleHeader) {
    this.#header = header;
  }

  /** Makes a case of a block or an expression, and gives the code that makes an instruction for it. */
  add(code: t.BlockStatement | t.Expression, inputs: Inputs): t.Expression {
    const header = this.#header;
    const { nodes, locals } = measure(code);
    const dispatcher = this.#withRoomFor(nodes, locals);
    dispatcher.nodes += nodes;
    dispatcher.locals += locals;
    const op = (dispatcher.cases.length + 1) * CASE_SPACING;
    const isValue = code.type !== "BlockStatement";
    const body = isValue
      ? expressionStatement(t.assignmentExpression("=", header.fresh("outcome"), code))
      : block(code.body);
    dispatcher.cases.push(t.switchCase(t.numericLiteral(op), [body, t.breakStatement()]));
    return t.newExpression(header.helper("Instruction"), [
      t.identifier(dispatcher.name),
      t.numericLiteral(op),
      t.booleanLiteral(isValue),
      ...inputs.toArguments(),
    ]);
  }

  #withRoomFor(nodes: number, locals: number): Dispatcher {
    const last = this.#last;
    if (
      last &&
      last.cases.length < MAX_CASES &&
      last.nodes + nodes <= MAX_NODES &&
      last.locals + locals <= MAX_LOCALS
    )
      return last;

    const header = this.#header;
    const name = header.numbered("dispatch");
    const op = t.memberExpression(header.fresh("instruction"), t.identifier("op"));
    const choice = t.switchStatement(op, []);
    const declaration = DISPATCHER({
      name,
      frame: header.fresh("f0"),
      instruction: header.fresh("instruction"),
      value: header.fresh("outcome"),
      cases: choice,
      next: header.helper("NEXT"),
    }) as t.FunctionDeclaration;
    if (!header.isEsModule) declaration.body.directives = [strictDirective()];
    header.declare(declaration);
    return (this.#last = { name: name.name, cases: choice.cases, nodes: 0, locals: 0 });
  }
}
