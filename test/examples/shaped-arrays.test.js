import fc from "fast-check";
import { $, bracket, lambda, run, show } from "staged-js";
import {
  assign,
  broadcast,
  map,
  matrixProduct,
  quicksort,
  reduce,
  reverse,
  scalar,
  ShapeError,
  slice,
  stencil,
  sum,
  transpose,
  view,
  zip,
} from "../../examples/shaped-arrays/index.ts";

const count = (length, Type = Float64Array) => Type.from({ length }, (_, index) => index + 1);
const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);
const subtract = (x, y) => bracket($(x) - $(y));
const double = (x) => bracket($(x) + $(x));
const less = (a, b) => bracket($(a) < $(b));
const kernel = (body) => lambda(body.length, (arrays) => body(...arrays));
const store = (out, array) => assign(view(out, array.shape), array);

const pointsOf = (shape) =>
  shape.reduce(
    (points, extent) =>
      points.flatMap((point) => Array.from({ length: extent }, (_, i) => [...point, i])),
    [[]],
  );

/** Each case is an array made from 1, 2, 3…, with its shape and its entries. */
const CASES = {
  map: [(data) => map(view(data, [2, 2]), double), [2, 2], [2, 4, 6, 8]],
  zip: [(data) => zip([view(data, [3]), reverse(view(data, [3]))], subtract), [3], [-2, 0, 2]],
  transpose: [(data) => transpose(view(data, [2, 3])), [3, 2], [1, 4, 2, 5, 3, 6]],
  slice: [(data) => slice(view(data, [3, 3]), [1, 1], [2, 2]), [2, 2], [5, 6, 8, 9]],
  strides: [(data) => view(data, [3], { offset: 8, strides: [-4] }), [3], [9, 5, 1]],
  broadcast: [(data) => broadcast(view(data, [2]), 1, 2), [2, 2], [1, 1, 2, 2]],
  sum: [(data) => sum(view(data, [5, 5])), [], [325]],
  "sum of columns": [(data) => sum(view(data, [2, 3]), [0]), [3], [5, 7, 9]],
  "sum of nothing": [(data) => sum(view(data, [2, 0]), [1]), [2], [0, 0]],
  "reduce, in order": [
    (data) =>
      reduce(transpose(view(data, [2, 3])), (a, x) => bracket($(a) * 10 + $(x)), bracket(0)),
    [],
    [142536],
  ],
  stencil: [
    (data) =>
      stencil(
        view(data, [3, 3]),
        [
          [1, 0],
          [0, -1],
        ],
        (a, b) => bracket($(a) * 10 + $(b)),
      ),
    [2, 2],
    [51, 62, 84, 95],
  ],
  "matrix product": [
    (data) => matrixProduct(view(data, [2, 3]), view(data, [3, 2])),
    [2, 2],
    [22, 28, 49, 64],
  ],
  "matrix times vector": [
    (data) => matrixProduct(view(data, [2, 3]), view(data, [3])),
    [2],
    [14, 32],
  ],
  "dot product": [(data) => matrixProduct(view(data, [3]), view(data, [3])), [], [14]],
};

const programs = () =>
  bracket(
    $({
      cases: Object.fromEntries(
        Object.entries(CASES).map(([name, [make]]) => [
          name,
          kernel((out, data) => store(out, make(data))),
        ]),
      ),
      copy: kernel((out, data) => store(out, view(data, [20]))),
      flip: kernel((data) => store(data, transpose(view(data, [9, 9])))),
      scale: bracket((out, data, factor) => {
        $(
          store(
            bracket(out),
            map(view(bracket(data), [4, 5]), (x) => bracket($(x) * factor)),
          ),
        );
      }),
      halves: kernel((data) => store(data, view(data, [20], { offset: 20 }))),
      mean: bracket((data) => $(scalar(sum(view(bracket(data), [3, 7])))) / 21),
      sort: quicksort(less),
      sortByKey: quicksort((a, b) => bracket($(a).key > $(b).key)),
      sortLoosely: quicksort((a, b) => bracket($(a) <= $(b))),
      sortWith: bracket((precedes) => $(quicksort((a, b) => bracket(precedes($(a), $(b)))))),
    }),
  );

