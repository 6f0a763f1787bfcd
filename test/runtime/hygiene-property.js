// Composes random terms from fragments whose binders, labels and globals are all called `x`, and
// compares the residual code with an interpreter that has no names at all.
import { evaluate } from "../support/command-line.js";
import { quoteTerm } from "./hygiene-fragments.js";
import { checkTerms } from "./hygiene-terms.js";

console.log(JSON.stringify({ runs: checkTerms((term) => evaluate(quoteTerm(term))) }));
