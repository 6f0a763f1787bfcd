/** The kernels of kernels.ts as ordinary functions, which do all their work on every call. */
"use specialize";

export type Approximate = (from: number, to: number, coefficients: Float64Array) => void;
export type Integrate = (from: number, to: number) => number;
export type Transform = (real: Float64Array, imaginary: Float64Array) => void;

export function integerPower(base: number, exponent: number): number {
  let power = 1;
  for (let step = 0; step < exponent; step++) power *= base;
  return power;
}

/** The index with its bits in reverse order, among `n` indices. */
export function reverseBits(index: number, n: number): number {
  let reversed = 0;
  for (let bit = 1; bit < n; bit <<= 1, index >>= 1) reversed = (reversed << 1) | (index & 1);
  return reversed;
}

export function plainChebyshev(f: (x: number) => number, n: number): Approximate {
  const samples = new Float64Array(n);
  return (from, to, coefficients) => {
    const middle = (to + from) / 2;
    const radius = (to - from) / 2;
    for (let k = 0; k < n; k++)
      samples[k] = f(middle + radius * Math.cos((Math.PI * (k + 0.5)) / n));
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += samples[k]! * Math.cos((Math.PI * j * (k + 0.5)) / n);
      coefficients[j] = (2 / n) * sum;
    }
  };
}

export function plainRomberg(f: (x: number) => number, n: number): Integrate {
  const levels = Math.log2(n) | 0;
  const row = new Float64Array(levels + 1);
  return (from, to) => {
    let step = to - from;
    let estimate = ((f(from) + f(to)) * step) / 2;
    row[0] = estimate;
    for (let level = 0; level < levels; level++) {
      step /= 2;
      let sum = 0;
      for (let i = 0, count = 1 << level; i < count; i++) sum += f(from + (2 * i + 1) * step);
      estimate = row[0]! / 2 + step * sum;
      for (let m = 0; m <= level; m++) {
        const above = row[m]!;
        row[m] = estimate;
        estimate += (estimate - above) * (1 / (integerPower(4, m + 1) - 1));
      }
      row[level + 1] = estimate;
    }
    return estimate;
  };
}

export function plainFft(n: number): Transform {
  return (real, imaginary) => {
    for (let i = 0; i < n; i++) {
      const j = reverseBits(i, n);
      if (i < j) {
        const re = real[i]!;
        const im = imaginary[i]!;
        real[i] = real[j]!;
        imaginary[i] = imaginary[j]!;
        real[j] = re;
        imaginary[j] = im;
      }
    }
    for (let half = 1; half < n; half <<= 1) {
      for (let k = 0; k < half; k++) {
        const cos = Math.cos((-Math.PI * k) / half);
        const sin = Math.sin((-Math.PI * k) / half);
        for (let i = k; i < n; i += 2 * half) {
          const j = i + half;
          const re = cos * real[j]! - sin * imaginary[j]!;
          const im = cos * imaginary[j]! + sin * real[j]!;
          real[j] = real[i]! - re;
          imaginary[j] = imaginary[i]! - im;
          real[i]! += re;
          imaginary[i]! += im;
        }
      }
    }
  };
}
