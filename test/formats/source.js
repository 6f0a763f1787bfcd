// The program of the stored samples. It uses every helper of `staged-js/internal` and every kind of slot.
import { $, bracket, hoist, letIn } from "staged-js";

const double = (value) => value * 2;
const increment = bracket.block(({ count }) => {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the splice reads it
  count += 1;
});
const counter = bracket.declare(() => {
  let count = 10;
  return { count };
});
const named = (key) =>
  bracket.members(
    class {
      [key] = key.length;
    },
  );

export const closed = () =>
  bracket((items, offset = 0) => {
    var total = 0;
    for (let index = 0; index < items.length; index++) {
      $(
        bracket.block(() => {
          const total = items[index];
          if (total < 0) $(bracket.continue());
          else
            $(
              bracket.block(() => {
                if (total > 99) $(bracket.break());
              }),
            );
        }),
      );
      $.ref(bracket(total)).value +=
        $(letIn(bracket(items[index]), (item) => bracket($(item) * $(item)))) +
        $(hoist(bracket(double(offset))));
    }
    return {
      ...$({ total: bracket(total) }),
      [$(bracket("a-b"))]: Math.max(...$([bracket(1), bracket(-2)]), 0),
      text: `a ~ ${/ b/.source}`,
    };
  });

export const open = () =>
  bracket(() => {
    const scope = $.declare(counter);
    $(increment, scope);
    class Sized extends $.members(named("size")) {}
    return [scope.count, new Sized().size];
  });

export const suspended = () =>
  bracket(async function* (source) {
    try {
      $(
        bracket.block(async function* () {
          for await (const item of source) yield item * this.factor;
          return "end";
        }),
      );
    } finally {
      yield [
        ...(function* () {
          yield $(bracket("closed"));
        })(),
      ][0];
    }
  });

export const receiver = () =>
  bracket(function () {
    return [
      $(bracket(this)),
      $(
        bracket(function () {
          return 1;
        }),
      )(),
    ];
  });

export const awaited = async () => bracket(async (x) => $(await Promise.resolve(bracket(x + 1))));

export const staged = () => bracket((x) => bracket((y) => $(bracket(x - y))));

export const borrowed = () =>
  bracket({
    __proto__: { tag: (strings, value) => strings.raw.join(value) },
    *method() {
      yield super.tag`a${$(bracket("-"))}b`;
    },
  });

export const keyed = (first, second) =>
  bracket(
    class Keyed extends $.members(
      bracket.members(
        class {
          static [first] = 1;
          [second] = 2;
        },
      ),
    ) {},
  );
