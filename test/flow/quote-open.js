import { loadStaged } from "../support/load-staged.js";

/**
 * Statements as a block whose variables, and the label `L`, belong to a container that it has left.
 * The statements begin on line 2 of the file "unknown".
 */
export const quoteOpen = (statements) =>
  loadStaged(
    `const { $, bracket } = require("staged-js"); bracket(async (a, b, c, f, w, x, y, z) => { L: { $(module.exports = bracket.block(async () => {
${statements}
    })); } });`,
    { backend: "eval" },
    require,
  );
