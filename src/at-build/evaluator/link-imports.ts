/**
 * Turns a module's imports into calls of the evaluator's loader.
 *
 *     import { a } from "./a.js";   →   var _a = await IMPORT("./a.js", true);
 *
 * Babel's plugin for CommonJS does the work. Its `require` calls are then told from the module's own
 * by a mark on their specifiers. The second argument tells the loader that it was no `import(…)`.
 */
import type { PluginItem, PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { importsToRequire } from "../../host/commonjs.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import { HOST } from "../protocol.ts";

export const IMPORT = `${HOST}_import`;
/** For a module that `require` is waiting for. */
export const IMPORT_NOW = `${HOST}_importNow`;
export const META = `${HOST}_meta`;

const MARK = "import:";

const markSpecifiers: PluginObj = {
  visitor: {
    Program: {
      exit({ node }) {
        for (const statement of node.body)
          if ("source" in statement && statement.source)
            statement.source = t.stringLiteral(MARK + statement.source.value);
      },
    },
  },
};

const callLoader = (isAsync: boolean): PluginObj => ({
  visitor: {},
  post: ({ path }) =>
    walk(path.node, (node) => {
      if (node.type !== "CallExpression") return;
      const [specifier] = node.arguments;
      if (node.callee.type === "Import") node.callee = t.identifier(IMPORT);
      const isMarked = specifier?.type === "StringLiteral" && specifier.value.startsWith(MARK);
      if (!isMarked || !t.isIdentifier(node.callee, { name: "require" })) return;
      const load = t.callExpression(t.identifier(isAsync ? IMPORT : IMPORT_NOW), [
        t.stringLiteral(specifier.value.slice(MARK.length)),
        t.booleanLiteral(true),
      ]);
      become(node, isAsync ? t.awaitExpression(load) : load);
    }),
});

export const linkImports = (isAsync: boolean): PluginItem[] => [
  markSpecifiers,
  // The loader gives every module the shape of an ES module.
  ...importsToRequire({ importInterop: "none" }),
  callLoader(isAsync),
];
