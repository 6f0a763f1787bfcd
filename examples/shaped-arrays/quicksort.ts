import { $, bracket, type Code } from "staged-js";

export interface Sortable<T> {
  readonly length: number;
  [index: number]: T;
}

/** Insertion sort is faster on a range this short. */
const SHORT = 16;

/**
 * Sorts an array or a typed array in place, with the comparison inlined. It is not stable. If
 * `precedes` is not a strict order, as `<` is not with `NaN`, the same items end in some order.
 */
export const quicksort = <T>(
  precedes: (a: Code<T>, b: Code<T>) => Code<boolean>,
): Code<(items: Sortable<T>) => void> =>
  bracket((items: Sortable<T>) => {
    function sort(items: Sortable<T>, low: number, high: number, seed: number): void {
      while (high - low >= SHORT) {
        // Scattered pivots keep patterned input from taking quadratic time.
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        const pivot = items[low + ((seed >>> 1) % (high - low + 1))]!;
        let i = low;
        let j = high;
        while (i <= j) {
          let left = items[i]!;
          while (i < high && $(precedes(bracket(left), bracket(pivot)))) left = items[++i]!;
          let right = items[j]!;
          while (j > low && $(precedes(bracket(pivot), bracket(right)))) right = items[--j]!;
          if (i > j) break;
          items[i++] = right;
          items[j--] = left;
        }
        // Only the shorter side takes stack.
        if (j - low < high - i) {
          sort(items, low, j, seed);
          low = i;
        } else {
          sort(items, i, high, seed);
          high = j;
        }
      }
      for (let next = low + 1; next <= high; next++) {
        const item = items[next]!;
        let place = next;
        for (; place > low; place--) {
          const before = items[place - 1]!;
          if (!$(precedes(bracket(item), bracket(before)))) break;
          items[place] = before;
        }
        items[place] = item;
      }
    }
    sort(items, 0, items.length - 1, 0);
  });
