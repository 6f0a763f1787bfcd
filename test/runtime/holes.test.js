// Holes change nothing. Each plain program in programs/ is cut into brackets and escapes, and must
// then do what the engine does with the original, in the same order and at the same ticks.
import { run } from "staged-js";
import { compileAndLoad } from "../support/compile.js";
import { MACROS, cut } from "../support/cut.js";
import { CUTS, programFiles, programsIn, trace } from "./plain-programs.js";

describe.each(programFiles)("%s", (file) => {
  describe.each(programsIn(file))("%s", (_name, source) => {
    test.each(CUTS)("with a hole at %s", async (_title, isChosen) => {
      const expected = await trace(Function(`"use strict"; ${source}`)());
      const { code } = compileAndLoad(
        `${MACROS} exports.code = bracket__.block(() => { ${cut(source, isChosen)} });`,
        { options: { summaries: false } },
      );
      expect(await trace(run(code, { backend: "eval" }))).toEqual(expected);
      expect(await trace(run(code, { backend: "closures" }))).toEqual(expected);
    });
  });
});
