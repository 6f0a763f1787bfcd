/** What a compiled module begins with: the runtime's helpers, and each bracket's template. */
import * as t from "@babel/types";
import type { TemplateData } from "../runtime/format.ts";
import type * as internal from "../runtime/internal.ts";
import { PACKAGE } from "./find-uses.ts";
import type { Options } from "./options.ts";
import type { Fresh } from "./syntax/fresh-names.ts";
import { call, declaration } from "./syntax/build.ts";

type Helper = keyof typeof internal;

const CONSTRUCTORS = {
  auto: "dualTemplate",
  eval: "template",
  closures: "closuresTemplate",
} as const;

export class ModuleHeader {
  readonly fresh: Fresh;
  /** A script's factories must ask for strict mode themselves. */
  readonly isStrict: boolean;
  readonly #usesImports: boolean;
  readonly #backend: Options["backend"];
  readonly #helpers = new Set<Helper>();
  readonly #templates: t.Statement[] = [];

  constructor(program: t.Program, fresh: Fresh, { backend }: Options) {
    this.fresh = fresh;
    // Babel parses CommonJS as a module unless told otherwise, and an `import` would make it one.
    this.#usesImports =
      program.body.some((statement) => t.isImportOrExportDeclaration(statement)) ||
      usesTopLevelAwait(program);
    this.isStrict = this.#usesImports;
    this.#backend = backend;
  }

  helper(name: Helper): t.Identifier {
    this.#helpers.add(name);
    return this.fresh(name);
  }

  /** Declares a template, and gives its variable. */
  addTemplate(data: TemplateData, factories: (t.Expression | null)[]): t.Identifier {
    const id = this.fresh(`t${this.#templates.length + 1}`);
    const forms = this.#backend === "eval" ? [] : [t.arrayExpression(factories)];
    const create = call(this.helper(CONSTRUCTORS[this.#backend]), t.valueToNode(data), ...forms);
    const statement = declaration("const", id, t.addComment(create, "leading", "#__PURE__"));
    // The factories repeat the quoted code, which would count as never run.
    this.#templates.push(t.addComment(statement, "leading", " istanbul ignore next "));
    return id;
  }

  statements(): t.Statement[] {
    const source = t.stringLiteral(`${PACKAGE}/internal`);
    const pairs = [...this.#helpers]
      .sort()
      .map((name) => [t.identifier(name), this.fresh(name)] as const);
    if (this.#usesImports) {
      return [
        t.importDeclaration(
          pairs.map(([name, local]) => t.importSpecifier(local, name)),
          source,
        ),
        ...this.#templates,
      ];
    }
    const pattern = t.objectPattern(pairs.map(([name, local]) => t.objectProperty(name, local)));
    return [
      t.variableDeclaration("const", [
        t.variableDeclarator(pattern, call(t.identifier("require"), source)),
      ]),
      ...this.#templates,
    ];
  }
}

const usesTopLevelAwait = (program: t.Program): boolean => program.extra?.topLevelAwait === true;
