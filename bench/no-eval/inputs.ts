/** The inputs of each call, by library. No example is among those that are timed. */
import { BOOKS, TRIPS, type Inputs } from "../schemas/data.ts";
import { times } from "../times.ts";

export interface SplitInputs extends Inputs {
  readonly examples: readonly object[];
}

const EXAMPLES = 12;

const split = ({ usual, invalid }: Inputs): SplitInputs => ({
  examples: usual.slice(0, EXAMPLES),
  usual: usual.slice(EXAMPLES),
  invalid,
});

/** 97 days, 7 hours and a few minutes, so that each field of a date varies. */
const STEP = 8_406_443_000;

const DATES = split({
  usual: times(64, (at) => new Date(Date.UTC(2015, 0) + at * STEP)),
  invalid: [NaN, Infinity, 9e15].map((time) => new Date(time)),
});
const RECORDS = { flat: split(BOOKS), nested: split(TRIPS) };

export const INPUTS: Record<string, Record<string, SplitInputs>> = {
  zod: RECORDS,
  valibot: RECORDS,
  "date-fns": { numeric: DATES, worded: DATES },
};
