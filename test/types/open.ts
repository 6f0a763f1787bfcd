import {
  $,
  bracket,
  hoist,
  letIn,
  run,
  show,
  type Block,
  type Code,
  type Declarations,
  type Members,
} from "staged-js";
import { typeOf } from "./expect.ts";

// Open fragments
const double = bracket.open(({ x }: { x: number }) => x * 2);
const label = bracket.open(({ name }: { name: string }) => `${name}!`);
const increment = bracket.block(({ count }: { count: number }) => {
  Math.abs(count);
});
typeOf(double).is<Code<number, { x: number }>>();
typeOf(increment).is<Block<void, { count: number }>>();
typeOf(bracket.open(({ y }: { y: number }) => $(double, { x: y }))).is<
  Code<number, { y: number }>
>();
export const contextual: Code<string, { x: number }> = bracket.open(({ x }) => x.toFixed());
show(double);

typeOf(bracket((x: number) => $(double, { x }))).is<Code<(x: number) => number>>();
typeOf(bracket((x: number, name: string) => $([double, { label }], { x, name }))).is<
  Code<(x: number, name: string) => [number, { label: string }]>
>();
bracket((count: number, x: number, state: { count: number }) => {
  $(increment, { count });
  $(increment, state);
  $([increment, [double]], { ...state, x });
  $(bracket(1), { x });
});

// A richer environment is accepted, and a poorer one is not.
bracket((x: number, extra: string) => $(double, { x, extra }));
export const richer: Code<number, { x: number; y: string }> = double;
export const closedIsOpen: Code<number, { x: number }> = bracket(1);
// @ts-expect-error -- y is missing
export const poorer: Code<number, { x: number }> = richer as Code<number, { x: number; y: string }>;
// @ts-expect-error -- x is missing
bracket((y: number) => $(double, { y }));
// @ts-expect-error -- x is a string
bracket((x: string) => $(double, { x }));
// @ts-expect-error -- the second item lacks its variable
bracket((x: number) => $([double, label], { x }));
// @ts-expect-error -- count is missing
bracket((x: number) => void $(increment, { x }));
// @ts-expect-error -- capture must be asked for
bracket((x: number) => x + $(double));
// @ts-expect-error -- for blocks too
bracket((count: number) => void [count, $(increment)]);
// @ts-expect-error -- and in a record
bracket($({ double }));
// @ts-expect-error -- the environment is not empty
run(double);
// @ts-expect-error -- nor is a block's
run.atBuild(increment);
// @ts-expect-error -- a combinator supplies nothing
letIn(bracket(1), () => double);
// @ts-expect-error -- nor does this one
hoist(double);

// Declarations
const counter = bracket.declare(() => {
  const count: number = 0;
  return { count };
});
const none = bracket.declare(() => ({}));
typeOf(counter).is<Declarations<{ count: number }>>();
typeOf(
  bracket(() => {
    const { count } = $.declare(counter);
    return count;
  }),
).is<Code<() => number>>();

const closure = <D extends object>(
  declarations: Declarations<D>,
  step: Block<void, NoInfer<D> & { z: number }>,
) =>
  bracket(() => {
    const scope = $.declare(declarations);
    return (z: number) => {
      $(step, { ...scope, z });
    };
  });
run(closure(counter, increment));
run(
  closure(
    none,
    bracket.block(() => {}),
  ),
);
// @ts-expect-error -- nothing declares count
closure(none, increment);
bracket(() => {
  // @ts-expect-error -- total is not among them
  const { total } = $.declare(counter);
  return total;
});
// @ts-expect-error -- declarations go only in escape.declare
bracket($(counter));
// @ts-expect-error -- and nothing else does
bracket($.declare(increment));
// @ts-expect-error -- they cannot run
run(counter);

// Members
const countField = bracket.members(
  class {
    count = 0;
  },
);
const greeting = bracket.members(
  class {
    greet(name: string) {
      return name;
    }
  },
);
declare const maybe: Members<{ count: number }>[];
declare class Base {
  constructor(size: number);
  size: number;
}

const Both = run(
  bracket(
    class Both extends $.members([countField, [greeting]], Base) {
      describe() {
        $(increment, this);
        return this.greet(`${this.count + this.size}`);
      }
    },
  ),
);
typeOf(new Both(1).count).is<number>();
typeOf(new Both(1).describe()).is<string>();
// @ts-expect-error -- the base wants a size
new Both();

bracket(
  class Unsure extends $.members(maybe) {
    tick() {
      // @ts-expect-error -- the list may be empty
      $(increment, this);
    }
  },
);
// @ts-expect-error -- members go only in escape.members
bracket($(countField));
// @ts-expect-error -- and nothing else does
bracket(class Wrong extends $.members(counter) {});

// Two features, neither of which the generator knows
const combine = <F extends object, G extends object>(
  first: Members<F>,
  second: Members<G>,
  step: Block<void, NoInfer<F & G> & { by: number }>,
) =>
  bracket(
    class Combined extends $.members([first, second]) {
      step(by: number) {
        $(step, { ...this, by });
        // @ts-expect-error -- `by` is missing
        $(step, this);
        // @ts-expect-error -- nothing says that either has a count
        $(increment, this);
      }
    },
  );
typeOf(new (run(combine(countField, greeting, increment)))().greet("you")).is<string>();
// @ts-expect-error -- neither has a count
combine(greeting, greeting, increment);
