// Only the runtime makes code values, but any copy of it will do.
import { inspect } from "node:util";
import {
  $,
  StagingError,
  bracket,
  hoist,
  lambda,
  letIn,
  recursive,
  run,
  show,
  switchOn,
} from "staged-js";

const refusal = (code) => expect.objectContaining({ name: "StagingError", code });

const CONSUMERS = {
  run: (value) => run(value),
  show: (value) => show(value),
  "an escape": (value) => bracket([$(value)]),
  "a statement's escape": (value) =>
    bracket.block(() => {
      $(value);
    }),
  "escape.ref": (value) => bracket(($.ref(value).value = 1)),
  "a list": (value) => bracket($([bracket(1), value])),
  "a record": (value) => bracket($({ value })),
  hoist: (value) => hoist(value),
  "letIn's value": (value) => letIn(value, (variable) => variable),
  "letIn's body": (value) => letIn(bracket(1), () => value),
  lambda: (value) => lambda(1, () => value),
  switchOn: (value) => switchOn(bracket(1), [[1, value]]),
  recursive: (value) => recursive(() => value)(0),
};

describe.each(Object.entries(CONSUMERS))("%s", (name, consume) => {
  test("refuses what is not code", () => {
    for (const value of [
      undefined,
      // As statements, these are none.
      ...(/statement|body|lambda|switchOn/.test(name) ? [] : [null, false]),
      1,
      "1 + 1",
      true,
      Symbol(),
      () => {},
      new Set(),
      Promise.resolve(bracket(1)),
    ]) {
      expect(() => consume(value)).toThrow(refusal("not-code"));
    }
  });

  test("refuses data that looks like code", () => {
    const real = bracket(globalThis.wasRun);
    const fields = JSON.parse(JSON.stringify({ ...real, identity: null }));
    const brands = Object.getOwnPropertySymbols(Object.getPrototypeOf(real));
    const branded = {
      ...fields,
      ...Object.fromEntries(brands.map((brand) => [brand.description, true])),
    };
    const inheriting = JSON.parse(`{ "__proto__": ${JSON.stringify(branded)} }`);
    for (const value of [JSON.parse(JSON.stringify(real)), fields, branded, inheriting]) {
      expect(() => consume(value)).toThrow(refusal("not-code"));
    }
  });
});

test("a list with a gap, or one that holds itself, is refused", () => {
  const cyclic = [];
  cyclic.push(cyclic);
  expect(() => bracket($(Array(1)))).toThrow(refusal("not-code"));
  expect(() => bracket($(cyclic))).toThrow(refusal("too-deep"));
});

test("console.log prints the residual code", () => {
  expect(inspect({ code: bracket((x) => x + 1) })).toBe("{ code: x => x + 1 }");
});

test("a StagingError lists the places of its brackets", () => {
  const place = expect.stringMatching(/^test\/runtime\/code-values\.test\.js:\d+:\d+$/);
  const fail = () => bracket(1 + $(bracket.block(() => {})));
  expect(fail).toThrow(StagingError);
  expect(fail).toThrow(expect.objectContaining({ places: [place, place] }));
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  test("code can be used again after a run that failed", () => {
    let leaked;
    const identity = bracket((x) => $((leaked = bracket(x))));
    expect(() => run(bracket([$(identity), $(leaked)]), { backend })).toThrow(
      refusal("scope-extrusion"),
    );
    expect(() => run(leaked, { backend })).toThrow(refusal("scope-extrusion"));
    expect(run(identity, { backend })(1)).toBe(1);
  });

  test("a variable is out of scope in the other holes of its own bracket", () => {
    let leaked;
    const code = bracket([(x) => $((leaked = bracket(x))), (x) => x + $(leaked)]);
    expect(() => run(code, { backend })).toThrow(refusal("scope-extrusion"));
  });

  test("each run has state of its own", () => {
    const counter = letIn(bracket(0), (count) => bracket(() => ++$.ref(count).value));
    const [first, second] = [run(counter, { backend }), run(counter, { backend })];
    expect([first(), first(), second()]).toEqual([1, 2, 1]);
  });

  test("two copies of the runtime take each other's code", () => {
    let other;
    jest.isolateModules(() => (other = jest.requireActual("staged-js")));
    expect(other.run).not.toBe(run);

    const code = other.lambda(1, ([x]) =>
      letIn(bracket($(x) + $(other.lift([1])).length), (y) =>
        bracket.block(() => {
          $(other.switchOn(y, [[2, bracket.block(() => $(other.hoist(bracket(["two"]))))]]));
          return $(other.letIn(y, (z) => bracket([$(z), $(hoist(other.lift("other")))])));
        }),
      ),
    );
    for (const classify of [run, other.run].map(
      (start) => start(bracket([$(code)]), { backend })[0],
    )) {
      expect([classify(1), classify(2)]).toEqual([["two"], [3, "other"]]);
    }
    expect(other.show(code)).toBe(show(code));
  });
});
