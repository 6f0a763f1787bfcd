import { $, bracket, run, show, type Code } from "staged-js";
import { assign, matrixProduct, quicksort, slice, stencil, transpose, view, zip } from "./index.ts";

function smooth(data: Code<Float64Array>, length: number) {
  const row = view(data, [length]);
  const means = stencil(row, [[-1], [0], [1]], (left, centre, right) =>
    bracket(($(left) + $(centre) + $(right)) / 3),
  );
  return assign(slice(row, [1], means.shape), means);
}

const smoothing = bracket((row: Float64Array) => {
  $(smooth(bracket(row), 22));
});
console.log(`A stencil that overwrites its own input:\n\n${show(smoothing)}\n`);
const spikes = Float64Array.from({ length: 22 }, (_, index) => (index % 7 === 3 ? 9 : 0));
console.log(`before  ${spikes.join(" ")}`);
run(smoothing)(spikes);
console.log(`after   ${spikes.join(" ")}\n`);

const matrix = view(bracket(Float64Array.of(1, 2, 3, 4, 5, 6)), [2, 3]);
const gram = new Float64Array(4);
run(assign(view(bracket(gram), [2, 2]), matrixProduct(matrix, transpose(matrix))));
console.log(`[[1, 2, 3], [4, 5, 6]] times its transpose: ${gram.join(" ")}\n`);

try {
  zip([matrix, transpose(matrix)], (x, y) => bracket($(x) + $(y)));
} catch (error) {
  console.log(`Adding the two fails during generation. ${String(error)}\n`);
}

const words = ["polydimensional", "shape", "fish", "stencil"];
run(quicksort<string>((a, b) => bracket($(a).length < $(b).length)))(words);
console.log(`Sorted by length: ${words.join(" ")}`);
