/** A file's text; see build.js. */
declare module "*?raw" {
  const text: string;
  export default text;
}

/** The text of a bundle that starts at the file. */
declare module "*?bundle" {
  const text: string;
  export default text;
}

declare module "@babel/plugin-*" {
  const plugin: import("@babel/core").PluginTarget;
  export default plugin;
}

declare module "*/libraries.cjs" {
  const loaders: Record<string, () => unknown>;
  export default loaders;
}

declare module "lodash/cloneDeepWith.js" {
  export default function cloneDeepWith<T>(value: T, replace: (part: unknown) => unknown): T;
}
