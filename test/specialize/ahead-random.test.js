// Random programs, specialized as the build does, give the original's results and effects on another instance.
// SPECIALIZE_SEEDS=first-last tries other programs, in every test.
import { shareUnfolded } from "./compare-random.js";
import { programWithDefinitions } from "./random-definitions.js";
import { programWithAwaits, programWithGenerators } from "./random-pauses.js";

const FORCED = { hasExamples: true, isForced: true, calls: 1 };

test.each([
  ["as they are", "1-10", {}],
  ["with examples, while their data is changed", "11-20", { hasExamples: true, meddling: 0.2 }],
  ["whichever exit is taken", "21-24", FORCED],
  ["with classes and accessors", "1-4", { ...FORCED, program: programWithDefinitions }],
  ["with generators", "1-4", { ...FORCED, program: programWithGenerators }],
  ["with awaits", "1-4", { ...FORCED, program: programWithAwaits }],
])("%s", async (_name, range, options) => {
  // The rest gain nothing, and so are not written.
  expect(await shareUnfolded(range, { isAhead: true, ...options })).toBeGreaterThan(0.4);
});
