/** Arrays whose shapes are known during generation (Jay, 1999; Veldhuizen, 1999). */
export { assign, scalar } from "./assign.ts";
export { broadcast, reverse, slice, transpose, view } from "./axes.ts";
export { map, matrixProduct, reduce, stencil, sum, zip } from "./operations.ts";
export { quicksort, type Sortable } from "./quicksort.ts";
export { ShapeError } from "./shaped.ts";
export type { Layout, NumberArray, Shape, Shaped, View } from "./shaped.ts";
