/** Pipelines of stream operators that become one loop. */
export { chunkedScan, type Associative, type ChunkedScan, type Recursion } from "./chunked.ts";
export { both, count, fold, max, mean, min, sum, toArray, together, type Fold } from "./folds.ts";
export { from, range, type Stream } from "./stream.ts";
