// Random programs that also have generators or async functions. A variable of sort g is a generator.
import { Generator, PARAMETERS } from "./random-programs.js";

class Pausing extends Generator {
  /** That of the function which is being written: "function", "function*" or "async function". */
  keyword = "function";
  generators = [];
  asyncs = [];

  constructor(seed, mainKeyword) {
    super(seed);
    this.mainKeyword = mainKeyword;
    this.hasAsync = mainKeyword !== "function";
    this.hasGenerators = !this.hasAsync || this.chance(0.3);
  }

  inside(keyword, write) {
    const outer = this.keyword;
    this.keyword = keyword;
    const text = write();
    this.keyword = outer;
    return text;
  }

  callback(...args) {
    return this.inside("function", () => super.callback(...args));
  }

  callOf(names, scope) {
    return `${this.pick(names)}(${[..."nnoaf"].map((sort) => this[sort](scope, this.below(2)))})`;
  }

  g(scope) {
    const n = () => this.n(scope, 0);
    if (scope.names.some((name) => name[0] === "g") && this.chance(0.7))
      return this.variable(scope, "g");
    if (this.generators.length && this.chance(0.75)) return this.callOf(this.generators, scope);
    return this.choose(
      () => `upTo(${this.pick([2, 3, `${n()} & 3`])})`,
      () => `nested(${this.pick([1, 2, `${n()} & 1`])}, ${n()})`,
      () => `items(${n()} & 3)`,
      () => "gShared",
    );
  }

  /** A promise of a primitive. */
  p(scope) {
    if (this.asyncs.length && this.chance(0.6)) return this.callOf(this.asyncs, scope);
    const n = () => this.n(scope, 1);
    const inner = { ...scope, labels: [], isInLoop: false, canBreak: false };
    const body = () => `{ ${this.statements(inner, 0, 2)} return ${this.result(inner)}; }`;
    return this.choose(
      () => `(async () => ${this.inside("async function", body)})()`,
      () => `delay(${this.pick([0, 2, `${n()} & 3`])}, ${n()})`,
      () => `Promise.resolve(${n()})`,
      () => `Promise.${this.pick(["resolve", "resolve", "reject"])}(${n()})`,
    );
  }

  /** What an async function may await or return. */
  result(scope) {
    const n = () => this.n(scope, 1);
    const settler = () => this.pick(["yes", "yes", "no"]);
    return this.choose(
      n,
      n,
      () => this.p(scope),
      () => this.p(scope),
      () => this.p(scope),
      () => `({ n: ${n()}, then(yes, no) { ${settler()}(log(this.n)); } })`,
      () => `(${n()} ? ${this.p(scope)} : ${n()})`,
    );
  }

  n(scope, depth) {
    if (depth <= 0 || this.chance(0.75)) return super.n(scope, depth);
    const [n, g] = [() => this.n(scope, depth - 1), () => this.g(scope)];
    const method = () => this.pick(["next", "next", "next", "next", "return", "throw"]);
    const step = () => `${g()}.${method()}(${n()}).${this.pick(["value", "value", "done"])}`;
    const [yields, awaits] = ["function*", "async function"].map((one) => one === this.keyword);
    return this.choose(
      () => super.n(scope, depth),
      yields && (() => `(yield ${n()})`),
      yields && (() => `(yield ${n()})`),
      yields && (() => `(yield* ${this.chance(0.8) ? g() : `${this.a(scope, 1)}.slice(0, 3)`})`),
      awaits && (() => `(await ${this.result(scope)})`),
      awaits && (() => `(await ${this.result(scope)})`),
      awaits && (() => `(await ${this.o(scope, 1)}).x`),
      this.hasGenerators && step,
      this.hasGenerators && (() => (this.chance(0.7) ? step() : `[...${g()}].join()`)),
    );
  }

  statement(scope, depth) {
    if (this.chance(0.65)) return super.statement(scope, depth);
    const name = this.fresh("n");
    const declare = (variable, text) => {
      scope.names = [...scope.names, variable];
      return text;
    };
    const loop = () => {
      const inner = { ...scope, names: [...scope.names, name], isInLoop: false, canBreak: true };
      return `for (let ${name} of ${this.g(scope)}) { ${this.statements(inner, depth - 1, 2)} }`;
    };
    const create = (variable = this.fresh("g")) =>
      declare(variable, `let ${variable} = ${this.g(scope)};`);
    const withGenerators = [
      create,
      create,
      depth > 0 && loop,
      () => declare(name, `let [, ${name}] = ${this.g(scope)};`),
      () => `log(${this.g(scope)}.next(${this.n(scope, 1)}));`,
      () =>
        `${this.chance(0.5) ? "gShared" : (this.variable(scope, "g") ?? "gShared")} = ${this.g(scope)};`,
    ];
    return this.choose(
      this.keyword === "function*" && (() => `log(yield ${this.n(scope, 1)});`),
      this.keyword === "async function" && (() => `log(await ${this.result(scope)});`),
      this.keyword === "async function" && (() => `log(await ${this.p(scope)});`),
      this.hasAsync && (() => `${this.p(scope)}.then(log, log);`),
      this.hasGenerators && (() => this.choose(...withGenerators)),
    );
  }

  body(parameters, result) {
    const write = () => super.body(parameters, result);
    return parameters === PARAMETERS ? this.inside(this.mainKeyword, write) : write();
  }

  functions(keyword, names, result) {
    return Array.from({ length: 1 + this.below(2) }, () => {
      const [name, parameters] = [this.fresh("pausing"), [..."nnoaf"].map(this.fresh)];
      const body = this.inside(keyword, () => this.body(parameters, result));
      names.push(name);
      return `${keyword} ${name}(${parameters}) ${body}`;
    }).join("\n");
  }

  program() {
    const declarations = [
      `function* upTo(n) { try { for (let i = 0; i < n; i++) yield i; } finally { log(n); } }
      function* nested(depth, n) { if (depth > 0) n = yield* nested(depth - 1, n); return (yield n) ?? depth; }
      async function delay(depth, n) { return depth > 0 ? await delay(depth - 1, n) : n; }
      let gShared = nested(2, 1);`,
      this.hasGenerators && this.functions("function*", this.generators, (at) => this.n(at, 2)),
      this.hasAsync && this.functions("async function", this.asyncs, (at) => this.result(at)),
    ].filter(Boolean);
    return super
      .program()
      .replace("function main(", () => `${declarations.join("\n")}\n${this.mainKeyword} main(`);
  }
}

export const programWithGenerators = (seed) => new Pausing(seed, "function").program();
export const programWithAwaits = (seed) => new Pausing(seed, "async function").program();
