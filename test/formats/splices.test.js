// Code of each format splices into code of each other, whichever runtime a library has brought along.
import { run } from "staged-js";
import { FORMAT_VERSION } from "../../src/runtime/format.ts";

const stored = Array.from({ length: FORMAT_VERSION }, (_, index) => [
  `./${index + 1}/parts.js`,
  `./${index + 1}/parts-with-runtime.js`,
]).flat();
const files = [...stored, "./parts.js"];
// The outermost code brings the linker, and an older one need not know later formats.
const outers = files.filter((file) => file !== "./1/parts-with-runtime.js");
const pairs = outers.flatMap((outer) => files.map((inner) => [outer, inner]));

describe.each(["eval", "closures"])("on %s", (backend) => {
  describe.each(pairs)("%s around %s", (outerFile, innerFile) => {
    const [outer, inner] = [outerFile, innerFile].map((file) => jest.requireActual(file));
    const evaluate = (code) => run(code, { backend });

    test("variables, jumps and returns cross", () => {
      const sum = evaluate(
        outer.summing(({ total, item, stop }) => [
          inner.when(outer.isOver(item, 99), inner.returning(outer.constant("too much"))),
          inner.when(inner.isOver(item, 9), stop),
          outer.addTo(total, inner.scaled(item, 2)),
          inner.addTo(total, outer.constant(1)),
          inner.bound(outer.scaled(item, 10), (tens) => [outer.addTo(total, tens)]),
        ]),
      );
      expect([sum([1, 2]), sum([1, 10, 2]), sum([1, 100])]).toEqual([38, 13, "too much"]);
    });

    test("records and members are spliced", () => {
      const read = outer.record((row) => ({ a: inner.cellOf(row, 0), b: outer.cellOf(row, 1) }));
      expect(evaluate(read)([1, 2])).toEqual({ a: 1, b: 2 });
      const Whole = evaluate(outer.classWith([inner.method("a"), outer.method("b")]));
      expect([new Whole().a(), new Whole().b(), Whole.a, Whole.b]).toEqual(["a", "b", "a", "b"]);
    });

    test.each([
      [false, { value: "closed", done: true }],
      [true, { value: "after", done: false }],
    ])("a generator is closed, and a plug cancels that: %s", (cancels, result) => {
      const pause = outer.yielding(inner.constant(1));
      const code = outer.generator((log) =>
        inner.guarded(log, false, outer.guarded(log, false, inner.guarded(log, cancels, pause))),
      );
      const log = [];
      const steps = evaluate(code)(log);
      expect([steps.next().value, steps.return("closed")]).toEqual([1, result]);
      expect(log).toEqual(["finally", "finally", "finally"]);
    });

    test("an async generator awaits what a plug returns", async () => {
      const returning = (promise) =>
        evaluate(outer.asyncGenerator(() => inner.returning(outer.constant(promise))))([]).next();
      expect(await returning(Promise.resolve(1))).toEqual({ value: 1, done: true });
      expect(await returning(Promise.reject("rejected"))).toEqual({
        value: "rejected",
        done: false,
      });
    });
  });
});
