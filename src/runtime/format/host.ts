/** What a factory is told of the function that its code lands in. Format 1 gets only the first flag. */
export type Type = number & { readonly family?: "host" };

export const ASYNC_GENERATOR: Type = 1;
/** It is a generator of format 2, and so knows the requests `RETURN` and `RESUME`. */
export const TAKES_ALL: Type = 2;
/** Not of the host, but of the fragment's plugs: all of them make the request `RESUME` where it is due. */
export const PLUGS_RESUME: Type = 4;
