// What is tried with what.

/** These also get bundles, where they can inline the runtime into a program. */
export const MINIFIERS = ["terser", "swc", "esbuild", "oxc"];

export const LOWERERS = ["preset-env", "preset-env-loose"];

/** The keys of `TRANSFORMS` in tools.js. "none" shows whether a difference comes from a tool at all. */
export const TOOLS = ["none", ...MINIFIERS, ...LOWERERS];

export const BACK_ENDS = ["eval", "closures"];

/** As "modules", each program goes through the tool on its own, and so does the runtime. */
export const layoutsOf = (tool) =>
  MINIFIERS.includes(tool) ? ["modules", "bundles"] : ["modules"];

/** A name in a list stands for that program, or for each cut of it. */
export const isNamedBy = (listed, name) => `${name}/`.startsWith(`${listed}/`);