const prebuilt = run.atBuild(programs());

/** How many typed arrays an action copies. */
function copiesIn(action) {
  const slice = jest.spyOn(Object.getPrototypeOf(Uint8Array.prototype), "slice");
  try {
    action();
    return slice.mock.calls.length;
  } finally {
    slice.mockRestore();
  }
}

describe.each([
  ["eval", run(programs(), { backend: "eval" })],
  ["closures", run(programs(), { backend: "closures" })],
  ["build time", prebuilt],
])("%s", (_, built) => {
  test.each(Object.entries(CASES))("%s", (name, [make, shape, entries]) => {
    const out = new Float64Array(entries.length).fill(NaN);
    built.cases[name](out, count(25));
    expect([make(bracket(out)).shape, [...out]]).toEqual([shape, entries]);
  });

  test("a scalar is an expression", () => {
    expect(built.mean(count(21, Int16Array))).toBe(11);
  });

  test("a transpose in place", () => {
    const data = count(81);
    built.flip(data);
    expect([...data]).toEqual(pointsOf([9, 9]).map(([i, j]) => 9 * j + i + 1));
  });

  test.each([
    ["Float64Array", () => count(21)],
    ["Buffer", () => Buffer.from(count(21, Uint8Array))],
  ])("overlapping parts of one %s", (_, create) => {
    const data = create();
    built.copy(data.subarray(1), data);
    expect([...data]).toEqual([1, ...count(20)]);
  });

  test("widening in place", () => {
    const wide = new Float64Array(20);
    const narrow = new Uint8Array(wide.buffer);
    narrow.set(count(20));
    built.copy(wide, narrow);
    expect(wide).toEqual(count(20));
  });

  test("only a harmful overlap is copied", () => {
    const data = count(81);
    expect(copiesIn(() => built.scale(data, count(20), 2))).toBe(0);
    expect(copiesIn(() => built.scale(data, data, 2))).toBe(0);
    expect(copiesIn(() => built.halves(data))).toBe(0);
    expect(copiesIn(() => built.copy(data.subarray(20), data))).toBe(0);
    expect(copiesIn(() => built.copy(data.subarray(19), data))).toBe(1);
  });

  test("bad data is refused before anything is written", () => {
    const out = new Float64Array(20);
    expect(() => built.copy(out, count(19))).toThrow("needs 20 elements, but its array has 19");
    expect(() => built.copy(out.subarray(2), count(20))).toThrow(
      "needs 20 elements, but its array has 18",
    );
    expect(() => built.copy(out, [...count(20)])).toThrow("must be a typed array");
    expect(() => built.mean()).toThrow("must be a typed array");
    expect(out).toEqual(new Float64Array(20));
  });

  test("quicksort sorts", () => {
    const lists = fc.array(fc.integer({ min: -40, max: 40 }), { maxLength: 150, size: "max" });
    const sorts = (numbers) => {
      const typed = Int8Array.from(numbers);
      built.sort(typed);
      expect(typed).toEqual(Int8Array.from(numbers).sort());
      const records = numbers.map((key) => ({ key }));
      built.sortByKey(records);
      expect(records.map(({ key }) => key)).toEqual([...typed].reverse());
    };
    fc.assert(fc.property(lists, sorts), { seed: 8, numRuns: 40 });
  });

  test("quicksort loses nothing to an order that is not strict", () => {
    for (const sort of [built.sort, built.sortLoosely, built.sortWith(() => true)]) {
      const items = Array.from({ length: 200 }, (_, i) => (i % 5 ? (i * i) % 7 : NaN));
      const expected = items.toSorted();
      sort(items);
      expect(items.sort()).toEqual(expected);
    }
  });

  test.each([
    ["sorted", (i) => i],
    ["reversed", (i) => -i],
    ["equal", () => 0],
    ["organ-pipe", (i) => Math.abs(i - 2048)],
  ])("quicksort is not quadratic on %s input", (_, item) => {
    let comparisons = 0;
    built.sortWith((a, b) => (comparisons++, a < b))(
      Array.from({ length: 4096 }, (_, i) => item(i)),
    );
    expect(comparisons).toBeLessThan(2 * 4096 * Math.log2(4096));
  });
});

