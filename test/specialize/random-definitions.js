// Random programs that also define properties, keep objects in weak maps, and look into early tables.
import { Generator } from "./random-programs.js";

const KEYS = ['"x"', '"y"', '"z"', '"z"', "1"];

class Defining extends Generator {
  /** It can come to call itself, so it asks for leave. */
  getterBody(scope) {
    return `{ if (spend()) return 0; return ${this.chance(0.3) ? "this.y" : this.n(scope, 1)}; }`;
  }

  descriptor(scope) {
    const flag = (name) =>
      this.chance(0.6) && `${name}: ${this.pick([true, true, false, this.n(scope, 0)])}`;
    const parts = this.chance(0.4)
      ? [`get() ${this.getterBody(scope)}`, this.chance(0.1) && "set(n) { log(n); }"]
      : [this.chance(0.9) && `value: ${this.n(scope, 1)}`, flag("writable")];
    return `{ ${[...parts, flag("enumerable"), flag("configurable")].filter(Boolean)} }`;
  }

  o(scope, depth) {
    if (depth <= 0 || this.chance(0.6)) return super.o(scope, depth);
    const [n, o] = [..."no"].map((sort) => () => this[sort](scope, depth - 1));
    const target = () => (this.chance(0.5) ? o() : `{ y: ${n()} }`);
    const key = () => this.pick(KEYS);
    const member = () =>
      this.choose(
        () => `get ${key()}() ${this.getterBody(scope)}`,
        () => `${key()}: ${n()}`,
        () => (this.chance(0.5) ? `...${o()}` : `next: ${o()}`),
      );
    const entry = () => `${key()}: ${this.descriptor(scope)}`;
    return this.choose(
      () => `({ ${[member(), ...this.several(2, member)]} })`,
      () => `({ ${[member(), ...this.several(2, member)]} })`,
      () => `Object.defineProperty(${target()}, ${key()}, ${this.descriptor(scope)})`,
      () => `Object.defineProperties(${target()}, { ${this.several(2, entry)} })`,
      () => `Object.create(${o()})`,
      () => `(${this.pick(["links", "ownLinks"])}.get(${o()}) ?? ${o()})`,
      () => `(records[${n()}] ?? ${o()})`,
      () => `new ${this.pick(["Base", "Derived"])}(${n()})`,
    );
  }

  n(scope, depth) {
    if (depth <= 0 || this.chance(0.7)) return super.n(scope, depth);
    const [n, o] = [..."no"].map((sort) => () => this[sort](scope, depth - 1));
    const links = () => this.pick(["links", "ownLinks"]);
    return this.choose(
      () => `${links()}.set(${o()}, ${o()}).has(${o()})`,
      () => `${links()}.${this.pick(["has", "has", "delete"])}(${o()})`,
      () => `${o()}[${this.pick(KEYS)}]`,
      () => `Object.${this.pick(["keys", "getOwnPropertyNames"])}(${o()}).sort().join()`,
      () => `({}).propertyIsEnumerable.call(${o()}, ${this.pick(KEYS)})`,
      () =>
        `${this.pick(["oShared", "aShared"])}[${this.pick([`${n()} & 1`, `${n()} ? "x" : "z"`])}]`,
      () => `mShared.get(${n()})`,
      () => `operations[${n()}]?.(${n()})`,
      () => `${o()}.sum?.(${n()})`,
      () =>
        `"a1b22c3".replace(${this.pick(["digits", "/(\\d)\\1*/g"])}, ${this.callback(scope, depth, ["n", "n"])})`,
    );
  }

  body(parameters, result) {
    return super.body(parameters, result).replace("{", "{ const ownLinks = new WeakMap();");
  }

  program() {
    return super.program().replace(
      "function main(",
      `const links = new WeakMap(), digits = /(\\d)\\d*/g, records = { 0: oShared, 1: lShared[1], x: lShared[0] };
      const operations = { 0: (n) => -n, 1: fShared, x: (n) => n + oShared.x, 2: undefined };
      function main(`,
    );
  }
}

export const programWithDefinitions = (seed) => new Defining(seed).program();
