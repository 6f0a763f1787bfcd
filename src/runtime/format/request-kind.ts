/** What a suspended fragment asks of the function that it lands in: `yield [kind, value]`. */
export type Type = number & { readonly family?: "request kind" };

export const AWAIT: Type = 0;
export const YIELD: Type = 1;
export const DELEGATE: Type = 2;
