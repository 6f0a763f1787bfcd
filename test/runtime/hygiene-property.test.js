import { MODES, REGISTER, runOn } from "../support/child.js";

test.each(MODES)("random fragments with clashing names mean what their terms do, on %s", (mode) => {
  expect(runOn(mode, "test/runtime/hygiene-property.js", REGISTER)).toEqual({ runs: 1500 });
});
