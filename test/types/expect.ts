/** Exact, so that neither `any` nor a wider or narrower type passes. */
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>()` compiles only if the type inferred for the value is `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]): void;
};

// @ts-expect-error -- a wider type
typeOf(1 as number).is<unknown>();
// @ts-expect-error -- `any`
typeOf(JSON.parse("1")).is<number>();
