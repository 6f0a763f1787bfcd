/* eslint-disable no-unsafe-finally */
// Plain programs about `await` and `yield`. `log` records the tick of each entry.

export const awaits = async (log) => {
  const thenable = { then: (resolve) => (log("then"), resolve("thenable")) };
  let total = 1;
  log(await 1, await Promise.resolve(2), await thenable);
  total += await (total = 10);
  log(total, total < 0 && (await log("skipped")), `${await "a"}${log("b")}`);
  log([...(await [1]), await 2], { [await "key"]: await "value" });
  const { missing = await "default" } = {};
  try {
    await Promise.reject(missing);
  } catch (error) {
    log(error);
  } finally {
    log(await "finally");
  }
};

export const asyncResults = async (log) => {
  const functions = [
    async () => {},
    async () => 1,
    async () => Promise.resolve(2),
    async () => await Promise.resolve(3),
    async (a = [].missing.deeper) => a,
    async function () {
      try {
        return Promise.reject("not caught here");
      } catch {
        return "caught";
      }
    },
  ];
  for (const start of functions) await start().then(log, (error) => log(error.name ?? error));
};

export const concurrentCalls = async (log) => {
  async function work(name, rounds) {
    let done = 0;
    for (let round = 0; round < rounds; round++) {
      done += await 1;
      log(name, round, done);
    }
    return done;
  }
  log(await Promise.all([work("a", 2), work("b", 3)]));
};

export const generatorProtocol = (log, attempt) => {
  function* inner() {
    try {
      return yield "inner";
    } finally {
      log("inner closed");
    }
  }
  function* steps(mode = log("parameters")) {
    log("started");
    for (const round of [1, 2]) {
      try {
        log(yield round, yield* inner());
      } catch (error) {
        yield error;
      } finally {
        if (mode === "yield") yield "cleaning";
        if (mode === "return") return;
        if (mode === "continue") continue;
        if (mode === "throw") throw "from finally";
      }
    }
    return "finished";
  }
  for (const mode of [undefined, "yield", "return", "continue", "throw"]) {
    for (const script of ["nnnnnn", "rn", "tn", "nrnn", "ntnn", "nnrnn", "nntnn", "nrrn", "nrtn"]) {
      const generator = steps(mode);
      for (const letter of script) {
        attempt(() => generator[{ n: "next", r: "return", t: "throw" }[letter]](letter));
      }
    }
  }
};

export const delegation = (log, attempt) => {
  const result = { value: "passed on", done: false };
  const bare = { [Symbol.iterator]: () => ({ next: () => result }) };
  const stubborn = { [Symbol.iterator]: () => ({ next: () => result, return: () => result }) };
  function* delegate(source) {
    yield* source;
    yield attempt(() => reentered.next());
  }
  const [first, second, reentered] = [delegate(bare), delegate(stubborn), delegate([])];
  log(first.next() === result, second.next(), second.return(1), second.next(), reentered.next());
  attempt(() => first.throw("unhandled"));
};

export const asyncGeneratorProtocol = async (log) => {
  async function* steps(mode) {
    try {
      log(yield Promise.resolve("first"));
      yield* ["second"];
      if (mode === "reject") return Promise.reject("rejected");
      if (mode === "bare") return;
      if (mode === "undefined") return undefined;
      if (mode === "symbol") return Symbol.iterator;
      if (mode === "await") return mode;
    } catch (error) {
      yield error;
    } finally {
      log("cleaning");
      if (mode === "await") log(await mode);
    }
  }
  for (const mode of ["reject", "bare", "undefined", "symbol", "await"]) {
    for (const script of ["nnnn", "nrn", "ntnn", "nnrn"]) {
      const generator = steps(mode);
      const send = (letter) =>
        generator[{ n: "next", r: "return", t: "throw" }[letter]](letter).then(log, log);
      await Promise.all([...script].map(send));
    }
  }
};

export const forAwait = async (log) => {
  const source = (onReturn) => ({
    [Symbol.asyncIterator]: () => ({ next: async () => ({ value: "item" }), return: onReturn }),
  });
  const synchronous = (next, onReturn) => ({
    [Symbol.iterator]: () => ({
      next,
      get return() {
        return (log("return"), onReturn);
      },
    }),
  });
  const sources = [
    () => [1, Promise.resolve(2)],
    () => new Set([Promise.reject("rejected item")]),
    () =>
      (function* () {
        try {
          yield 1;
        } finally {
          log("closed");
        }
      })(),
    () => source(undefined),
    () => source(async () => (log("closed"), {})),
    () => source(() => Promise.reject("failed to close")),
    () => source(() => "no object"),
    () => null,
    () => ({ [Symbol.asyncIterator]: () => undefined, [Symbol.iterator]: () => [1].values() }),
    () => synchronous(() => 1),
    () => synchronous(() => [].missing.deeper),
    () =>
      synchronous(
        () => ({ value: Promise.reject("rejected") }),
        () => log("closed"),
      ),
    () => synchronous(() => ({ value: 1 }), null),
    () =>
      synchronous(
        () => ({ value: 1 }),
        () => 1,
      ),
    () =>
      synchronous(
        () => ({ value: 1 }),
        () => [].missing.deeper,
      ),
    () =>
      synchronous(
        () => ({ value: 1 }),
        () => ({ value: Promise.reject("failed to close") }),
      ),
  ];
  async function consume(items, exit) {
    let count = 0;
    outer: for (const round of [1]) {
      for await (const item of items) {
        log(round, item);
        if (exit === "return") return item;
        if (exit === "throw") throw item;
        if (exit === "outer") continue outer;
        if (++count < 3) continue;
        break;
      }
    }
  }
  for (const start of sources) {
    for (const exit of ["break", "return", "throw", "outer"]) {
      await consume(start(), exit).then(log, (error) => log(error.name ?? error));
    }
  }
};

