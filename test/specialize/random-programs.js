// Seeded random programs with stores, aliases, closures, loops, jumps and exceptions. All of them end.
//
// A variable's first letter is its sort: n is a primitive, o an object, a an array of primitives,
// l a list of objects, m a map and f a function. So no function is ever turned into its text.
import { seededRandom } from "../support/random.js";

export const PARAMETERS = ["n0", "n1", "n2", "o0", "a0"];

const OPERATORS = "+ + + - * % < > <= === === !== == != & | >>".split(" ");
const LITERALS = '0 1 1 2 3 -1 5 -0 0.5 NaN "x" "y" "" "1" true false null undefined'.split(" ");

export class Generator {
  count = 10;
  /** The functions that may be called from here: those defined so far. */
  routines = [];

  constructor(seed) {
    this.random = seededRandom(Math.imul(seed, 2654435761));
    this.random();
    this.isSloppy = this.chance(0.2);
  }

  chance = (probability) => this.random() < probability;
  below = (limit) => Math.floor(this.random() * limit);
  pick = (items) => items[this.below(items.length)];
  choose = (...options) => this.pick(options.filter(Boolean))();
  several = (limit, make) => Array.from({ length: this.below(limit + 1) }, make);
  fresh = (sort) => `${sort}${this.count++}`;

  variable(scope, sort, isTarget) {
    const names = scope.names.filter(
      (name) => name[0] === sort && !(isTarget && scope.fixed.includes(name)),
    );
    return this.chance(0.6) ? this.pick(names.slice(-3)) : this.pick(names);
  }

  callback(scope, depth, parameters) {
    const names = parameters.map(this.fresh);
    const inner = {
      ...scope,
      names: [...scope.names, ...names],
      labels: [],
      isInLoop: false,
      canBreak: false,
    };
    const head = this.chance(0.7) ? `(${names}) =>` : `function (${names})`;
    const statements = this.chance(0.4) ? this.statements(inner, depth - 1, 2) : "";
    return `(${head} { if (spend()) return 0; ${statements} return ${this.n(inner, depth - 1)}; })`.replace(
      "if (spend()) return 0;",
      parameters.isStored ? "$&" : "",
    );
  }

  n(scope, depth) {
    if (depth <= 0 || this.chance(0.15))
      return this.chance(0.7) ? this.variable(scope, "n") : `(${this.pick(LITERALS)})`;
    const [n, o, a, l, f, m] = [..."noalfm"].map((sort) => () => this[sort](scope, depth - 1));
    const key = () => this.pick(['"x"', '"y"', '"z"', `(${n()} ? "x" : "y")`]);
    const place = () =>
      this.choose(
        () => this.variable(scope, "n", true),
        () => this.variable(scope, "n", true),
        () => `${o()}[${key()}]`,
        () => `${o()}.x`,
        () => `${a()}[${n()} & 3]`,
      );
    const callback = (...parameters) => this.callback(scope, depth, parameters);
    const binary = () => `(${n()} ${this.pick(OPERATORS)} ${n()})`;
    const called = () => `${this.pick(this.routines)}(${n()}, ${n()}, ${o()}, ${a()}, ${f()})`;
    return this.choose(
      binary,
      binary,
      binary,
      () => `(${n()} ${this.pick(["&&", "||", "??"])} ${n()})`,
      () => `(${n()} ? ${n()} : ${n()})`,
      () => `(${this.pick(["!", "-", "+", "typeof ", "~"])}${n()})`,
      () => `(${place()} ${this.pick(["=", "=", "+=", "-=", "||=", "&&=", "??="])} ${n()})`,
      () => (this.chance(0.5) ? `(${place()}++)` : `(--${place()})`),
      () => `${o()}.${this.pick(["x", "y"])}`,
      () => `${o()}[${key()}]`,
      () => `${o()}.next?.x`,
      () => `${a()}[${this.pick([0, 1, 2, `${n()} & 3`])}]`,
      () => `${this.pick([a, l])()}.length`,
      () => `log(${n()})`,
      () => `${f()}(${n()})`,
      () =>
        this.choose(
          () => `${f()}.call(null, ${n()})`,
          () => `${f()}.apply(null, ${a()})`,
          () => `${f()}(...${a()})`,
          () => `${o()}.f?.(${n()})`,
        ),
      this.routines.length && called,
      this.routines.length && called,
      () =>
        this.choose(
          () => `(${o()} === ${o()})`,
          () => `(${key()} in ${o()})`,
          () => `(${o()} instanceof Base)`,
          () => `(${f()} === ${f()})`,
          () => `(delete ${o()}[${key()}])`,
        ),
      () =>
        this.choose(
          () => `${a()}.push(${n()})`,
          () => `${a()}.pop()`,
          () => `${a()}.shift()`,
          () => `${l()}.push(${o()})`,
          () => `${a()}.splice(1, 1).length`,
          () => `${a()}.unshift(${n()})`,
        ),
      () =>
        this.choose(
          () => `${a()}.join("-")`,
          () => `${a()}.indexOf(${n()})`,
          () => `${a()}.includes(${n()})`,
          () => `Object.keys(${o()}).join()`,
          () => `\`<\${${n()}}\${${n()}}>\``,
          () => `Math.max(${n()}, ...${a()})`,
          () => `parseFloat(${n()})`,
          () => `String(${n()}).length`,
        ),
      () =>
        this.choose(
          () =>
            `${a()}.${this.pick(["some", "every", "find", "findIndex", "forEach"])}(${callback("n", "n")})`,
          () => `${a()}.reduce(${callback("n", "n")}${this.chance(0.8) ? `, ${n()}` : ""})`,
          () => `${l()}.some(${callback("o")})`,
        ),
      () =>
        this.choose(
          () => `${m()}.get(${key()})`,
          () => `${m()}.set(${key()}, ${n()}).size`,
          () => `${m()}.delete(${key()})`,
          () => `${m()}.has(${n()})`,
        ),
      () =>
        this.choose(
          () => `new Counter(${n()}).add(${n()})`,
          () => `counter.add(${n()})`,
          () => `counter.total`,
          () => `new Derived(${n()}).sum(${n()})`,
          () => `count(${n()}, ${n()})`,
          () => `late(${n()})`,
        ),
      () => `recur(${this.pick([2, 3, `${n()} & 3`])}, ${n()}, ${o()}, ${f()})`,
    );
  }

