/* eslint-disable no-unsafe-finally, no-fallthrough */
// Plain programs about `break`, `continue`, `return` and `throw`.

export const labels = (log) => {
  outer: for (const a of [1, 2, 3, 4]) {
    again: inner: for (let b = 0; b < 4; b++) {
      if (b === 0) continue again;
      if (a === 1) continue outer;
      if (a === 2) break inner;
      if (a === 4) break outer;
      skip: {
        if (b === 2) break skip;
        log(a, b);
      }
      if (b === 2) break;
    }
    log(a);
  }
  let count = 0;
  do {
    if (count === 1) continue;
    log(count);
  } while (count++ < 2);
};

export const switches = (log) => {
  const note = (value) => (log("test", value), value);
  for (const value of [1, 2, 3, 4]) {
    choice: switch (value) {
      case note(1):
        log("one");
      default:
        log("default");
        if (value === 4) continue;
      case note(2):
        log("two");
        break choice;
      case note(3):
        log("three");
    }
    log("after");
  }
};

export const everyExitThroughFinally = (log, attempt) => {
  const exits = ["none", "break", "continue", "return", "throw"];
  function leave(first, second) {
    for (const round of [1, 2]) {
      try {
        if (first === "break") break;
        if (first === "continue") continue;
        if (first === "return") return "first";
        if (first === "throw") throw "first";
      } finally {
        log(round);
        if (second === "break") break;
        if (second === "continue") continue;
        if (second === "return") return;
        if (second === "throw") throw "second";
      }
      log("end");
    }
    return "finished";
  }
  for (const first of exits) for (const second of exits) attempt(() => leave(first, second));
};

export const returnedValues = (log) => {
  const values = [undefined, null, 0, false, Symbol.iterator, Symbol(), [], () => 1];
  function identity(value) {
    while (values.length) {
      try {
        return value;
      } finally {
        value = "changed";
      }
    }
    return "fell through";
  }
  log(values.map((value) => identity(value) === value));
};

export const closingIterators = (log, attempt) => {
  const endless = (name) => ({
    [Symbol.iterator]: () => ({
      next: () => ({ value: name }),
      return: () => (log("closed", name), {}),
    }),
  });
  outer: for (const a of endless("a")) for (const b of endless("b")) if (a !== b) break outer;
  attempt(() => {
    for (const c of endless("c")) return log(c);
  });
  attempt(() => {
    for (const d of endless("d")) throw d;
  });
};
