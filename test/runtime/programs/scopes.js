/* eslint-disable no-const-assign, no-class-assign, no-func-assign, no-redeclare, no-case-declarations, no-ex-assign */
// Plain programs about variables. Each takes `log`, and `attempt`, which logs a result or an error.

export const assignments = (log) => {
  let a = 1;
  let b = 2;
  const list = [0, 0, 0];
  a += a += b++;
  [a, b = 9] = [b, a];
  ({ a, b: list[a++ % 3] } = { a: b, b: a });
  b &&= a--;
  list[b % 3] ||= b = 1;
  for (a of [a, b]) log(a);
  for (list[0] in { key: 0 }) log(list[0]);
  log(a, b, list, delete list[1], list);
};

export const orderOfAssignment = (log, attempt) => {
  const note = (name, value) => (log(name), value);
  const target = {
    get x() {
      return note("get", 1);
    },
    set x(value) {
      log("set", value);
    },
  };
  note("object", target)[note("key", "x")] += note("value", 2);
  note("object", target).x ??= note("unused", 3);
  [note("object", target).x] = note("list", [4]);
  attempt(() => (note("nothing", null).x = note("value", 5)));
};

export const constants = (log, attempt) => {
  const fixed = 1;
  attempt(() => (fixed = log("value")));
  attempt(() => (fixed ||= 2));
  attempt(() => ([fixed] = [2]));
  attempt(function named() {
    named = 1;
    return named;
  });
  class Outer {
    static rename = () => (Outer = 1);
  }
  attempt(Outer.rename);
  Outer = 2;
  log(fixed, Outer);
};

export const deadZones = (log, attempt) => {
  attempt(early);
  attempt(() => typeof late);
  attempt(() => new Later());
  let late = attempt(() => (late = 1));
  class Later {}
  attempt(early);
  function early() {
    return late;
  }
  attempt(() => {
    const [a = b, b] = [];
    return a;
  });
  attempt(() => {
    const items = [1];
    log(items);
    for (const items of items) log(items);
  });
  attempt(() => class Self extends Self {});
  attempt(
    () =>
      class Self {
        [Self.name]() {}
      },
  );
};

export const deadZoneOfEachIteration = (log, attempt) => {
  for (let round = 0; round < 2; round++) {
    attempt(() => fresh);
    let fresh;
    log(fresh);
    fresh = round;
    switch (round) {
      case 0:
        let shared = "set";
        log(shared);
        break;
      case 1:
        attempt(() => shared);
    }
  }
};

export const hoisting = (log) => {
  log(variable, declared());
  var variable = 1;
  function declared() {
    return variable;
  }
  {
    var variable = variable + 1;
    log(inner());
    function inner() {
      return declared();
    }
  }
  const before = declared;
  declared = () => "replaced";
  log(before(), declared());
};

export const parameters = (log, attempt) => {
  function defaults(a, read = () => a, { c = read() } = {}, ...rest) {
    var a;
    log(a);
    a = "body";
    return [a, read(), c, rest, arguments.length, arguments[0]];
  }
  function shared(a, write = (value) => (a = value)) {
    write("written");
    return a;
  }
  const outer = "outer";
  function hidden(read = () => outer) {
    var outer = "inner";
    return [read(), outer];
  }
  log(defaults("parameter"), defaults.length, shared(1), hidden());
  attempt((a = b, b) => a);
};

export const catchParameters = (log) => {
  const readers = [];
  for (const thrown of [{ code: 1 }, {}]) {
    try {
      throw thrown;
    } catch ({ code = "none", read = () => code }) {
      code += "!";
      readers.push(read);
    }
  }
  log(readers.map((read) => read()));
};

export const iterations = (log) => {
  const readers = [];
  for (
    let i = 0, first = () => i;
    readers.push(() => i, first), i < 4;
    readers.push(() => i), i++
  ) {
    if (i === 1) {
      i++;
      continue;
    }
    readers.push(() => i);
  }
  for (let [a, b] = [0, 1]; a < 3; [a, b] = [b, a + b]) readers.push(() => a + b);
  for (let { length, next = () => length } of ["a", "bc"]) {
    length *= 2;
    readers.push(next);
  }
  let count = 0;
  do {
    const seen = count;
    readers.push(() => seen + count);
  } while (++count < 2);
  log(readers.map((read) => read()));
};

export const recursion = (log) => {
  const isEven = (n) => n === 0 || isOdd(n - 1);
  const isOdd = (n) => n !== 0 && isEven(n - 1);
  const counter = (count) => ({ up: () => ++count, split: () => counter(count) });
  const first = counter(0);
  first.up();
  const second = first.split();
  log(isEven(5), first.up(), first.up(), second.up());
};