  o(scope, depth) {
    if (depth <= 0 || this.chance(0.6)) return this.variable(scope, "o");
    const [n, o, l, f] = [..."nolf"].map((sort) => () => this[sort](scope, depth - 1));
    return this.choose(
      () => `({ x: ${n()}, y: ${n()} })`,
      () => `({ x: ${n()}, y: ${n()}, next: ${o()} })`,
      () => `({ y: ${n()}, f: ${f()} })`,
      () => `({ ...${o()}, x: ${n()} })`,
      () => `(${n()} ? ${o()} : ${o()})`,
      () => `(${o()}.next ?? ${o()})`,
      () => `(${l()}[${n()} & 1] ?? ${o()})`,
      () =>
        this.choose(
          () => `new Base(${n()})`,
          () => `new Derived(${n()})`,
          () => `Object.create(${o()})`,
          () => `Object.assign(${o()}, { z: ${n()} })`,
        ),
    );
  }

  a(scope, depth) {
    if (depth <= 0 || this.chance(0.6)) return this.variable(scope, "a");
    const [n, a] = [..."na"].map((sort) => () => this[sort](scope, depth - 1));
    return this.choose(
      () => `[${this.several(3, n)}]`,
      () => `[${n()}, ...${a()}.slice(0, 3), ${n()}]`,
      () => `(${n()} ? ${a()} : ${a()})`,
      () => `${a()}.${this.pick(["map", "filter"])}(${this.callback(scope, depth, ["n", "n"])})`,
      () =>
        this.choose(
          () => `${a()}.slice(1)`,
          () => `${a()}.slice(0, 2).concat(${n()}, [${n()}])`,
          () => `${a()}.reverse()`,
          () => `[${n()}, , ${n()}]`,
        ),
    );
  }

  l(scope, depth) {
    return depth <= 0 || this.chance(0.7)
      ? this.variable(scope, "l")
      : `[${this.several(2, () => this.o(scope, depth - 1))}]`;
  }

  m(scope, depth) {
    return depth <= 0 || this.chance(0.8)
      ? this.variable(scope, "m")
      : `new Map([["x", ${this.n(scope, depth - 1)}]])`;
  }

  f(scope, depth) {
    if (depth <= 0 || this.chance(0.5)) return this.variable(scope, "f");
    const f = () => this.f(scope, depth - 1);
    // One that is stored can come to call itself, so it asks for leave.
    const closure = () => this.callback(scope, depth, Object.assign(["n"], { isStored: true }));
    return this.choose(
      closure,
      closure,
      closure,
      () => `(${this.n(scope, depth - 1)} ? ${f()} : ${f()})`,
      () => `${f()}.bind(null, ${this.n(scope, 0)})`,
    );
  }

