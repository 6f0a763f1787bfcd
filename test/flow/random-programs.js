// Seeded random functions of `(log, box, a, b)`. Each variable has a name of its own, every loop
// ends, and whatever a program does can be seen through `log` and through the traps of `box`.
import { cut, MACROS } from "../support/cut.js";
import { loadStaged } from "../support/load-staged.js";
import { seededRandom } from "../support/random.js";

const LITERALS = ["0", "1", "2", "3", "-0", "0.5", '""', '"s"', "true", "false", "null", "2n"];
const BINARY = "+ + + - - * * / % & | << < >= === !== ==".split(" ");

export function randomProgram(seed) {
  const random = seededRandom(seed * 7919);
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);
  /** Most programs have no closures, since those make variables unknown. */
  const hasClosures = seed % 3 === 0;
  const isGenerator = seed % 5 === 0;
  const recent = [];
  let names = 0;

  const fresh = (prefix) => `${prefix}${++names}`;
  const target = (scope) => pick(below(40) ? scope.mutable : scope.readable);
  const literal = () => LITERALS[below(below(3) ? 4 : LITERALS.length)];

  /** Expressions come back, so that some are available and some invariant. */
  function arithmetic(scope, depth) {
    if (!depth || !below(4)) return below(3) ? pick(scope.readable) : literal();
    const again = recent.findLast((text) =>
      text.match(/\b[a-z]\d+/g)?.every((name) => scope.readable.includes(name)),
    );
    if (again && !below(3)) return again;
    const operand = () => arithmetic(scope, depth - 1);
    recent.push(
      below(6)
        ? `(${operand()} ${pick(BINARY)} ${operand()})`
        : `(${pick(["-", "+", "!", "~", "typeof"])} ${operand()})`,
    );
    return recent.at(-1);
  }

  function expression(scope, depth = 2) {
    if (!depth || below(5) < 3) return arithmetic(scope, 2);
    const inner = () => expression(scope, depth - 1);
    return pick([
      () => `log(${inner()})`,
      () => `(${inner()} ${pick(["&&", "||", "??", "+", "*", ","])} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${target(scope)} ${pick(["=", "=", "+=", "||=", "??="])} ${inner()})`,
      () => `(${target(scope)}${pick(["++", "--"])})`,
      () => pick(["box", "box.p", `box?.[${inner()}]`, `box.none?.[${inner()}]`]),
      () => `(${inner()} | 0)`,
      () => `\`<\${${inner()}}>\``,
      () => (scope.functions.length ? `${pick(scope.functions)}(${inner()})` : "a"),
      () => (scope.canYield ? `(yield ${inner()})` : "b"),
    ])();
  }

  const declare = (scope, name, isMutable) => {
    scope.readable = [...scope.readable, name];
    if (isMutable) scope.mutable = [...scope.mutable, name];
    return name;
  };

  function declaration(scope) {
    const keyword = pick(["let", "let", "const"]);
    const value = keyword === "let" && !below(5) ? "" : ` = ${expression(scope)}`;
    return `${keyword} ${declare(scope, fresh("v"), keyword === "let")}${value};`;
  }

  function closure(scope, depth) {
    const inner = { ...scope, jumps: [], canYield: false };
    const code = `(${declare(inner, fresh("p"), true)}) => ${block(inner, depth)}`;
    scope.functions = [...scope.functions, fresh("f")];
    return `const ${scope.functions.at(-1)} = ${code};`;
  }

  function loop(scope, depth) {
    const label = fresh("L");
    const jumps = ["break", "continue", `break ${label}`, `continue ${label}`];
    const inner = { ...scope, jumps: [...scope.jumps, ...jumps] };
    const name = fresh("i");
    const body = () => block(inner, depth);
    return `${label}: ${pick([
      () => `for (let ${declare(inner, name)} = 0; ${name} < 3; ${name}++) ${body()}`,
      () => `for (const ${declare(inner, name)} of [1, ${expression(scope)}]) ${body()}`,
      () => `for (const ${declare(inner, name)} in { k: 1, l: 2 }) ${body()}`,
      () => `while (log.more() && ${expression(scope)}) ${body()}`,
      () => `while (true) { if (!log.more()) break; ${body()} }`,
      () => `do ${body()} while (log.more());`,
    ])()}`;
  }

  function compound(scope, depth) {
    const inner = (...jumps) => block({ ...scope, jumps: [...scope.jumps, ...jumps] }, depth);
    const label = fresh("L");
    return pick([
      () => `if (${expression(scope)}) ${inner()}`,
      () => `if (${expression(scope)}) ${inner()} else ${inner()}`,
      () => loop(scope, depth),
      () => loop(scope, depth),
      () => `${label}: ${inner(`break ${label}`)}`,
      () => `try ${inner()} catch ${inner()}`,
      () => `try ${inner()} ${below(2) ? `catch ${inner()}` : ""} finally ${inner()}`,
      () => {
        const heads = some(3, () => `case ${literal()}:`).toSpliced(below(3), 0, "default:");
        return `switch (${expression(scope)}) { ${heads.map((head) => head + inner("break")).join(" ")} }`;
      },
      () => (hasClosures ? closure(scope, depth) : inner()),
    ])();
  }

  function statement(scope, depth) {
    if (depth && below(3) === 0) return compound(scope, depth - 1);
    const jump = () =>
      pick([...scope.jumps.slice(-6), `return ${expression(scope)}`, `throw ${expression(scope)}`]);
    return pick([
      () => declaration(scope),
      () => declaration(scope),
      () => `${target(scope)} = ${expression(scope)};`,
      () => `${target(scope)} = ${arithmetic(scope, 2)};`,
      () => `${target(scope)} ${pick(["+=", "*=", "-="])} ${arithmetic(scope, 1)};`,
      () => `log(${expression(scope)});`,
      () => `log(${expression(scope)}, ${pick(scope.readable)});`,
      () => `[${target(scope)}, { p: ${target(scope)} = ${expression(scope)} }] = [1, box];`,
      () => (below(5) ? `if (${expression(scope)}) ${jump()};` : `${jump()};`),
    ])();
  }

  function block(outer, depth, most = 4) {
    const scope = { ...outer };
    return `{\n${some(most, () => statement(scope, depth)).join("\n")}\n}`;
  }

  const variables = ["x0", "y0", "z0"];
  const scope = {
    readable: [...variables, ...variables, "a", "b"],
    mutable: variables,
    functions: [],
    jumps: [],
    canYield: isGenerator,
  };
  return `(function${isGenerator ? "*" : ""} (log, box, a, b) {
    let x0 = log.number(1) | 0, y0 = ${literal()}, z0 = +log.number(2);
    ${some(3, () => block(scope, 3, 6)).join("\n")}
    return [x0, y0, z0];
  })`;
}

/** `FLOW_SEEDS=1000-3000 npx jest test/flow` tries more. */
export function seeds(count) {
  const [first, last] = process.env.FLOW_SEEDS?.split("-").map(Number) ?? [1, count];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** The program's text, with a hole at this share of its expressions and statements. */
export function cutAtRandom(source, share, seed) {
  const random = seededRandom(seed);
  return cut(source, (node) => node.start > 1 && random() < share).replace(/;$/, "");
}

/** The cut program as code. */
export const quoteCut = (source, share, seed) =>
  loadStaged(
    `${MACROS} module.exports = bracket__(${cutAtRandom(source, share, seed)});`,
    { backend: "eval" },
    require,
  );
