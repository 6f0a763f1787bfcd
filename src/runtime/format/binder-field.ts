/** Where a `BinderData` has each field of a `Binder`. Other copies of the runtime read these tuples. */
export const NAME = 0;
export const FIRST_SLOT = 1;
export const LAST_SLOT = 2;
export const STORAGE = 3;
export const LEVEL = 4;
export const INDEX = 5;
export const SITE = 6;
