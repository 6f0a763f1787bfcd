/** What a suspended fragment asks of the function that it lands in: `yield [kind, value]`. */
export type Type = number & { readonly family?: "request kind" };

export const AWAIT: Type = 0;
export const YIELD: Type = 1;
export const DELEGATE: Type = 2;
/** An async generator's own `return value`. If the value is not rejected, the body is then closed. */
export const RETURN: Type = 3;
/**
 * Nothing, at the start of a `catch` or `finally`. While a generator is being closed, each `yield*`
 * returns whatever its plug does, even if the plug has cancelled the closing. A request ends that.
 */
export const RESUME: Type = 4;
