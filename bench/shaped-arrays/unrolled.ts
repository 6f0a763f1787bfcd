/**
 * The entry-by-entry cases, tuned by hand. V8 does not unroll loops, and sixteen entries in each
 * iteration are faster than four or eight.
 */

export function smallAddition(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < 64; i += 16) {
    out[i] = a[i]! + b[i]!;
    out[i + 1] = a[i + 1]! + b[i + 1]!;
    out[i + 2] = a[i + 2]! + b[i + 2]!;
    out[i + 3] = a[i + 3]! + b[i + 3]!;
    out[i + 4] = a[i + 4]! + b[i + 4]!;
    out[i + 5] = a[i + 5]! + b[i + 5]!;
    out[i + 6] = a[i + 6]! + b[i + 6]!;
    out[i + 7] = a[i + 7]! + b[i + 7]!;
    out[i + 8] = a[i + 8]! + b[i + 8]!;
    out[i + 9] = a[i + 9]! + b[i + 9]!;
    out[i + 10] = a[i + 10]! + b[i + 10]!;
    out[i + 11] = a[i + 11]! + b[i + 11]!;
    out[i + 12] = a[i + 12]! + b[i + 12]!;
    out[i + 13] = a[i + 13]! + b[i + 13]!;
    out[i + 14] = a[i + 14]! + b[i + 14]!;
    out[i + 15] = a[i + 15]! + b[i + 15]!;
  }
}

/** A copy of the above, so that the bound is a literal, as it is in the staged code. */
export function largeAddition(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < 65536; i += 16) {
    out[i] = a[i]! + b[i]!;
    out[i + 1] = a[i + 1]! + b[i + 1]!;
    out[i + 2] = a[i + 2]! + b[i + 2]!;
    out[i + 3] = a[i + 3]! + b[i + 3]!;
    out[i + 4] = a[i + 4]! + b[i + 4]!;
    out[i + 5] = a[i + 5]! + b[i + 5]!;
    out[i + 6] = a[i + 6]! + b[i + 6]!;
    out[i + 7] = a[i + 7]! + b[i + 7]!;
    out[i + 8] = a[i + 8]! + b[i + 8]!;
    out[i + 9] = a[i + 9]! + b[i + 9]!;
    out[i + 10] = a[i + 10]! + b[i + 10]!;
    out[i + 11] = a[i + 11]! + b[i + 11]!;
    out[i + 12] = a[i + 12]! + b[i + 12]!;
    out[i + 13] = a[i + 13]! + b[i + 13]!;
    out[i + 14] = a[i + 14]! + b[i + 14]!;
    out[i + 15] = a[i + 15]! + b[i + 15]!;
  }
}

export function formula(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < 32768; i += 16) {
    out[i] = (a[i]! + b[i]!) * a[i]! - b[i]!;
    out[i + 1] = (a[i + 1]! + b[i + 1]!) * a[i + 1]! - b[i + 1]!;
    out[i + 2] = (a[i + 2]! + b[i + 2]!) * a[i + 2]! - b[i + 2]!;
    out[i + 3] = (a[i + 3]! + b[i + 3]!) * a[i + 3]! - b[i + 3]!;
    out[i + 4] = (a[i + 4]! + b[i + 4]!) * a[i + 4]! - b[i + 4]!;
    out[i + 5] = (a[i + 5]! + b[i + 5]!) * a[i + 5]! - b[i + 5]!;
    out[i + 6] = (a[i + 6]! + b[i + 6]!) * a[i + 6]! - b[i + 6]!;
    out[i + 7] = (a[i + 7]! + b[i + 7]!) * a[i + 7]! - b[i + 7]!;
    out[i + 8] = (a[i + 8]! + b[i + 8]!) * a[i + 8]! - b[i + 8]!;
    out[i + 9] = (a[i + 9]! + b[i + 9]!) * a[i + 9]! - b[i + 9]!;
    out[i + 10] = (a[i + 10]! + b[i + 10]!) * a[i + 10]! - b[i + 10]!;
    out[i + 11] = (a[i + 11]! + b[i + 11]!) * a[i + 11]! - b[i + 11]!;
    out[i + 12] = (a[i + 12]! + b[i + 12]!) * a[i + 12]! - b[i + 12]!;
    out[i + 13] = (a[i + 13]! + b[i + 13]!) * a[i + 13]! - b[i + 13]!;
    out[i + 14] = (a[i + 14]! + b[i + 14]!) * a[i + 14]! - b[i + 14]!;
    out[i + 15] = (a[i + 15]! + b[i + 15]!) * a[i + 15]! - b[i + 15]!;
  }
}

export function negation(out: Float64Array): void {
  for (let i = 0; i < 65536; i += 16) {
    out[i]! *= -1;
    out[i + 1]! *= -1;
    out[i + 2]! *= -1;
    out[i + 3]! *= -1;
    out[i + 4]! *= -1;
    out[i + 5]! *= -1;
    out[i + 6]! *= -1;
    out[i + 7]! *= -1;
    out[i + 8]! *= -1;
    out[i + 9]! *= -1;
    out[i + 10]! *= -1;
    out[i + 11]! *= -1;
    out[i + 12]! *= -1;
    out[i + 13]! *= -1;
    out[i + 14]! *= -1;
    out[i + 15]! *= -1;
  }
}
