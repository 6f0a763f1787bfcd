// `run.atBuild` gives what `run` gives, or warns. For a longer search: SEEDS=2000 npx jest random-modules
import { bothWays } from "./agree.js";
import { OTHERS, randomModule } from "./random-modules.js";

const SEEDS = Number(process.env.SEEDS ?? 20);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

beforeAll(() => void jest.spyOn(console, "warn").mockImplementation(() => {}));

async function tally(hasLateChange) {
  const counts = { right: 0, warned: 0, silentlyWrong: [] };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const source = randomModule(seed, hasLateChange);
    const { built, expected, warnings } = await bothWays(source, OTHERS).catch((error) => {
      throw new Error(`${source}\n${error.message}`);
    });
    if (warnings.length) counts.warned++;
    else if (String(built) === String(expected)) counts.right++;
    else counts.silentlyWrong.push(`${source}\n// gives ${built}, not ${expected}`);
  }
  if (process.env.SEEDS) console.log(counts);
  return counts;
}

test("a module that the build can run is right, and hardly ever warned of", async () => {
  const { warned, silentlyWrong } = await tally(false);
  expect(silentlyWrong).toEqual([]);
  expect(warned).toBeLessThan(SEEDS / 20);
});

test("one with a change that it cannot run is right or warns, and is not always warned of", async () => {
  const { right, warned, silentlyWrong } = await tally(true);
  expect(silentlyWrong).toEqual([]);
  expect(Math.min(right, warned)).toBeGreaterThan(0);
});
