// The tools that a production build runs after the plugin.
import { transformSync as babel } from "@babel/core";
import { minifySync as swc } from "@swc/core";
import { transformSync as esbuild } from "esbuild";
import { minifySync as oxc } from "oxc-minify";
import { minify_sync as terser } from "terser";

/** swc takes terser's options. webpack and Rspack both ask for two passes. */
function terserOptions(keepNames = false) {
  const names = { keep_fnames: keepNames, keep_classnames: keepNames };
  return { module: true, compress: { passes: 2, ...names }, mangle: names };
}

function minifyWithOxc(source, { keepNames = false }) {
  const names = { keepNames: { function: keepNames, class: keepNames } };
  const { code, errors } = oxc("module.js", source, {
    module: true,
    compress: names,
    mangle: names,
  });
  if (errors.length) throw new Error(errors[0].message);
  return code;
}

/** Babel sets a preset up again for each new array or object of options, so these are made once. */
const presetEnv = (loose) => [["@babel/preset-env", { targets: "ie 11", modules: false, loose }]];
const [FAITHFUL, LOOSE] = [presetEnv(false), presetEnv(true)];

const lower = (source, config) =>
  babel(source, { configFile: false, compact: true, highlightCode: false, ...config }).code;

const withdrawnAssumptions = ({ spreadIterables, defineProperties, constructParents }) => ({
  ...(spreadIterables && { iterableIsArray: false }),
  ...(defineProperties && { setComputedProperties: false, setSpreadProperties: false }),
  ...(constructParents && { superIsCallableConstructor: false }),
});

/** Each takes the text of an ES module and its needs, from needs.js, and gives another text. */
export const TRANSFORMS = {
  none: (source) => source,
  terser: (source, { keepNames }) => terser(source, terserOptions(keepNames)).code,
  swc: (source, { keepNames }) => swc(source, terserOptions(keepNames)).code,
  esbuild: (source, { keepNames }) =>
    esbuild(source, { minify: true, keepNames, format: "esm", logLevel: "silent" }).code,
  oxc: minifyWithOxc,
  "preset-env": (source) => lower(source, { presets: FAITHFUL }),
  "preset-env-loose": (source, needs) =>
    lower(source, { presets: LOOSE, assumptions: withdrawnAssumptions(needs) }),
};
