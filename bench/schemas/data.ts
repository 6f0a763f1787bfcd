/** Inputs for the schemas: usual ones, which are valid, and ones with one fault each. */
import { times } from "../times.ts";

export interface Inputs {
  readonly usual: readonly object[];
  readonly invalid: readonly object[];
}

const withFaults = (usual: readonly object[], faults: readonly object[]): Inputs => ({
  usual,
  invalid: usual.map((value, at) => ({ ...value, ...faults[at % faults.length] })),
});

export const BOOKS: Inputs = withFaults(
  times(32, (at) => ({
    isbn: String(9_780_000_000_000 + at * 7919),
    title: `Volume ${at + 1}`,
    contact: `editor${at}@example.org`,
    pages: 90 + at * 13,
    isInPrint: at % 3 > 0,
  })),
  [{ isbn: 978 }, { title: null }, { contact: undefined }, { pages: "many" }, { isInPrint: 1 }],
);

export const TRIPS: Inputs = withFaults(
  times(32, (at) => ({
    reference: `T${1000 + at}`,
    cabin: ["economy", "business", "first"][at % 3],
    traveller: { name: `Traveller ${at}`, contact: `traveller${at}@example.org` },
    legs: times(1 + (at % 4), (leg) => ({ to: "OSL", minutes: 45 + leg * 30, fare: 79.5 + at })),
    ticket: at % 2 ? { kind: "paper", desk: at } : { kind: "mobile", phone: `+47 5550 01${at}` },
    ...(at % 4 === 0 && { remark: "aisle" }),
    bags: at % 3,
    allowance: 2,
  })),
  [
    { cabin: "deck" },
    { traveller: { name: "", contact: "nobody" } },
    { legs: [] },
    { legs: [{ to: "OSLO", minutes: 1.5, fare: 10 }] },
    { ticket: { kind: "verbal" } },
    { bags: 5 },
  ],
);
