import { bracket, run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import {
  counter,
  increment,
  linkedList,
  noFields,
  noStep,
} from "../../examples/library-specialization/index.ts";

// A call comes before the tests, which the build would otherwise have to run.
const built = [
  run.atBuild(linkedList(counter, increment)),
  run.atBuild(linkedList(noFields, noStep)),
];

const counted = linkedList(counter, increment);
const plain = linkedList(noFields, noStep);

const loaders = ["eval", "closures"].flatMap((backend) => [
  [backend, () => [counted, plain].map((code) => run(code, { backend }))],
  [`${backend}, optimized`, () => [counted, plain].map((code) => run(optimize(code), { backend }))],
]);

function fill(List) {
  const list = new List();
  for (const value of [1, 2, 3]) list.add(value);
  list.reverse();
  list.add(0);
  return list;
}

describe.each([...loaders, ["build time", () => built]])("%s", (_, load) => {
  test("one increment counts the calls of both methods, for each list apart", () => {
    const [Counted] = load();
    const list = fill(Counted);
    expect([...list]).toEqual([0, 1, 2, 3]);
    expect([list.count, new Counted().count]).toEqual([5, 0]);
  });

  test("without the feature, a list has no counter and no base class", () => {
    const [, Plain] = load();
    const list = fill(Plain);
    expect([...list]).toEqual([0, 1, 2, 3]);
    expect(Object.keys(list)).toEqual(["first"]);
    expect(Object.getPrototypeOf(Plain.prototype).constructor.name).toBe("Object");
  });
});

test("the feature adds its three lines to the residual class, and nothing else", () => {
  const lines = show(counted).split("\n");
  const isFeature = (line) => line.includes("count");
  expect(lines.filter(isFeature)).toHaveLength(3);
  expect(show(plain)).toBe(lines.filter((line) => !isFeature(line)).join("\n"));
  expect(show(plain)).not.toContain("= this;");
});

test("a feature can bring methods", () => {
  const history = bracket.members(
    class {
      lengths = [];
      note() {
        this.lengths.push([...this].length);
      }
    },
  );
  const step = bracket.block(({ lengths }) => {
    lengths.push(lengths.length);
  });
  const list = fill(run(linkedList(history, step)));
  list.note();
  expect(list.lengths).toEqual([0, 1, 2, 3, 4, 4]);
});

test("untyped code that runs the increment alone is told which variable is missing", () => {
  expect(() => run(increment)).toThrow(
    expect.objectContaining({
      code: "missing-variable",
      message: expect.stringContaining("`count`"),
    }),
  );
});