  declaration(scope, depth) {
    const sort = this.pick([..."nnnooaflm"]);
    const [name, other] = [this.fresh(sort), this.fresh("n")];
    // Only a primitive may be undefined, as a `var` is on a path that skips it.
    const keyword = this.pick(["let", "let", "const", sort === "n" ? "var" : "let"]);
    const isPattern = sort === "n" && this.chance(0.3);
    const text = !isPattern
      ? `${name} = ${this[sort](scope, depth)}`
      : this.choose(
          () => `{ x: ${name}, y: ${other} = ${this.n(scope, 1)} } = ${this.o(scope, depth)}`,
          () => `[${name}, ${other} = 7] = ${this.a(scope, depth)}`,
        );
    const names = isPattern ? [name, other] : [name];
    scope.names = [...scope.names, ...names];
    if (keyword === "const") scope.fixed = [...scope.fixed, ...names];
    return `${keyword} ${text};`;
  }

  loop(scope, depth) {
    const [index, label, object] = [this.fresh("n"), this.fresh("loop"), this.fresh("o")];
    const body = (name = index) => {
      const inner = {
        names: [...scope.names, name],
        fixed: [...scope.fixed, name],
        labels: [...scope.labels, label],
        isInLoop: true,
        canBreak: true,
      };
      return `{ ${this.statements(inner, depth - 1, 3)} }`;
    };
    const limit = () => this.pick([2, 3, `(${this.n(scope, 1)} & 3)`]);
    return this.choose(
      () => `${label}: for (let ${index} = 0; ${index} < ${limit()}; ${index}++) ${body()}`,
      () =>
        `${label}: for (var ${index} = 0; ${index} < 3 && ${this.n(scope, 1)}; ${index} += 1) ${body()}`,
      () =>
        `{ let ${index} = 0; ${label}: while (true) { if (${index}++ >= ${limit()}) break; ${body()} } }`,
      () => `{ let ${index} = 0; ${label}: do ${body()} while (++${index} < ${limit()}); }`,
      () => `${label}: for (const ${index} of ${this.a(scope, 1)}.slice(0, 3)) ${body()}`,
      () =>
        `${label}: for (const ${index} of ${this.a(scope, 1)}) { if (spend()) break; ${body()} }`,
      () => `${label}: for (const ${index} of items(${limit()})) ${body()}`,
      () => `${label}: for (const ${object} of ${this.l(scope, 1)}.slice(0, 2)) ${body(object)}`,
      () => `${label}: for (const ${index} in ${this.o(scope, 1)}) ${body()}`,
    );
  }

  statement(scope, depth) {
    const n = () => this.n(scope, 2);
    const block = (inner = scope) => `{ ${this.statements({ ...inner }, depth - 1, 3)} }`;
    const [sort, label, error] = [this.pick([..."noaf"]), this.fresh("block"), this.fresh("error")];
    const jump = () =>
      this.choose(
        () => `return ${n()};`,
        () => `throw ${this.chance(0.8) ? n() : this.o(scope, 1)};`,
        scope.canBreak && (() => "break;"),
        scope.isInLoop && (() => "continue;"),
        scope.labels.length && (() => `break ${this.pick(scope.labels)};`),
        scope.isInLoop &&
          (() => `continue ${this.pick(scope.labels.filter((name) => name.startsWith("loop")))};`),
      );
    const clause = (head) =>
      `${head}: ${this.chance(0.2) ? "" : block({ ...scope, canBreak: true })} ${this.chance(0.6) ? "break;" : ""}`;
    const handler = () =>
      `catch (${error}) { log(${error} instanceof Error ? ${error}.name : ${error}); ${block()} }`;
    const nested = [
      () => `if (${n()}) ${block()}`,
      () => `if (${n()}) ${block()} else ${block()}`,
      () => this.loop(scope, depth),
      () => this.loop(scope, depth),
      () => `${label}: ${block({ ...scope, labels: [...scope.labels, label] })}`,
      () =>
        `switch (${n()}) { ${["case 0", "case 1", `case ${this.pick(['"x"', n()])}`]
          .toSpliced(this.below(4), 0, this.pick(["default", "case 2"]))
          .map(clause)
          .join(" ")} }`,
      () =>
        `try ${block()} ${this.choose(
          handler,
          handler,
          () => `finally ${block()}`,
          () => `${handler()} finally ${block()}`,
        )}`,
    ];
    return this.choose(
      () => this.declaration(scope, 2),
      () => this.declaration(scope, 2),
      () => `${n()};`,
      () => `${this.variable(scope, "n", true)} = ${n()};`,
      () => `${this.variable(scope, sort, true)} = ${this[sort](scope, 2)};`,
      () =>
        this.choose(
          () => `${this.o(scope, 1)}.x = ${n()};`,
          () => `${this.variable(scope, "o")}.next = ${this.o(scope, 1)};`,
          () => `${this.variable(scope, "o")}.f = ${this.f(scope, 1)};`,
        ),
      () => `log(${this.chance(0.7) ? n() : this[this.pick([..."oal"])](scope, 1)});`,
      () =>
        this.choose(
          () => `later(${this.f(scope, 2)});`,
          () =>
            `[${this.variable(scope, "n", true)}, ${this.variable(scope, "n", true)}] = [${n()}, ${n()}];`,
        ),
      () => `if (${n()}) ${jump()}`,
      ...(depth > 0 ? nested : []),
    );
  }

