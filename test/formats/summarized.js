// A template that is long enough for the plugin to store its summaries.
import { bracket } from "staged-js";

export const summarized = bracket((limit, f) => {
  let x = 1,
    y = 0,
    z = 0;
  while (limit > z && !(y = f(x * 2))) {
    y = x + 2;
    z = y * x + z;
    if (z > limit || y < 0) break;
  }
  x = 2;
  for (y = x + 2; y < limit && z; y++) {
    z = z * x - y;
    if (!(z > limit)) continue;
    z = x + 2;
  }
  x = 3;
  do z = z > y ? z - y : x * 2;
  while (z > limit || z < x);
  return y + z;
});
