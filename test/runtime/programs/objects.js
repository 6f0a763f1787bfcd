/* eslint-disable no-this-before-super, constructor-super */
// Plain programs about `this`, `arguments`, `new.target`, `super` and classes.

export const receivers = (log) => {
  const object = {
    name: "object",
    // eslint-disable-next-line no-undef -- ESLint overlooks `arguments` in a default value
    method(first = this.name, count = () => arguments.length) {
      first += "!";
      return [first, count(), arguments[0], (() => this.name)()];
    },
    get lazy() {
      return this.name;
    },
    set lazy(value) {
      this.name = value;
    },
  };
  function Plain() {
    log(typeof this, new.target === Plain, [...arguments]);
  }
  object.lazy += "?";
  log(object.method(), object.method("given"), object.missing?.(log("skipped")));
  Plain.call(1, 2);
  new Plain(3, 4);
};

export const orderOfClassParts = (log) => {
  const note = (name) => (log(name), name);
  class Parts extends (note("heritage"), Object) {
    [note("field key")] = note("field");
    static [note("static key")] = note(this.name);
    [note("method key")]() {}
    static {
      var own = note("static block");
      this.own = () => [own, this === Parts, new.target];
    }
    arrow = () => this["field key"];
    constructor() {
      note("before super");
      super();
      note("after super");
    }
  }
  log(new Parts().arrow(), Parts.own());
};

export const derivedConstructors = (log, attempt) => {
  class Base {
    constructor(value) {
      this.value = value;
    }
  }
  class Derived extends Base {
    constructor(mode, peek = () => this.value) {
      attempt(peek);
      if (mode === "other") return { mode };
      if (mode === "missing") return;
      const initialize = () => super(mode);
      initialize();
      attempt(initialize);
      log(peek(), this.value, new.target.name);
    }
  }
  for (const mode of ["plain", "other", "missing"]) attempt(() => ({ ...new Derived(mode) }));
};

export const privateNames = (log, attempt) => {
  class Account {
    #balance = 1;
    static #opened = 0;
    #double() {
      this.#balance *= 2;
      return this;
    }
    static has = (value) => #balance in value;
    async *deposits(amount) {
      this.#balance += yield ++Account.#opened;
      yield this.#double().#balance + amount;
    }
    static read = (value) => value.#balance;
  }
  const deposits = new Account().deposits(100);
  log(Account.has({}), Account.has(new Account()));
  attempt(() => Account.read({}));
  return deposits.next().then(() => deposits.next(2));
};

export const superInSuspendingMethods = async (log, attempt) => {
  const base = {
    count: 1,
    greet(name) {
      return `${this.title} ${name}`;
    },
    unbindable: Object.assign(
      function (value) {
        return [this.title, value];
      },
      { bind: null, call: null, apply: null },
    ),
    tag(strings) {
      return this.title + strings[0];
    },
  };
  const derived = {
    __proto__: base,
    title: "Dr",
    async method(key) {
      log(await super.greet(await "Who"), super[key](key), super.missing?.(), super.tag`!`);
      super.count += await 2;
      [super.other] = [arguments[0]];
      log(super.count++, this.count, this.other, typeof super.missing);
      attempt(() => super.missing(log("argument")));
      attempt(() => super.missing.deeper);
      attempt(() => super.count(log("argument")));
      attempt(() => delete super.count);
      log(super.unbindable(1));
    },
    *generator() {
      yield super.greet(yield this.title);
      yield { arguments: arguments.length }.arguments;
    },
  };
  await derived.method("greet");
  log([...derived.generator(1, 2)]);
};

export const literals = (log) => {
  const key = { toString: () => (log("key"), "name") };
  const __proto__ = ["own"];
  const object = { [key]: log("value"), ...{ spread: 1 }, ["__proto__"]: 2, ...null };
  const tag = (strings) => strings;
  const site = () => tag`a${key}b`;
  log(Object.entries(object), Object.keys({ __proto__ }), { __proto__: __proto__ }.length);
  log(site() === site(), `${key}${log("second")}`, [...[1, 2], ..."ab"], /a/g.test("a"));
};

export const kindsOfFunction = (log, attempt) => {
  const functions = [
    (a, b = a) => b,
    async (a) => a,
    function named(a, ...rest) {
      return [a, rest];
    },
    function* steps(a) {
      yield a;
    },
    async function* stream(a, b) {
      yield a + b;
    },
  ];
  for (const item of functions) {
    log(item.name, item.length, item[Symbol.toStringTag], "prototype" in item);
    attempt(() => typeof new item());
  }
};

export const receiversInNestedSuspension = async (log) => {
  const object = {
    __proto__: { inherited: "inherited" },
    own: "own",
    async method() {
      const inner = async () => {
        log(await 1);
        return [this.own, super.inherited, arguments.length, new.target];
      };
      log(await inner(), this.own, super.inherited, arguments.length);
    },
  };
  await object.method(1, 2);
};
