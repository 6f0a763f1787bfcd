/** The cases that reduce or move entries, tuned by hand. Each tile is the fastest of several. */

/** Four totals do not wait for one another. They round differently, so the generator keeps one. */
export function sum(out: Float64Array, a: Float64Array): void {
  let s0 = 0,
    s1 = 0,
    s2 = 0,
    s3 = 0;
  for (let i = 0; i < 65536; i += 8) {
    s0 += a[i]!;
    s1 += a[i + 1]!;
    s2 += a[i + 2]!;
    s3 += a[i + 3]!;
    s0 += a[i + 4]!;
    s1 += a[i + 5]!;
    s2 += a[i + 6]!;
    s3 += a[i + 7]!;
  }
  out[0] = s0 + s1 + s2 + s3;
}

/** Ten columns at a time, with their totals in registers. */
export function columnSums(out: Float64Array, a: Float64Array): void {
  for (let j = 0; j < 500; j += 10) {
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0,
      s4 = 0,
      s5 = 0,
      s6 = 0,
      s7 = 0,
      s8 = 0,
      s9 = 0;
    for (let at = j; at < 250000; at += 500) {
      s0 += a[at]!;
      s1 += a[at + 1]!;
      s2 += a[at + 2]!;
      s3 += a[at + 3]!;
      s4 += a[at + 4]!;
      s5 += a[at + 5]!;
      s6 += a[at + 6]!;
      s7 += a[at + 7]!;
      s8 += a[at + 8]!;
      s9 += a[at + 9]!;
    }
    out[j] = s0;
    out[j + 1] = s1;
    out[j + 2] = s2;
    out[j + 3] = s3;
    out[j + 4] = s4;
    out[j + 5] = s5;
    out[j + 6] = s6;
    out[j + 7] = s7;
    out[j + 8] = s8;
    out[j + 9] = s9;
  }
}

/** Eight rows at a time, which is a cache line of the output. */
export function transpose(out: Float64Array, a: Float64Array): void {
  for (let j = 0; j < 512; j += 8) {
    for (let i = 0; i < 512; i++) {
      const from = j * 512 + i;
      const to = i * 512 + j;
      out[to] = a[from]!;
      out[to + 1] = a[from + 512]!;
      out[to + 2] = a[from + 1024]!;
      out[to + 3] = a[from + 1536]!;
      out[to + 4] = a[from + 2048]!;
      out[to + 5] = a[from + 2560]!;
      out[to + 6] = a[from + 3072]!;
      out[to + 7] = a[from + 3584]!;
    }
  }
}

/** Tiles of 2 × 2. The window on their two rows, `u` and `v`, slides along in variables. */
export function stencil(out: Float64Array, a: Float64Array): void {
  for (let i = 0; i < 254; i += 2) {
    const row = i * 256 + 257;
    let u0 = a[row - 1]!,
      u1 = a[row]!;
    let v0 = a[row + 255]!,
      v1 = a[row + 256]!;
    for (let j = 0; j < 254; j += 2) {
      const centre = row + j;
      const to = i * 254 + j;
      const u2 = a[centre + 1]!,
        u3 = a[centre + 2]!;
      const v2 = a[centre + 257]!,
        v3 = a[centre + 258]!;
      out[to] = (a[centre - 256]! + v1 + u0 + u2) * 0.25;
      out[to + 1] = (a[centre - 255]! + v2 + u1 + u3) * 0.25;
      out[to + 254] = (u1 + a[centre + 512]! + v0 + v2) * 0.25;
      out[to + 255] = (u2 + a[centre + 513]! + v1 + v3) * 0.25;
      u0 = u2;
      u1 = u3;
      v0 = v2;
      v1 = v3;
    }
  }
}

/** No loop, and one load of each entry. */
export function smallProduct(out: Float64Array, a: Float64Array, b: Float64Array): void {
  const b00 = b[0]!,
    b01 = b[1]!,
    b02 = b[2]!,
    b03 = b[3]!;
  const b10 = b[4]!,
    b11 = b[5]!,
    b12 = b[6]!,
    b13 = b[7]!;
  const b20 = b[8]!,
    b21 = b[9]!,
    b22 = b[10]!,
    b23 = b[11]!;
  const b30 = b[12]!,
    b31 = b[13]!,
    b32 = b[14]!,
    b33 = b[15]!;
  const a00 = a[0]!,
    a01 = a[1]!,
    a02 = a[2]!,
    a03 = a[3]!;
  out[0] = a00 * b00 + a01 * b10 + a02 * b20 + a03 * b30;
  out[1] = a00 * b01 + a01 * b11 + a02 * b21 + a03 * b31;
  out[2] = a00 * b02 + a01 * b12 + a02 * b22 + a03 * b32;
  out[3] = a00 * b03 + a01 * b13 + a02 * b23 + a03 * b33;
  const a10 = a[4]!,
    a11 = a[5]!,
    a12 = a[6]!,
    a13 = a[7]!;
  out[4] = a10 * b00 + a11 * b10 + a12 * b20 + a13 * b30;
  out[5] = a10 * b01 + a11 * b11 + a12 * b21 + a13 * b31;
  out[6] = a10 * b02 + a11 * b12 + a12 * b22 + a13 * b32;
  out[7] = a10 * b03 + a11 * b13 + a12 * b23 + a13 * b33;
  const a20 = a[8]!,
    a21 = a[9]!,
    a22 = a[10]!,
    a23 = a[11]!;
  out[8] = a20 * b00 + a21 * b10 + a22 * b20 + a23 * b30;
  out[9] = a20 * b01 + a21 * b11 + a22 * b21 + a23 * b31;
  out[10] = a20 * b02 + a21 * b12 + a22 * b22 + a23 * b32;
  out[11] = a20 * b03 + a21 * b13 + a22 * b23 + a23 * b33;
  const a30 = a[12]!,
    a31 = a[13]!,
    a32 = a[14]!,
    a33 = a[15]!;
  out[12] = a30 * b00 + a31 * b10 + a32 * b20 + a33 * b30;
  out[13] = a30 * b01 + a31 * b11 + a32 * b21 + a33 * b31;
  out[14] = a30 * b02 + a31 * b12 + a32 * b22 + a33 * b32;
  out[15] = a30 * b03 + a31 * b13 + a32 * b23 + a33 * b33;
}

/** Tiles of 2 × 4: six loads serve eight products, and the totals still fit in registers. */
export function largeProduct(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let row = 0; row < 16384; row += 256) {
    for (let j = 0; j < 128; j += 4) {
      let s00 = 0,
        s01 = 0,
        s02 = 0,
        s03 = 0;
      let s10 = 0,
        s11 = 0,
        s12 = 0,
        s13 = 0;
      for (let k = 0; k < 128; k++) {
        const a0 = a[row + k]!,
          a1 = a[row + k + 128]!;
        const at = k * 128 + j;
        const b0 = b[at]!,
          b1 = b[at + 1]!,
          b2 = b[at + 2]!,
          b3 = b[at + 3]!;
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s03 += a0 * b3;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s13 += a1 * b3;
      }
      out[row + j] = s00;
      out[row + j + 1] = s01;
      out[row + j + 2] = s02;
      out[row + j + 3] = s03;
      out[row + j + 128] = s10;
      out[row + j + 129] = s11;
      out[row + j + 130] = s12;
      out[row + j + 131] = s13;
    }
  }
}
