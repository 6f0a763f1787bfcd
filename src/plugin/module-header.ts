/** What a compiled module begins with: the runtime's helpers, and each bracket's template. */
import * as t from "@babel/types";
import { PACKAGE } from "../host/package.ts";
import type { TemplateData } from "../runtime/format.ts";
import type * as internal from "../runtime/internal.ts";
import type { Options } from "./options.ts";
import { placeOf } from "./place.ts";
import { call, declaration, pure, unseenByCoverage } from "./syntax/build.ts";
import { freshNames, type Fresh } from "./syntax/fresh-names.ts";
import type { Node } from "./syntax/nodes.ts";
import { isEsModule } from "./syntax/shapes.ts";

type Helper = keyof typeof internal;

const CONSTRUCTORS = {
  auto: "dualTemplate",
  eval: "template",
  closures: "closuresTemplate",
} as const;

export class ModuleHeader {
  readonly fresh: Fresh;
  /** Otherwise the header uses `require`, and the factories must ask for strict mode themselves. */
  readonly isEsModule: boolean;
  readonly #path: string;
  readonly #helpers = new Set<Helper>();
  readonly #declarations: t.Statement[] = [];
  readonly #counts = new Map<string, number>();

  constructor(program: t.Program, path: string) {
    this.fresh = freshNames(program);
    this.#path = path;
    this.isEsModule = isEsModule(program);
  }

  helper(name: Helper): t.Identifier {
    this.#helpers.add(name);
    return this.fresh(name);
  }

  /** A call to a helper whose first argument is the place that its errors give. */
  callAt(node: Node, name: Helper, ...args: Node[]): t.CallExpression {
    return call(this.helper(name), t.stringLiteral(this.placeOf(node)), ...args);
  }

  placeOf(node: Node): string {
    return placeOf(node, this.#path);
  }

  /** A new name of a series: `_t1`, `_t2`… */
  numbered(hint: string): t.Identifier {
    this.#counts.set(hint, (this.#counts.get(hint) ?? 0) + 1);
    return this.fresh(`${hint}${this.#counts.get(hint)}`);
  }

  declare(statement: t.Statement): void {
    // The closures form repeats the quoted code, which would count as never run.
    this.#declarations.push(unseenByCoverage(statement));
  }

  /** Declares a template, and gives its variable. */
  addTemplate(
    data: TemplateData,
    factories: (t.Expression | null)[],
    backend: Options["backend"],
  ): t.Identifier {
    const id = this.numbered("t");
    const forms = backend === "eval" ? [] : [t.arrayExpression(factories)];
    let template = pure(call(this.helper(CONSTRUCTORS[backend]), t.valueToNode(data), ...forms));
    if (data.origins && backend !== "closures")
      template = pure(call(this.helper("mapped"), template));
    if (data.uses) template = pure(call(this.helper("watched"), template));
    this.declare(declaration("const", id, template));
    return id;
  }

  /** The import and the declarations, once there is a template to declare. */
  statements(): t.Statement[] {
    return this.#declarations.length ? [this.#importHelpers(), ...this.#declarations] : [];
  }

  before(program: t.Program): t.Program {
    if (!this.#declarations.length) return program;
    return { ...program, body: [...this.statements(), ...program.body] };
  }

  #importHelpers(): t.Statement {
    const source = t.stringLiteral(`${PACKAGE}/internal`);
    const pairs = [...this.#helpers]
      .sort()
      .map((name) => [t.identifier(name), this.fresh(name)] as const);
    if (this.isEsModule)
      return t.importDeclaration(
        pairs.map(([name, local]) => t.importSpecifier(local, name)),
        source,
      );
    const pattern = t.objectPattern(pairs.map(([name, local]) => t.objectProperty(name, local)));
    return declaration("const", pattern, call(t.identifier("require"), source));
  }
}
