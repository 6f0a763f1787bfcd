/** What the application sees under a bundler, so that its generators can see the same. It is plain data. */
import type { CompilerOptions } from "./tsconfig.ts";

export interface Alias {
  /** A string matches a whole specifier, or its first segments. */
  readonly find: string | RegExp;
  /** The first that resolves is taken. With none, the module is empty. */
  readonly replacements: readonly string[];
}

/** The source of the expression that stands for a global, a member of one, or a `typeof` of either. */
export type Defines = Readonly<Record<string, string>>;

export const NODE_CONDITIONS = ["node", "node-addons", "module-sync"];

/** What is missing is as in Node. */
export interface View {
  readonly aliases?: readonly Alias[];
  /** The files that the bundler itself has given for some specifiers. */
  readonly resolved?: Readonly<Record<string, string>>;
  /** Those of a package's `exports`, besides `import` and `require`. */
  readonly conditions?: readonly string[];
  readonly mainFields?: readonly string[];
  readonly extensions?: readonly string[];
  /** The folders that hold packages. */
  readonly modules?: readonly string[];
  /** The folder that a specifier such as `/src/a.js` starts from. */
  readonly root?: string;
  /** The one tsconfig for all files, in place of the nearest. */
  readonly tsconfig?: string;
  /** The bundler's own settings, which come before the tsconfig's. */
  readonly compilerOptions?: CompilerOptions;
  readonly define?: Defines;
  /** `import.meta.env` */
  readonly env?: Readonly<Record<string, unknown>>;
  /** Someone waits for each edit. So `specialize` leaves code as it is, which gives the same results. */
  readonly isDevServer?: boolean;
}

/** The value of `process.env[name]`, if the bundler defines it as a string. */
export function definedVariable({ define }: View, name: string): string | undefined {
  const source = define?.[`process.env.${name}`];
  return source && /^"[^"\\]*"$|^'[^'\\]*'$/.test(source) ? source.slice(1, -1) : undefined;
}

/** Also true of one from another realm. */
const isRegExp = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === "[object RegExp]";

/** Equal for equal settings. JSON alone would lose a regular expression. */
export const keyOfSettings = (...settings: unknown[]): string =>
  JSON.stringify(settings, (_, value: unknown) => (isRegExp(value) ? String(value) : value));

/** The view's `define`, with `import.meta.env` and its members as further entries. */
export function allDefines({ define, env }: View): Defines {
  if (!env) return define ?? {};
  const members = Object.entries(env).map(([name, value]) => [
    `import.meta.env.${name}`,
    JSON.stringify(value) ?? "undefined",
  ]);
  return { "import.meta.env": JSON.stringify(env), ...Object.fromEntries(members), ...define };
}
