import fc from "fast-check";
import { $, bracket, run, show } from "staged-js";
import { isMatched, matcher } from "../../examples/fused-streams/brackets.ts";
import {
  count,
  fold,
  from,
  max,
  mean,
  min,
  range,
  sum,
  toArray,
  together,
} from "../../examples/fused-streams/index.ts";

const seeded = { seed: 8, numRuns: 300 };
const over = (pipeline) => bracket((items) => $(pipeline(from(bracket(items)))));
const add = (a, b) => bracket($(a) + $(b));
const naturals = () => range(bracket(0), bracket(Infinity));

// A call comes before the tests, which the build would otherwise have to run.
const summarize = run.atBuild(
  over((items) =>
    items
      .filter((n) => bracket($(n) > 0))
      .zip(
        naturals().flatMap((n) => range(bracket(0), n)),
        add,
      )
      .scan(bracket(0), add)
      .take(bracket(3))
      .into(together({ sum, items: toArray() })),
  ),
);
const brackets = run.atBuild(matcher());

/** Each operator, on arrays and on streams. `outer` is the item of the enclosing `flatMap`. */
const operators = {
  array: {
    plain: ([items]) => items,
    staged: ([items]) => from(bracket([...$(items.map((item) => bracket(item)))])),
  },
  range: {
    plain: ([end], outer) => Array.from({ length: end - (outer % 3) }, (_, i) => (outer % 3) + i),
    staged: ([end], outer) => range(bracket($(outer) % 3), bracket(end)),
  },
  map: {
    plain: ([source], outer) => plain(source, outer).map((n) => n * 3 + outer),
    staged: ([source], outer) => staged(source, outer).map((n) => bracket($(n) * 3 + $(outer))),
  },
  filter: {
    plain: ([source, by], outer) => plain(source, outer).filter((n) => n % by !== 0),
    staged: ([source, by], outer) => staged(source, outer).filter((n) => bracket($(n) % by !== 0)),
  },
  take: {
    plain: ([source, most], outer) => plain(source, outer).slice(0, most),
    staged: ([source, most], outer) => staged(source, outer).take(bracket(most)),
  },
  scan: {
    plain: ([source], outer) => {
      let total = outer;
      return plain(source, outer).map((n) => (total += n));
    },
    staged: ([source], outer) => staged(source, outer).scan(outer, add),
  },
  prescan: {
    plain: ([source], outer) => [outer, ...operators.scan.plain([source], outer)].slice(0, -1),
    staged: ([source], outer) => staged(source, outer).prescan(outer, add),
  },
  flatMap: {
    plain: ([source, inner], outer) => plain(source, outer).flatMap((n) => plain(inner, n)),
    staged: ([source, inner], outer) => staged(source, outer).flatMap((n) => staged(inner, n)),
  },
  zip: {
    plain: ([left, right], outer) => {
      const others = plain(right, outer);
      return plain(left, outer)
        .slice(0, others.length)
        .map((n, index) => n * 7 + others[index]);
    },
    staged: ([left, right], outer) =>
      staged(left, outer).zip(staged(right, outer), (a, b) => bracket($(a) * 7 + $(b))),
  },
};
const plain = ([name, ...operands], outer) => operators[name].plain(operands, outer);
const staged = ([name, ...operands], outer) => operators[name].staged(operands, outer);

function pipelines(depth) {
  const node = (name, ...operands) => fc.tuple(fc.constant(name), ...operands);
  const sources = [
    node("array", fc.array(fc.nat(9), { maxLength: 4 })),
    node("range", fc.integer({ min: 2, max: 5 })),
  ];
  if (depth === 0) return fc.oneof(...sources);
  const source = pipelines(depth - 1);
  return fc.oneof(
    ...sources,
    ...["map", "scan", "prescan"].map((name) => node(name, source)),
    node("filter", source, fc.integer({ min: 2, max: 4 })),
    { weight: 2, arbitrary: node("take", source, fc.nat(6)) },
    { weight: 3, arbitrary: node("flatMap", source, source) },
    { weight: 3, arbitrary: node("zip", source, source) },
  );
}

