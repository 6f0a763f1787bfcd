/** Ordinary higher-order functions, with no bracket in them. They run on values and on code alike. */

export const S =
  <A, B, C>(f: (a: A) => (b: B) => C) =>
  (g: (a: A) => B) =>
  (a: A): C =>
    f(a)(g(a));

export const K =
  <A>(a: A) =>
  (_ignored: unknown): A =>
    a;

/** The Church numeral for `n`, which applies a function `n` times. It is built by doubling. */
export const numeral =
  (n: number) =>
  <A>(f: (a: A) => A) =>
  (a: A): A => {
    if (n === 0) return a;
    const half = numeral(n >> 1)(f);
    return half(half(n % 2 === 1 ? f(a) : a));
  };

export const power =
  (exponent: number) =>
  <N>(times: (a: N, b: N) => N, one: N) =>
  (x: N): N => {
    if (exponent === 0) return one;
    if (exponent === 1) return x;
    const half = power(exponent >> 1)(times, one)(x);
    return exponent % 2 === 1 ? times(x, times(half, half)) : times(half, half);
  };
