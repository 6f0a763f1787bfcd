/** Chirokoff and Consel's kernels, with their late arguments. */
import { $, bracket, type Code } from "staged-js";
import { DEFAULT_BUDGET, type Kernel } from "../examples/data-specialization/index.ts";
import { chebyshev, fft, romberg } from "../examples/data-specialization/kernels.ts";
import {
  plainChebyshev,
  plainFft,
  plainRomberg,
  type Approximate,
  type Integrate,
  type Transform,
} from "../examples/data-specialization/plain.ts";

export const SIZES = [8, 16, 32, 64, 128, 256, 1024, 4096];

export interface Subject<F> {
  readonly name: string;
  readonly kernel: Kernel<number, F>;
  readonly plain: (n: number) => F;
  /** Makes the late arguments. The function calls a contender on them, and gives the results. */
  readonly prepare: (n: number) => (f: F) => unknown;
}

/** V8 takes longer to optimize a larger function. */
export const warmUpMilliseconds = (size: number): number => 60 + Math.min(size, DEFAULT_BUDGET) / 6;

function plainFunction(x: number): number {
  "use specialize";
  return 4 / (1 + x * x);
}

const stagedFunction = (x: Code<number>): Code<number> => bracket(4 / (1 + $(x) * $(x)));

export const CHEBYSHEV: Subject<Approximate> = {
  name: "Chebyshev",
  kernel: chebyshev(stagedFunction),
  plain: (n) => plainChebyshev(plainFunction, n),
  prepare(n) {
    const coefficients = new Float64Array(n);
    return (approximate) => (approximate(0.25, 1.5, coefficients), coefficients);
  },
};

export const ROMBERG: Subject<Integrate> = {
  name: "Romberg",
  kernel: romberg(stagedFunction),
  plain: (n) => plainRomberg(plainFunction, n),
  prepare() {
    // With literal bounds, V8 could inline the call and work out the whole integral once.
    const bounds = Float64Array.of(0.25, 1.5);
    return (integrate) => integrate(bounds[0]!, bounds[1]!);
  },
};

export const FFT: Subject<Transform> = {
  name: "FFT",
  kernel: fft,
  plain: plainFft,
  prepare(n) {
    // Repeated transforms overflow, which takes no longer; a reset would dilute the ratios.
    const signal = [Math.sin, Math.cos].map((wave) =>
      Float64Array.from({ length: n }, (_, i) => wave(i * i)),
    );
    return (transform) => (transform(signal[0]!, signal[1]!), signal);
  },
};