export const forAwaitBindings = async (log) => {
  const readers = [];
  const target = {};
  for await (let { length } of ["a", "bc"]) readers.push(() => length++);
  for await (target.last of [1, 2]) log(target.last);
  for await (var kept of [3]) log(kept);
  log(
    kept,
    readers.map((read) => read() + read()),
  );
};

export const forAwaitReadsNextOnce = async (log) => {
  let count = 0;
  const iterator = {
    get next() {
      log("next");
      return () => ({
        get done() {
          return (log("done"), count++ >= 2);
        },
        value: count,
      });
    },
  };
  for await (const item of { [Symbol.asyncIterator]: () => iterator }) log(item);
};

export const forAwaitDeadZone = async (log) => {
  const items = [[1]];
  let read;
  try {
    for await (const items of items) log(items);
  } catch (error) {
    log(error.name);
  }
  try {
    for await (const [item] of ((read = () => item), items)) log(item);
    read();
  } catch (error) {
    log(error.name);
  }
};

export const closingAnIteratorThatThrows = (log, attempt) => {
  const stubborn = {
    [Symbol.iterator]: () => ({
      next: () => ({}),
      return() {
        throw "from return";
      },
    }),
  };
  function* inLoop() {
    for (const item of stubborn) yield item;
  }
  function* inPattern() {
    const [item = yield 1] = stubborn;
    log(item);
  }
  function* catching() {
    for (const round of [1, 2]) {
      try {
        for (const item of stubborn) yield item;
      } catch (error) {
        log(round, error);
      }
    }
    return "finished";
  }
  for (const start of [inLoop, inPattern, catching]) {
    const generator = start();
    for (const method of ["next", "return", "return", "next"])
      attempt(() => generator[method](method));
  }
};

export const returnsThatWaitForEachOther = async (log) => {
  function* plain(cancels) {
    try {
      yield "body";
    } finally {
      for (const round of [1, 2]) {
        try {
          yield round;
        } finally {
          if (cancels) continue;
        }
      }
    }
  }
  async function* later(cancels) {
    try {
      yield "body";
    } finally {
      for (const round of [1]) {
        try {
          yield round;
        } finally {
          if (cancels) continue;
        }
      }
    }
  }
  for (const start of [plain, later]) {
    for (const cancels of [true, false]) {
      const generator = start(cancels);
      log(await generator.next());
      for (const value of ["first", "second", "third"]) log(await generator.return(value));
    }
  }
};

export const asyncGeneratorReturns = async (log) => {
  const source = {
    [Symbol.iterator]: () => ({ next: () => ({}), return: () => (log("closed"), {}) }),
  };
  const generators = [
    async function* () {
      for (const item of source) return item;
      yield;
    },
    async function* () {
      try {
        yield* [];
        return "replaced";
      } finally {
        log(await "cleaning");
        return Promise.resolve("replacement");
      }
    },
    async function* () {
      for (const round of [1, 2]) {
        try {
          return round;
        } finally {
          continue;
        }
      }
      yield "cancelled";
    },
    async function* () {
      try {
        yield* [];
        return "stands";
      } finally {
        try {
          return Promise.reject("caught");
        } catch (error) {
          log(error);
        }
      }
    },
  ];
  for (const start of generators) {
    const generator = start();
    await Promise.all([generator.next().then(log), generator.next().then(log)]);
  }
};

export const forAwaitAsksPromisesNoMore = async (log) => {
  const watched = (promise) =>
    Object.defineProperties(promise, {
      constructor: { get: () => (log("constructor"), Promise) },
      then: { get: () => (log("then"), Promise.prototype.then) },
    });
  for await (const item of [watched(Promise.resolve(1)), watched(Promise.resolve(2))])
    log(await item);
  const closing = {
    [Symbol.iterator]: () => closing,
    next: () => ({ value: 3 }),
    return: () => ({ value: watched(Promise.resolve(4)) }),
  };
  for await (const item of closing) if (item) break;
  try {
    for await (const item of [watched(Promise.reject(5))]) log(item);
  } catch (error) {
    log(error);
  }
};
