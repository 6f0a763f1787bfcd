/** Names in written code that only the build can choose. No literal can hold one: its lone surrogates are escaped. */

/** Stands for an export of `staged-js/link`. */
export const imported = (name: string): string => `\uDC01\uDC01${name}\uDC01`;

/** Stands for the constant that holds `Written.shared`. */
export const SHARED = imported("");

export const spell = (text: string, shared: string, importOf: (name: string) => string): string =>
  text.replace(/\uDC01\uDC01(\w*)\uDC01/g, (_, name: string) => (name ? importOf(name) : shared));
