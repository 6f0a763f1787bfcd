/** The Babel plugins that make CommonJS of an ES module. */
import type * as babel from "@babel/core";
import type { PluginItem, PluginObj } from "@babel/core";
import { load } from "./load.ts";

const URL = 'require("node:url").pathToFileURL(__filename).href';

/** As in Node, a relative specifier need not name a file that exists. */
const RESOLVE = `(name) => {
  const { pathToFileURL } = require("node:url");
  if (/^(\\.{0,2}\\/|[a-z][\\w+.-]+:)/i.test(name)) return new globalThis.URL(name, pathToFileURL(__filename)).href;
  return require("node:module").isBuiltin(name) ? "node:" + name : pathToFileURL(require.resolve(name)).href;
}`;

/** What Babel's plugin leaves out. */
const likeNode = ({ template }: typeof babel): PluginObj => ({
  visitor: {
    Program(program) {
      // `require` of an ES module gives this export in place of the namespace.
      const hasReplacement = program.node.body.some(
        (statement) =>
          statement.type === "ExportNamedDeclaration" &&
          statement.specifiers.some(
            ({ exported }) => "value" in exported && exported.value === "module.exports",
          ),
      );
      if (hasReplacement) {
        program.scope.rename("module");
        program.pushContainer(
          "body",
          template.statement.ast`module.exports = module.exports["module.exports"];`,
        );
      }
      program.traverse({
        MetaProperty(path) {
          if (path.node.meta.name !== "import") return;
          // A module often declares these from `import.meta` itself.
          for (const name of ["require", "__filename", "__dirname"]) path.scope.rename(name);
          const { parent } = path;
          const name =
            parent.type === "MemberExpression" &&
            !parent.computed &&
            "name" in parent.property &&
            parent.property.name;
          const resolve = name && name !== "resolve" ? "" : `, resolve: ${RESOLVE}`;
          path.replaceWithSourceString(
            `({ url: ${URL}, filename: __filename, dirname: __dirname${resolve} })`,
          );
        },
        AwaitExpression(path) {
          if (!path.getFunctionParent())
            throw new SyntaxError(
              "CommonJS cannot await at the top level. Make the file an ES module.",
            );
        },
      });
    },
  },
});

export const importsToRequire = (settings: object): PluginItem[] => [
  load("@babel/plugin-transform-export-namespace-from"),
  [load("@babel/plugin-transform-modules-commonjs"), settings],
];

/**
 * What a default import gets. Under "babel" it is `default` if the module has `__esModule`, under "none"
 * always, and under "node" never. Under "none", `import * as a` is just what `require` gives.
 */
export type Interop = "babel" | "none" | ((specifier: string) => "babel" | "node");

export const toCommonJs = (importInterop: Interop = "babel"): PluginItem[] => [
  likeNode,
  ...importsToRequire({ importInterop }),
];
