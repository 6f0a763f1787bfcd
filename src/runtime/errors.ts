export type StagingErrorCode =
  | "plugin-missing"
  | "not-code"
  | "missing-escape"
  | "scope-extrusion"
  | "missing-variable"
  | "misplaced-fragment"
  | "not-liftable"
  | "too-deep"
  | "too-large"
  | "eval-blocked"
  | "no-summaries"
  | "format-version"
  | "not-early"
  | "not-unfolded";

/** A mistake in a generator that its source alone does not show. */
export class StagingError extends Error {
  declare readonly code: StagingErrorCode;
  /** The `file:line:column` of each bracket involved. */
  declare readonly places: readonly string[];

  constructor(code: StagingErrorCode, message: string, ...places: string[]) {
    // Fragments that the runtime builds have no place.
    places = Array.from(new Set(places)).filter(Boolean);
    super([message, ...places].join("\n  in the bracket at "));
    this.name = "StagingError";
    this.code = code;
    this.places = places;
  }
}