function matchesWithStack(text) {
  const awaited = [];
  for (const character of text) {
    if ("([{".includes(character)) awaited.push(")]}"["([{".indexOf(character)]);
    else if (")]}".includes(character) && awaited.pop() !== character) return false;
  }
  return awaited.length === 0;
}

const { balanced } = fc.letrec((tie) => ({
  balanced: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom("", "x"),
    fc
      .tuple(fc.constantFrom("()", "[]", "{}"), tie("balanced"), tie("balanced"))
      .map(([[open, close], inside, after]) => open + inside + close + after),
  ),
}));
const damaged = fc
  .tuple(balanced, fc.nat(20), fc.constantFrom("", ..."()[]{}"))
  .map(([text, at, character]) => text.slice(0, at) + character + text.slice(at + 1));
const chunksOf = (text, size) => text.match(new RegExp(`.{1,${size}}`, "g")) ?? [];

/** Each chunk is finished from the totals before it, and the last chunk first. */
function matchesInChunks({ unit, combine, total, finish, join }, texts) {
  const chunks = ["", ...texts].map((text) => ({ text: Buffer.from(text) }));
  const before = (at) => chunks.slice(0, at).map(total).reduce(combine, unit());
  const finished = [...chunks.keys()].reverse().map((at) => finish(chunks[at], before(at)));
  return isMatched([join(finished.map(([result]) => result)), finished[0][1]]);
}

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });
  const list = (stream) => evaluate(stream.into(toArray()));

  test("any pipeline gives what the same operators give on arrays", () => {
    const agrees = (pipeline) => {
      const fused = staged(pipeline, bracket(1)).into(together({ items: toArray(), count }));
      const items = plain(pipeline, 1);
      expect(evaluate(fused)).toEqual({ items, count: items.length });
    };
    fc.assert(fc.property(pipelines(3), agrees), seeded);
  });

  test("a take before a flatMap leaves the last inner stream whole", () => {
    const odd = naturals().filter((n) => bracket($(n) % 2 === 1));
    expect(list(odd.take(bracket(2)).flatMap((n) => range(bracket(0), n)))).toEqual([0, 0, 1, 2]);
  });

  test("an inner stream that was cut short starts afresh on the right of a zip", () => {
    const digits = range(bracket(0), bracket(3));
    const firstTwo = () => digits.flatMap(() => digits).take(bracket(2));
    expect(list(naturals().zip(digits.flatMap(firstTwo), (_, n) => n))).toEqual([0, 1, 0, 1, 0, 1]);
  });

  test("take and zip end endless streams, on either side and in inner loops", () => {
    const endless = naturals().flatMap(() => naturals());
    const letters = from(bracket("abc"));
    expect(list(endless.take(bracket(3)))).toEqual([0, 1, 2]);
    expect(list(endless.zip(letters, add))).toEqual(["0a", "1b", "2c"]);
    expect(list(letters.zip(endless, add))).toEqual(["a0", "b1", "c2"]);
  });

  test.each([
    [2.9, [0, 1]],
    [0, []],
    [-1, []],
    [NaN, []],
    [Infinity, [0, 1, 2]],
  ])("take(%d) gives %j", (most, expected) => {
    const dense = range(bracket(0), bracket(3));
    expect(list(dense.take(bracket(most)))).toEqual(expected);
    expect(list(dense.filter(() => bracket(true)).take(bracket(most)))).toEqual(expected);
  });

  test("sources and callbacks run once, and not after the last item", () => {
    const log = [];
    const note = (value) => (log.push(value), value);
    const total = from(bracket(note([1, 2, 3, 4, 5])))
      .map((n) => bracket(note($(n))))
      .filter((n) => bracket($(n) * $(n) > 1))
      .take(bracket(note(2)))
      .into(together({ sum, max }));
    expect(evaluate(total)).toEqual({ sum: 5, max: 3 });
    expect(log).toEqual([[1, 2, 3, 4, 5], 2, 1, 2, 3]);
  });

  test("a closure keeps the item that it was made for", () => {
    const sums = range(bracket(1), bracket(4)).scan(bracket(0), add);
    const thunks = list(sums.map((n) => bracket(() => $(n))));
    expect(thunks.map((thunk) => thunk())).toEqual([1, 3, 6]);
  });

  test("several folds read each item once", () => {
    const folds = together({ count, mean, range: together({ min, max }), "all of": toArray() });
    const summarize = evaluate(over((items) => items.into(folds)));
    const reads = [];
    const watched = new Proxy([3, 9, 0], { get: (items, key) => (reads.push(key), items[key]) });
    const expected = { count: 3, mean: 4, range: { min: 0, max: 9 }, "all of": [3, 9, 0] };
    expect(summarize(watched)).toEqual(expected);
    expect(reads.filter((key) => key !== "length")).toEqual(["0", "1", "2"]);
    expect(summarize(Float64Array.of(3, 9, 0))).toEqual(expected);
    expect(summarize([])).toMatchObject({ count: 0, mean: NaN, "all of": [] });
  });

  test("a fold can be an item of another stream", () => {
    const rowSums = over((rows) => rows.map((row) => from(row).into(sum)).into(toArray()));
    expect(evaluate(rowSums)([[1, 2], [], [3, 4]])).toEqual([3, 0, 7]);
  });

  test("the chunked matcher agrees with a stack, wherever the text is cut", () => {
    const brackets = evaluate(matcher());
    const agrees = (text, size) =>
      matchesInChunks(brackets, chunksOf(text, size)) === matchesWithStack(text);
    fc.assert(
      fc.property(fc.oneof(balanced, damaged), fc.integer({ min: 1, max: 9 }), agrees),
      seeded,
    );
    const deep = "(".repeat(20_000) + ")".repeat(20_000);
    expect(matchesInChunks(brackets, chunksOf(deep, 15_000))).toBe(true);
  });
});

