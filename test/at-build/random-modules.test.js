// `run.atBuild` gives what `run` gives, or an error. For a longer search: SEEDS=2000 npx jest random-modules
import { bothWays } from "./agree.js";
import { AT_RUN_TIME, OTHERS, randomModule } from "./random-modules.js";

const SEEDS = Number(process.env.SEEDS ?? 20);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

async function tally(options) {
  const found = { right: 0, refused: [], wrong: [] };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const source = randomModule(seed, options);
    const { built, expected, refused, message } = await bothWays(source, OTHERS, AT_RUN_TIME).catch(
      (error) => {
        throw new Error(`${source}\n${error.message}`);
      },
    );
    if (refused) found.refused.push({ refused, source, message });
    else if (JSON.stringify(built) === JSON.stringify(expected)) found.right++;
    else found.wrong.push(`${source}\n// gives ${built}, not ${expected}`);
  }
  if (process.env.SEEDS)
    console.log(options, found.right, "right,", found.refused.length, "refused");
  return found;
}

test("a module that the build can run is right", async () => {
  expect(await tally({})).toEqual({ right: SEEDS, refused: [], wrong: [] });
});

test.each([
  ["reads what differs between the build and the run", { hasLateChange: true }],
  ["has calls in functions, and code that persists its objects", { hasOtherCalls: true }],
])("one that %s is right or refused, and not always refused", async (_title, options) => {
  const { right, refused, wrong } = await tally(options);
  expect(wrong).toEqual([]);
  const isFault = ({ refused: code }) => !/^(run-time-dependency|shared-object)$/.test(code);
  expect(refused.filter(isFault)).toEqual([]);
  expect(Math.min(right, refused.length)).toBeGreaterThan(0);
});
