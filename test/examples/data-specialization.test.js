import { $, bracket, run, show } from "staged-js";
import { specializer } from "../../examples/data-specialization/index.ts";
import { chebyshev, fft, romberg } from "../../examples/data-specialization/kernels.ts";
import {
  plainChebyshev,
  plainFft,
  plainRomberg,
} from "../../examples/data-specialization/plain.ts";

const STRATEGIES = ["program", "data", "combined"];
const exp = (x) => bracket(Math.exp($(x)));
const signal = (n, wave) => Float64Array.from({ length: n }, (_, i) => wave(i * i));

// A call comes before the tests, which the build would otherwise have to run.
const everyStrategy = (kernel) => {
  const { code } = specializer(kernel);
  return bracket($(STRATEGIES.map((strategy) => code(8, { strategy }))));
};
const built = {
  chebyshev: run.atBuild(everyStrategy(chebyshev(exp))),
  romberg: run.atBuild(everyStrategy(romberg(exp))),
  fft: run.atBuild(everyStrategy(fft)),
};

const builtReader = run.atBuild(specializer(fft).reader);

const subjects = {
  chebyshev: {
    kernel: chebyshev(exp),
    plain: (n) => plainChebyshev(Math.exp, n),
    call(approximate, n) {
      const coefficients = new Float64Array(n);
      approximate(-1, 1, coefficients);
      return coefficients;
    },
  },
  romberg: {
    kernel: romberg(exp),
    plain: (n) => plainRomberg(Math.exp, n),
    call: (integrate) => integrate(0, 1),
  },
  fft: {
    kernel: fft,
    plain: plainFft,
    call(transform, n) {
      const parts = [signal(n, Math.sin), signal(n, Math.cos)];
      transform(...parts);
      return parts;
    },
  },
};

/** The paper's figure 2. Each `g` logs its calls. */
function figure2(calls) {
  const g = (number, j) => (calls.push(`g${number}(${j})`), 10 ** number + j);
  return (stat, { early, loop, when, whenLate }) => {
    const call = (number, j) => early(bracket(g(number, $(j))));
    return bracket((dyn, d) => {
      $(
        loop(stat, (j) => [
          when(bracket($(j) % 2 === 0), () => bracket((d[$(j)] = $(call(1, j)) - dyn))),
          whenLate(bracket(dyn > $(j)), () => bracket((d[$(j)] += $(call(2, j)) + dyn))),
          bracket((d[$(j)] += $(call(3, j)) * dyn)),
        ]),
      );
    });
  };
}

describe("the plain versions", () => {
  test("Chebyshev's series sums to the function", () => {
    const coefficients = subjects.chebyshev.call(plainChebyshev(Math.exp, 16), 16);
    const terms = coefficients.map((c, j) => (j ? c : c / 2) * Math.cos(j * Math.acos(0.3)));
    expect(terms.reduce((a, b) => a + b)).toBeCloseTo(Math.exp(0.3), 12);
  });

  test("Romberg's estimate is the integral", () => {
    expect(plainRomberg(Math.exp, 32)(0, 1)).toBeCloseTo(Math.E - 1, 13);
  });

  test("the FFT is the discrete Fourier transform", () => {
    const [real, imaginary] = subjects.fft.call(plainFft(16), 16);
    for (let k = 0; k < 16; k++) {
      // The signal is sin θ + i cos θ, for θ = t².
      const angles = Array.from({ length: 16 }, (_, t) => t * t + (2 * Math.PI * k * t) / 16);
      expect(real[k]).toBeCloseTo(
        angles.reduce((sum, angle) => sum + Math.sin(angle), 0),
        10,
      );
      expect(imaginary[k]).toBeCloseTo(
        angles.reduce((sum, angle) => sum + Math.cos(angle), 0),
        10,
      );
    }
  });
});