test("the stack operator is associative, and the later operand pops the earlier one", () => {
  const { total, combine: followedBy } = brackets;
  const effect = (text) => total({ text: Buffer.from(text) });
  expect(followedBy(effect("("), effect(")"))).toEqual({ pops: 0, pushes: [] });
  expect(followedBy(effect(")"), effect("("))).toEqual({ pops: 1, pushes: [41] });
  const effects = fc.string({ unit: fc.constantFrom(..."()[]x") }).map(effect);
  const associates = (a, b, c) => {
    expect(followedBy(followedBy(a, b), c)).toEqual(followedBy(a, followedBy(b, c)));
  };
  fc.assert(fc.property(effects, effects, effects, associates), seeded);
});

test("a pipeline with several folds is one loop that allocates nothing", () => {
  const residual = show(
    over((items) =>
      items
        .filter((n) => bracket($(n) > 0))
        .scan(bracket(0), add)
        .zip(naturals(), add)
        .take(bracket(5))
        .into(together({ sum, count, product: fold(bracket(1), (a, b) => bracket($(a) * $(b))) })),
    ),
  );
  expect(residual.match(/\b(for|while)\b/g)).toEqual(["for"]);
  expect(residual.slice(residual.indexOf("for"))).not.toMatch(/=>|function|new |= [[{]/);
});

test("at build time", () => {
  expect(summarize([10, -1, 20, 30, 40])).toEqual({ sum: 101, items: [10, 30, 61] });
  expect(matchesInChunks(brackets, ["g+{[o", "+o]*d", "}()"])).toBe(true);
  expect(matchesInChunks(brackets, ["b{[a", "}d]"])).toBe(false);
});
