// What `staged-js build --import-runtime` writes, for scripts/store-format-sample.js to store.
import { $, bracket, run } from "staged-js";

export const negate = (value) => bracket(!value);
export const double = (code) => bracket($(code) * 2);
export const twice = (backend) =>
  run(
    bracket((x) => $(double(bracket(x)))),
    { backend },
  );
