/** What a user's file may be, by its extension. */

/** In the order in which an import without one tries them. */
export const EXTENSIONS = [".js", ".ts", ".tsx", ".jsx", ".mjs", ".mts", ".cjs", ".cts"];
export const LOADABLE = [...EXTENSIONS, ".json", ".node"];

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/** Such as `a.d.ts`, and `styles.d.css.ts` for a file of another kind. */
export const isDeclaration = (path: string): boolean => /\.d\.([cm]?|\w+\.)ts$/.test(path);

export const SCRIPT = /\.[cm]?[jt]sx?$/;
export const COMPONENT = /\.(vue|svelte)$/;