/** Each step changes an array, and a model of it: the function from a point to its entry. */
const STEPS = [
  (array, at) => [map(array, double), (p) => 2 * at(p)],
  (array, at) => [transpose(array), (p) => at(p.toReversed())],
  (array, at, axis) => {
    const mirror = (p) => p.with(axis, array.shape[axis] - 1 - p[axis]);
    return [
      zip([array, reverse(array, axis)], (x, y) => subtract(double(x), y)),
      (p) => 2 * at(p) - at(mirror(p)),
    ];
  },
  (array, at, axis) => [broadcast(array, axis, 3), (p) => at(p.toSpliced(axis, 1))],
  (array, at, axis) => [
    reduce(array, (total, x) => subtract(x, total), bracket(1), [axis]),
    (p) =>
      pointsOf([array.shape[axis]]).reduce((total, [i]) => at(p.toSpliced(axis, 0, i)) - total, 1),
  ],
  (array, at) => [
    reduce(array, (total, x) => subtract(x, total), bracket(1)),
    () => pointsOf(array.shape).reduce((total, p) => at(p) - total, 1),
  ],
  (array, at, axis) => {
    const offsets = [0, -1].map((step) => array.shape.map(() => 0).with(axis, step));
    return [
      stencil(array, offsets, (x, y) => subtract(double(x), y)),
      (p) => 2 * at(p.with(axis, p[axis] + 1)) - at(p),
    ];
  },
];

describe.each(["eval", "closures"])("%s", (backend) => {
  test("random expressions match a model, wherever they are stored in their own input", () => {
    const scenario = fc.record({
      shape: fc.array(fc.constantFrom(1, 2, 4, 5, 9), { minLength: 1, maxLength: 3 }),
      steps: fc.array(fc.tuple(fc.nat(STEPS.length - 1), fc.nat(2)), { maxLength: 3 }),
      offset: fc.constantFrom(0, 1, 7, 800),
      isColumnMajor: fc.boolean(),
    });
    const matches = ({ shape, steps, offset, isColumnMajor }) => {
      const addressIn = (shape, p) => p.reduce((address, i, axis) => address * shape[axis] + i, 0);
      const entry = (address) => ((address * address) % 101) + 1;
      let expected;
      const code = kernel((data) => {
        let [array, at] = [view(data, shape), (p) => entry(addressIn(shape, p))];
        for (const [step, axis] of steps) {
          if (array.shape.length && sizeOf(array.shape))
            [array, at] = STEPS[step](array, at, axis % array.shape.length);
        }
        const order = (items) => (isColumnMajor ? items.toReversed() : items);
        expected = Float64Array.from({ length: 800 + sizeOf(array.shape) }, (_, i) => entry(i));
        for (const p of pointsOf(array.shape))
          expected[offset + addressIn(order(array.shape), order(p))] = at(p);
        const target = view(data, order(array.shape), { offset });
        return assign(isColumnMajor ? transpose(target) : target, array);
      });
      const data = expected.map((_, address) => entry(address));
      run(code, { backend })(data);
      expect(data.join()).toBe(expected.join());
    };
    fc.assert(fc.property(scenario, matches), { seed: 8, numRuns: 200 });
  });

  test("a matrix product with ragged tiles, into its own operand", () => {
    const code = kernel((a, b) =>
      store(a, matrixProduct(view(a, [6, 7]), transpose(view(b, [5, 7])))),
    );
    const [a, b] = [count(42), count(35)];
    const expected = pointsOf([6, 5]).map(([i, j]) =>
      pointsOf([7]).reduce((total, [k]) => total + a[7 * i + k] * b[7 * j + k], 0),
    );
    run(code, { backend })(a, b);
    expect([...a.subarray(0, 30)]).toEqual(expected);
  });

  test("a stencil of a thousand points", () => {
    const total = (...entries) => entries.reduce((a, b) => bracket($(a) + $(b)));
    const code = kernel((out, a) =>
      store(out, stencil(view(a, [32, 33]), pointsOf([32, 32]), total)),
    );
    const out = new Float64Array(2);
    run(code, { backend })(out, count(32 * 33));
    expect([...out]).toEqual([540672, 541696]);
  });
});