  statements(scope, depth, limit) {
    return Array.from({ length: 1 + this.below(limit) }, () => this.statement(scope, depth)).join(
      "\n",
    );
  }

  /** Most functions work on their own variables, or nothing would stay early. */
  body(parameters, result) {
    const shared = ["nShared", "oShared", "aShared", "lShared", "mShared", "fShared"].filter(() =>
      this.chance(0.25),
    );
    const own = [..."noalmf"].map(this.fresh);
    const scope = {
      names: [...shared, ...own, ...parameters],
      fixed: shared.filter(() => this.chance(0.7)),
      labels: [],
    };
    const values = ["1", "{ x: 1, y: 2 }", "[4, 5]", "[{ x: 3 }]", "new Map()", "(n) => n"];
    const start = own.map((name, at) => `let ${name} = ${values[at]};`).join(" ");
    return `{ ${start}\n${this.statements(scope, 2, 5)}\nreturn ${result(scope)}; }`;
  }

  program() {
    const routines = this.several(2, () => {
      const parameters = [..."nnoaf"].map(this.fresh);
      const name = this.fresh("routine");
      const text = `function ${name}(${parameters}) ${this.body(parameters, (scope) => this.n(scope, 2))}`;
      this.routines.push(name);
      return text;
    });
    const main = this.body(
      PARAMETERS,
      (scope) =>
        `[${this.n(scope, 2)}, ${this.n(scope, 0)}, ${this[this.pick([..."nnoa"])](scope, 1)}]`,
    );
    return `function create(host) {
      "use specialize"; ${this.isSloppy ? "" : '"use strict";'}
      const { log, later, spend, items, late } = host;
      let nShared = 2, oShared = { x: 5, y: "y", next: { x: 6 } }, aShared = [7, 8], fShared = (n) => n + 1;
      let lShared = [oShared.next, { x: 9, y: 0 }], mShared = new Map([["y", 3]]);
      function Base(x) { this.x = x; }
      Base.prototype.sum = function (n) { return this.x + n; };
      class Derived extends Base { y = 4; constructor(x) { super(x); this.z = x; } sum(n) { return super.sum(n) + this.y; } }
      class Counter { #total; constructor(n) { this.#total = n; } #twice(n) { return n * 2; } add(n) { return (this.#total += this.#twice(n)); } get total() { return this.#total; } }
      const counter = new Counter(1);
      function count() { return arguments.length + arguments[0]; }
      function recur(depth, n, o, f) { ${this.pick([
        "return depth > 0 ? recur(depth - 1, f(n), o, f) + o.x : n;",
        "if (depth <= 0) return n; o.y = n; return recur(depth - 1, n + 1, { x: n, next: o }, f);",
        "return depth > 0 ? recur(depth - 1, n, o, (k) => f(k + depth)) : f(n);",
        "return depth > 0 ? recur(depth - 1, n, o, f) + recur(depth - 2, o.x, o, f) : f(n);",
      ])} }
      ${routines.join("\n")}
      function main(${PARAMETERS}) ${main}
      const data = () => ({ records: [oShared, ...lShared], array: aShared, map: mShared, counter,
        prototypes: [Base.prototype, Derived.prototype], set: (n, f) => void ([nShared, fShared] = [n, f ?? fShared]) });
      return { main, data, state: () => [nShared, oShared, aShared, lShared, [...mShared], counter.total] };
    }`;
  }
}

/** The source of `create(host)`, which makes an instance of the program. */
export const randomProgram = (seed) => new Generator(seed).program();
