/** How the closures form keeps a binder. */
export type Type = number & { readonly family?: "storage" };

export const MUTABLE: Type = 0;
export const CONSTANT: Type = 1;
/** The variable stays native, and the frame holds an accessor for it. */
export const CELL: Type = 2;
export const LABEL: Type = 3;
