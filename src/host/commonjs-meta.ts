/** A Babel plugin that gives `import.meta` a meaning in CommonJS. */
import type { PluginObj } from "@babel/core";

const META =
  '({ url: require("node:url").pathToFileURL(__filename).href, filename: __filename, dirname: __dirname })';

export const commonJsMeta: PluginObj = {
  visitor: {
    Program(program) {
      program.traverse({
        MetaProperty(path) {
          if (path.node.meta.name !== "import") return;
          // A module often declares these from `import.meta` itself.
          for (const name of ["require", "__filename", "__dirname"]) path.scope.rename(name);
          path.replaceWithSourceString(META);
        },
        AwaitExpression(path) {
          if (!path.getFunctionParent())
            throw path.buildCodeFrameError("CommonJS cannot await at the top level.");
        },
      });
    },
  },
};
