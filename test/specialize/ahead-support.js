// Specializes one instance of a program as the build does, and links the written text to another.
import { run } from "staged-js";
import { takeMarks } from "../../src/runtime/origins/marks.ts";
import { specializeAhead, spell } from "../../src/specialize/ahead/index.ts";
import { leavesOf } from "../../src/specialize/ahead/leaves.ts";
import { verifyProgram } from "../../src/specialize/inspect/verify.ts";
import * as link from "../../src/specialize/link/index.ts";
import { expandCode } from "../../src/tree/expand.ts";

export async function specializeForBuild(code, { forcesExit, ...options } = {}) {
  const world = {
    outerOf: () => undefined,
    fileOf: (path) => path,
    perform: (calls) => calls(),
    onProgram: verifyProgram,
    forcesExit,
  };
  const [ahead] = await specializeAhead([{ code, options }], world);
  const { linker = "", shared } = ahead.written ?? {};
  const textOf = (text) => takeMarks(spell(text, "shared", (name) => `imports.${name}`)).code;
  return {
    ...ahead,
    forcesExit,
    text: linker && `const shared = ${textOf(shared)};\nreturn ${textOf(linker)};`,
  };
}

function readersOf(code, roots) {
  const { root, references } = expandCode(code);
  const leaves = leavesOf(root);
  return roots.map(({ leaf, keys }) => () => {
    const { kind, detail } = leaves[leaf];
    const start = kind === "reference" ? references[detail].value : globalThis[detail];
    return keys.reduce((object, key) => object[key], start);
  });
}

/**
 * Gives the function, and a test of whether the specialized code has taken the last call. With `isHasty`
 * it links at once, even if some objects are missing, and stays linked however often it exits.
 */
export function linkTo(
  code,
  { written, text, forcesExit },
  { isSloppy = false, isHasty = false } = {},
) {
  const original = run(code);
  if (!written) return { call: original, isLinked: () => false };
  let gate;
  class Gate extends link.Gate {
    constructor(...args) {
      gate = super(...args);
    }
  }
  const linker = Function(
    "imports",
    (isSloppy ? "" : '"use strict";') + text,
  )({ ...link, Gate, forcesExit });
  function instantiate() {
    const call = linker(original, readersOf(code, written.roots));
    for (let reviews = 0; isHasty && reviews < 7 && gate.target === original; reviews++)
      gate.review();
    if (isHasty) gate.left = Infinity;
    return { call, isLinked: () => gate.target !== original, again: instantiate };
  }
  return instantiate();
}
