/** How a kernel marks its early computations, and how a pass over the kernel receives them. */
import { $, bracket, type Block, type Code, type Statements } from "staged-js";

/** Early code is pure, and mentions only the kernel's input and the indices of marked loops. */
export interface Marks {
  /** An early number that is worth computing only once. */
  early(value: Code<number>): Code<number>;
  /** A loop from 0 up to an early count. */
  loop(count: Code<number>, body: (index: Code<number>) => Statements): Block;
  /** An early test. */
  when(test: Code<boolean>, then: () => Statements): Block;
  /** A late test. The loader cannot tell which branch will run, so it caches nothing in either. */
  whenLate(test: Code<boolean>, then: () => Statements, otherwise?: () => Statements): Block;
}

/** Generates a function of the late arguments. It must make the same marks on every call. */
export type Kernel<Input, F> = (input: Code<Input>, marks: Marks) => Code<F>;

/** One reading of the marks. A loop says which pass reads the marks in its body. */
export interface Pass {
  early(value: Code<number>): Code<number>;
  loop(count: Code<number>, body: (index: Code<number>, pass: Pass) => Block): Block;
  /** Called after the last mark that this pass reads. */
  finish?(): void;
}

export const block = (statements: Statements): Block =>
  bracket.block(() => {
    $(statements);
  });

export const repeat = (count: Code<number>, body: (index: Code<number>) => Statements): Block =>
  bracket.block(() => {
    for (let i = 0, end = $(count); i < end; i++) $(body(bracket(i)));
  });

const UNCACHED: Pass = {
  early: (value) => value,
  loop: (count, body) => repeat(count, (index) => body(index, UNCACHED)),
};

/** Escapes run in source order, so every pass meets the marks in the same order. */
export function runPass<Input, F>(
  kernel: Kernel<Input, F>,
  input: Code<Input>,
  outermost: Pass,
): Code<F> {
  let current = outermost;

  function within(pass: Pass, generate: () => Statements): Block {
    const outer = current;
    /** @inseparable Put back before the binder that the pass may mention ends. */
    current = pass;
    const statements = generate();
    pass.finish?.();
    current = outer;
    return block(statements);
  }

  const loop: Marks["loop"] = (count, body) =>
    current.loop(count, (index, pass) => within(pass, () => body(index)));

  const code = kernel(input, {
    early: (value) => current.early(value),
    loop,
    when: (test, then) => loop(bracket($(test) ? 1 : 0), () => then()),
    whenLate: (test, then, otherwise) =>
      otherwise
        ? bracket.block(() => {
            if ($(test)) $(within(UNCACHED, then));
            else $(within(UNCACHED, otherwise));
          })
        : bracket.block(() => {
            if ($(test)) $(within(UNCACHED, then));
          }),
  });
  outermost.finish?.();
  return code;
}
