import staged from "staged-js/babel";

/** Jest runs modules as CommonJS, where `createRequire` takes a path. */
const withoutImportMeta = {
  visitor: { MetaProperty: (path) => path.replaceWithSourceString("({ url: __filename })") },
};

export default {
  plugins: [staged],
  presets: [
    ["@babel/preset-env", { targets: { node: "current" } }],
    ["@babel/preset-typescript", { allowDeclareFields: true }],
  ],
  overrides: [{ test: "src/host/load.ts", plugins: [withoutImportMeta] }],
};
