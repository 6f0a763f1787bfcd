/** What a plug needs to know of its slot. The low bits are an `Effect` and a `Shape`. */
export type Type = number & { readonly family?: "context" | "effect" | "shape" };

/** The slot is inside one of the template's functions, so its plug's effects stop there. */
export const BOUNDARY: Type = 64;
/** The plug begins a statement or an arrow body. */
export const LEADING: Type = 128;
/** The plug ends a pair of braces, so its declarations need none of their own. */
export const TAIL: Type = 256;
/** The plug begins the template, as in `$(a) + 1`, so it is `LEADING` wherever the template is. */
export const INHERITS_LEADING: Type = 512;
/** The plug ends the template, so it is `TAIL` wherever the template is. */
export const INHERITS_TAIL: Type = 1024;
/** Shifted right by this much, `INHERITS_LEADING` is `LEADING`, and `INHERITS_TAIL` is `TAIL`. */
export const INHERITANCE_SHIFT = 2;
/** The plug adds no depth: a top-level statement, or the head of a chain of one operator. */
export const FLAT: Type = 2048;
/** The whole arm of an `else`, without braces. */
export const ELSE: Type = 4096;
/** `escape.ref`. */
export const PLACE: Type = 8192;
/** A computed key or member. The assembler writes the brackets, if it needs them. */
export const KEY: Type = 16384;
export const MEMBER: Type = 32768;
/** A spread of elements or of properties. The assembler writes the dots, if it needs them. */
export const ELEMENTS: Type = 65536;
export const PROPERTIES: Type = 131072;
/** A spread with more after it. The assembler writes its comma, since an empty list needs none. */
export const FOLLOWED: Type = 262144;
/** It can be evaluated many times for one pass through its site, as a loop's test is. */
export const REPEATED: Type = 524288;
/** A site at the start of an arrow function's expression body. */
export const CONCISE: Type = 1048576;
/** A label that is the target of `continue`. */
export const CONTINUES: Type = 2097152;
/** A place under `delete`, which a variable cannot fill. */
export const DELETED: Type = 4194304;
/** The value of a whole program, after its outermost definitions. It is never stored. */
export const RESULT: Type = 1 << 29;
