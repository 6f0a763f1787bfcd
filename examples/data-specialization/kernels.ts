/** Three of the paper's benchmarks. In each, the early input is the size `n`. */
import { $, bracket, hoist, letIn, type Block, type Code } from "staged-js";
import type { Kernel } from "./index.ts";
import { integerPower, reverseBits } from "./plain.ts";
import type { Approximate, Integrate, Transform } from "./plain.ts";

type RealFunction = (x: Code<number>) => Code<number>;

/** The first `n` Chebyshev coefficients of `f` on an interval. */
export const chebyshev =
  (f: RealFunction): Kernel<number, Approximate> =>
  (n, { early, loop }) => {
    const samples = hoist(bracket(new Float64Array($(n))));
    const cosine = (j: Code<number>, k: Code<number>) =>
      early(bracket(Math.cos((Math.PI * $(j) * ($(k) + 0.5)) / $(n))));
    return bracket((from: number, to: number, coefficients: Float64Array) => {
      const middle = (to + from) / 2;
      const radius = (to - from) / 2;
      $(
        loop(n, (k) =>
          bracket.block(() => {
            const x = middle + radius * $(cosine(bracket(1), k));
            $(samples)[$(k)] = $(f(bracket(x)));
          }),
        ),
      );
      $(
        loop(n, (j) =>
          bracket.block(() => {
            let sum = 0;
            $(loop(n, (k) => bracket((sum += $(samples)[$(k)]! * $(cosine(j, k))))));
            coefficients[$(j)] = (2 / $(n)) * sum;
          }),
        ),
      );
    });
  };

/** Romberg's estimate of the integral of `f`, over `n` panels; `n` is a power of two. */
export const romberg =
  (f: RealFunction): Kernel<number, Integrate> =>
  (n, { early, loop }) => {
    const levels = bracket(Math.log2($(n)));
    const row = hoist(bracket(new Float64Array($(levels) + 1)));
    const weight = (m: Code<number>) => early(bracket(1 / (integerPower(4, $(m) + 1) - 1)));
    return bracket((from: number, to: number) => {
      let step = to - from;
      let estimate = (($(f(bracket(from))) + $(f(bracket(to)))) * step) / 2;
      $(row)[0] = estimate;
      $(
        loop(levels, (level) =>
          bracket.block(() => {
            step /= 2;
            let sum = 0;
            $(
              loop(bracket(1 << $(level)), (i) =>
                letIn(bracket(from + (2 * $(i) + 1) * step), (x) =>
                  bracket.block(() => {
                    sum += $(f(x));
                  }),
                ),
              ),
            );
            estimate = $(row)[0]! / 2 + step * sum;
            $(
              loop(bracket($(level) + 1), (m) =>
                bracket.block(() => {
                  const above = $(row)[$(m)]!;
                  $(row)[$(m)] = estimate;
                  estimate += (estimate - above) * $(weight(m));
                }),
              ),
            );
            $(row)[$(level) + 1] = estimate;
          }),
        ),
      );
      return estimate;
    });
  };

const swap = (items: Code<Float64Array>, i: Code<number>, j: Code<number>): Block =>
  bracket.block(() => {
    const item = $(items)[$(i)]!;
    $(items)[$(i)] = $(items)[$(j)]!;
    $(items)[$(j)] = item;
  });

/** The Fourier transform of `n` complex numbers, in place; `n` is a power of two. */
export const fft: Kernel<number, Transform> = (n, { early, loop, when }) => {
  const reorder = (real: Code<Float64Array>, imaginary: Code<Float64Array>) =>
    loop(n, (i) => {
      const reversed = bracket(reverseBits($(i), $(n)));
      return when(bracket($(i) < $(reversed)), () =>
        letIn(bracket($(early(reversed)) | 0), (j) => [swap(real, i, j), swap(imaginary, i, j)]),
      );
    });

  const combine = (real: Code<Float64Array>, imaginary: Code<Float64Array>, half: Code<number>) =>
    loop(half, (k) => {
      const angle = bracket((-Math.PI * $(k)) / $(half));
      return bracket.block(() => {
        const cos = $(early(bracket(Math.cos($(angle)))));
        const sin = $(early(bracket(Math.sin($(angle)))));
        $(
          loop(bracket($(n) / (2 * $(half))), (group) =>
            bracket.block(() => {
              const i = $(group) * (2 * $(half)) + $(k);
              const j = i + $(half);
              const re = cos * $(real)[j]! - sin * $(imaginary)[j]!;
              const im = cos * $(imaginary)[j]! + sin * $(real)[j]!;
              $(real)[j] = $(real)[i]! - re;
              $(imaginary)[j] = $(imaginary)[i]! - im;
              $(real)[i]! += re;
              $(imaginary)[i]! += im;
            }),
          ),
        );
      });
    });

  return bracket((real: Float64Array, imaginary: Float64Array) => {
    $(reorder(bracket(real), bracket(imaginary)));
    $(
      loop(bracket(Math.log2($(n))), (stage) =>
        combine(bracket(real), bracket(imaginary), bracket(1 << $(stage))),
      ),
    );
  });
};