test("contiguous arrays of any rank fuse into one loop", () => {
  const shape = [8, 1, 6, 10];
  const source = show(
    kernel((out, a, b) => store(out, zip([map(view(a, shape), double), view(b, shape)], subtract))),
  );
  expect(source.match(/for \(.*\)/g)).toEqual(["for (let i = 0; i < 480; i += 4)"]);
});

test("the code for a chain of products grows in proportion to its length", () => {
  const chain = (length) =>
    show(
      kernel((out, a) =>
        store(
          out,
          Array(length)
            .fill(view(a, [4, 4]))
            .reduce(matrixProduct),
        ),
      ),
    );
  expect(chain(8).length).toBeLessThan(3 * chain(4).length);
});

describe("a shape error gives the shapes", () => {
  const data = bracket(new Float64Array(6));
  const a = view(data, [2, 3]);
  test.each([
    ["zip: the shapes [2, 3] and [3, 2] differ", () => zip([a, transpose(a)], subtract)],
    ["zip: there is no array", () => zip([], subtract)],
    ["assign: the shapes [6] and [2, 3] differ", () => assign(view(data, [6]), a)],
    [
      "assign: the strides [1, 1] interleave the entries of [2, 3]",
      () => assign(view(data, [2, 3], { strides: [1, 1] }), a),
    ],
    ["scalar: the shapes [] and [2, 3] differ", () => scalar(a)],
    ["matrixProduct: the shapes [2, 3] and [2, 3] do not meet", () => matrixProduct(a, a)],
    [
      "stencil: a window of [5, 1] does not fit in [2, 3]",
      () =>
        stencil(
          a,
          [
            [-2, 0],
            [2, 0],
          ],
          subtract,
        ),
    ],
    ["stencil: [1] is not an offset in the shape [2, 3]", () => stencil(a, [[1]], double)],
    ["stencil: there are no offsets", () => stencil(a, [], double)],
    ["slice: the shape [2, 3] at [0, 1] does not fit in [2, 3]", () => slice(a, [0, 1], [2, 3])],
    ["transpose: [0, 0] is not an order of the axes of [2, 3]", () => transpose(a, [0, 0])],
    ["reduce: the shape [2, 3] has no axis 2", () => sum(a, [2])],
    ["reverse: the shape [2, 3] has no axis -1", () => reverse(a, -1)],
    ["broadcast: the shape [2, 3, 4] has no axis 3", () => broadcast(a, 3, 4)],
    ["must be whole numbers: [2, 1.5]", () => view(data, [2, 1.5])],
    [
      "the strides [-1] from offset 0 do not lay out the shape [2]",
      () => view(data, [2], { strides: [-1] }),
    ],
  ])("%s", (message, attempt) => {
    expect(attempt).toThrow(ShapeError);
    expect(attempt).toThrow(message);
  });

  test("only a view can be assigned", () => {
    expect(() => assign(map(a, double), a)).toThrow("the target must be a view");
  });
});
