// A text does what `Function` makes of it, whatever names the code around it has.
import { $, bracket, run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { unsafeParse } from "staged-js/parse";
import { randomProgram, seeds } from "../flow/random-programs.js";
import { INPUTS, trace } from "../flow/trace-random-program.js";
import { seededRandom } from "../support/random.js";

/** The containers' parameters have names that the random programs declare. */
const parse = (text, log, box, a, b) => unsafeParse(text, { log, box, a, b });

const inFunction = (text) =>
  bracket((x0, y0, v1, i2) => {
    $(parse(text, bracket(x0), bracket(y0), bracket(v1), bracket(i2)));
  });

const inGenerator = (text) =>
  // eslint-disable-next-line require-yield -- the text yields
  bracket(function* (x0, y0, v1, i2) {
    $(parse(text, bracket(x0), bracket(y0), bracket(v1), bracket(i2)));
  });

/** Makes some declarations `var`, and some variables share a name with others or with a given one. */
function tangle(body, seed) {
  const random = seededRandom(seed * 104_729);
  const names = new Map();
  function rename(name) {
    if (!names.has(name)) names.set(name, random() < 0.3 ? (random() < 0.5 ? "a" : "v1") : name);
    return names.get(name);
  }
  const tangled = body
    .replace(/\b(let|const)(?= v)/g, (keyword) => (random() < 0.5 ? "var" : keyword))
    .replace(/\b[vp]\d+\b/g, rename);
  return isValid(tangled) ? tangled : body;
}

function isValid(body) {
  try {
    return Boolean(Function(`"use strict"; (function* (log, box, a, b) {${body}})`));
  } catch {
    return false;
  }
}

test.each(seeds(100))("program %i", (seed) => {
  const [, head, body] = /^\((.*?)\{(.*)\}\)$/s.exec(randomProgram(seed));
  const text = tangle(body, seed);
  const original = Function(`"use strict"; return ${head}{${text}}`)();
  const statements = (head.includes("*") ? inGenerator : inFunction)(text);
  for (const code of [statements, optimize(statements), unsafeParse(`${head}{${text}}`)]) {
    const shown = show(code);
    for (const choose of INPUTS)
      expect([shown, trace(run(code), choose)]).toEqual([shown, trace(original, choose)]);
  }
});

const TOKENS = "a a b 1 ( ) [ ] { } { } ; , : + = => ? . ` ${ / /* */ // \n \n if var return".split(
  " ",
);

test("of random tokens, it takes only the texts that `Function` takes", () => {
  const random = seededRandom(1);
  const pick = () => TOKENS[Math.floor(random() * TOKENS.length)];
  const succeeds = (attempt) => {
    try {
      return Boolean(attempt());
    } catch (error) {
      if (error.name !== "SyntaxError") throw error;
      return /one expression and as statements/.test(error.message);
    }
  };
  let taken = 0;
  for (let round = 0; round < 5000; round++) {
    const text = Array.from({ length: 1 + (round % 6) }, pick).join(" ");
    // No text can break out of both kinds of bracket.
    const isExpected =
      succeeds(() => Function(`"use strict"; ${text}`)) ||
      succeeds(() => Function(`"use strict"; (${text}\n)`) && Function(`a[${text}\n]`));
    const isTaken = succeeds(() => unsafeParse(text));
    expect([text, isTaken]).toEqual([text, isExpected]);
    taken += isTaken;
  }
  expect(taken).toBeGreaterThan(300);
});