describe.each(["eval", "closures"])("%s", (backend) => {
  describe.each(Object.entries(subjects))("%s", (_, { kernel, plain, call }) => {
    const { specialize } = specializer(kernel, { backend });

    test.each(STRATEGIES)("the %s strategy matches the plain version", (strategy) => {
      // All are made before any is called, as they must not share their state.
      const functions = [1, 2, 8, 32].map((n) => [n, specialize(n, { strategy })]);
      for (const [n, f] of functions) expect(call(f, n)).toEqual(call(plain(n), n));
    });

    test.each([0, 400, 800, 2000, undefined])("so does the choice for a budget of %s", (budget) => {
      for (const n of [16, 128])
        expect(call(specialize(n, { budget }), n)).toEqual(call(plain(n), n));
    });
  });

  test.each(STRATEGIES)(
    "figure 2, by the %s strategy, caches the first and third calls",
    (strategy) => {
      const calls = [];
      const f = specializer(figure2(calls), { backend }).specialize(3, { strategy });
      expect(calls.splice(0)).toEqual(["g1(0)", "g3(0)", "g3(1)", "g1(2)", "g3(2)"]);
      const d = [0, 0, 0];
      f(2, d);
      expect(calls).toEqual(["g2(0)", "g2(1)"]);
      expect(d).toEqual([8 + 102 + 2000, 103 + 2002, 10 + 2004]);
    },
  );

  test.each(STRATEGIES)("late jumps and loops keep the %s strategy in step", (strategy) => {
    const kernel = (rows, { early, loop }) =>
      bracket((limit) => {
        const seen = [];
        for (const skipped of [0, 1]) {
          $(
            loop(bracket($(rows).length), (i) =>
              bracket.block(() => {
                if ($(i) !== skipped)
                  $(
                    loop(bracket($(rows)[$(i)].length), (j) =>
                      bracket.block(() => {
                        const item = $(early(bracket($(rows)[$(i)][$(j)])));
                        if (item > limit) $(bracket.continue());
                        seen.push(item);
                      }),
                    ),
                  );
              }),
            ),
          );
        }
        return seen;
      });
    const f = specializer(kernel, { backend }).specialize([[1, 2], [3], [], [4, 9, 5]], {
      strategy,
    });
    expect(f(9)).toEqual([3, 4, 9, 5, 1, 2, 4, 9, 5]);
    expect(f(8)).toEqual([3, 4, 1, 2, 4]);
  });

  test("neither branch of a late test is cached, however deep the mark", () => {
    const kernel = (n, { early, loop, when, whenLate }) =>
      bracket((isOn) => {
        const seen = [];
        $(
          whenLate(
            bracket(isOn),
            () => loop(n, (i) => when(bracket($(i) > 0), () => bracket(seen.push($(early(i)))))),
            () => bracket(seen.push($(early(bracket(-$(n)))))),
          ),
        );
        return seen;
      });
    const { load, specialize } = specializer(kernel, { backend });
    expect(load(3)).toEqual({ input: 3, values: [], starts: [] });
    expect([true, false].map(specialize(3))).toEqual([[1, 2], [-3]]);
  });

  test("a late variable in early code is named", () => {
    const kernel = (_n, { early }) => bracket((speed) => $(early(bracket(speed * 2))));
    expect(() => specializer(kernel, { backend })).toThrow(
      expect.objectContaining({ code: "scope-extrusion", message: expect.stringMatching(/speed/) }),
    );
  });
});

describe("at build time", () => {
  test.each(Object.entries(subjects))("%s matches the plain version", (name, { plain, call }) => {
    expect(built[name].map((f) => call(f, 8))).toEqual(STRATEGIES.map(() => call(plain(8), 8)));
  });

  test("a reader from the build takes a cache from run time", () => {
    const { call } = subjects.fft;
    expect(call(builtReader(specializer(fft).load(64)), 64)).toEqual(call(plainFft(64), 64));
  });
});

describe("the residual code", () => {
  const { code, plan, reader } = specializer(chebyshev(exp));
  const loops = (n, options) => show(code(n, options)).match(/\bfor \(/g)?.length ?? 0;

  test("has no early computation left", () => {
    for (const strategy of STRATEGIES) expect(show(code(4, { strategy }))).not.toMatch("cos");
  });

  test("keeps no loop, the innermost loops, or all", () => {
    const counts = ["program", "combined", "data"].map((strategy) => loops(4, { strategy }));
    expect(counts).toEqual([0, 1 + 4, 3]);
  });

  test("of the data strategy is the one reader", () => {
    const [small, large] = [4, 64].map((n) => show(code(n, { strategy: "data" })));
    expect(small).toBe(large);
    expect(show(reader)).toMatch("cache.values");
  });

  test("follows the budget", () => {
    const { size } = plan(8, { strategy: "program" });
    const strategies = [size, size - 1, 0].map((budget) => plan(8, { budget }).strategy);
    expect(strategies).toEqual(["program", "combined", "data"]);
    expect([32, 64].map((n) => plan(n).strategy)).toEqual(["program", "combined"]);
    for (const budget of [200, 1000, 2000])
      expect(plan(32, { budget }).size).toBeLessThanOrEqual(budget);
  });

  test("keeps a long loop with nothing to cache", () => {
    const { plan } = specializer(romberg(exp));
    expect([64, 1024].map((n) => plan(n, { budget: Infinity }).strategy)).toEqual([
      "program",
      "combined",
    ]);
  });
});

describe("bad input", () => {
  const { specialize } = specializer(fft);

  test.each([
    [12, {}, "A loop's count must be a whole number, not 3.58"],
    [-1, {}, "A loop's count must be a whole number, not -1"],
    [2 ** 40, {}, "iterations to cache"],
    [8, { budget: NaN }, "The budget must be 0 or more, not NaN"],
    [8, { strategy: "fast" }, 'Unknown strategy "fast"'],
  ])("%d with %j", (n, options, message) => {
    expect(() => specialize(n, options)).toThrow(message);
  });

  test.each([
    ["more", (call) => call],
    ["fewer", (call) => 9 - call],
  ])("a kernel that makes %s marks each time", (_, count) => {
    let calls = 0;
    const kernel = (n, { early }) =>
      bracket($(Array.from({ length: count(calls++) }, () => early(n))));
    expect(() => specializer(kernel)).toThrow("A kernel must make the same marks on every call");
  });
});
