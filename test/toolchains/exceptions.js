// Where a tool changes a program that has no brackets too, and the plain twin cannot show it: a
// fixture has no twin, or the tool changes the twin in another way. All concern only closures,
// unless the build fails. What only staged code suffers from is a fault, and does not belong here.
import { isNamedBy, LOWERERS, MINIFIERS } from "./matrix.js";

/** `gives` matches each entry that neither the original nor the twin has at that place. */
export const EXCEPTIONS = [
  {
    program: "fixtures/hole-function-name",
    tools: ["terser", "swc"],
    reason: "an arrow that is used once is inlined, and so has no variable to take its name from",
    gives: /^\[ '', '', '' \]$/,
  },
  {
    program: "fixtures/hole-function-name",
    tools: LOWERERS,
    reason: "an anonymous class becomes a function called _class",
    gives: /^\[ 'native', '', '_class' \]$/,
  },
  {
    program: "fixtures/named-definitions",
    tools: MINIFIERS,
    reason: "a function expression loses a name that nothing refers to",
    gives: /'parseRow',\s+'',\s+'max',\s+'mine'/,
  },
  {
    program: "fixtures/parenthesized-target",
    tools: MINIFIERS,
    reason: "the parentheses or the comma that keep a function anonymous are dropped",
    gives: /^\[ ('[\w$]*', ){6}'' \]$/,
  },
  {
    program: "fixtures/parenthesized-target",
    tools: LOWERERS,
    reason: "an anonymous class becomes a function called _class",
    gives: /^\[ '', '_class', '', '', '', 'shared', '_class2' \]$/,
  },
  {
    program: "fixtures/crossing-dead-zone",
    tools: LOWERERS,
    reason: "let becomes var, which has no dead zone",
    gives: /^\[ undefined, 'undefined', 2, undefined, 1, 'number', 2, 3 \]$/,
  },
  {
    program: "fixtures/let-in-suspending-turns",
    tools: LOWERERS,
    reason: "a lowered async generator takes more microtasks",
    gives: /^\[ 7, 3, 16, 9 \]$/,
  },
  {
    program: "scopes/parameters",
    tools: ["terser"],
    reason: "it takes a var of the body for the variable that a default value reads",
    gives: /^\[ \[ 'body', 'body', 'parameter', \[\], 1, 'parameter' \], 1, 'written', /,
  },
  {
    program: "scopes/deadZones/every-statement",
    tools: LOWERERS,
    reason: "let and class become var, and only some dead zones survive",
  },
  {
    program: "suspension/forAwait",
    tools: LOWERERS,
    reason: "Babel's for await closes iterators at other times, and the runtime follows it in part",
  },
];

export const exceptionFor = (tool, name) =>
  EXCEPTIONS.find(({ program, tools }) => tools.includes(tool) && isNamedBy(program, name));
