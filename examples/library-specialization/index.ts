/** A linked list with optional features (Aktemur, figure 5.2). */
import { $, bracket, type Block, type Members } from "staged-js";

interface Link<T> {
  readonly value: T;
  next: Link<T> | undefined;
}

/**
 * The class of a list that has `fields`, and runs `step` at the start of each change. The step may
 * use those fields and no others.
 */
export const linkedList = <F extends object>(fields: Members<F>, step: Block<void, NoInfer<F>>) =>
  bracket(
    class LinkedList<T> extends $.members(fields) {
      first: Link<T> | undefined;

      /** Puts the value at the front. */
      add(value: T): void {
        $(step, this);
        this.first = { value, next: this.first };
      }

      reverse(): void {
        $(step, this);
        let link = this.first;
        this.first = undefined;
        while (link) {
          const { next } = link;
          link.next = this.first;
          this.first = link;
          link = next;
        }
      }

      *[Symbol.iterator](): Generator<T, void> {
        for (let link = this.first; link; link = link.next) yield link.value;
      }
    },
  );

export const counter = bracket.members(
  class {
    count = 0;
  },
);

export const increment = bracket.block(({ count }: { count: number }) => {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- this assigns the list's field
  count++;
});

export const noFields = bracket.members(class {});

export const noStep = bracket.block(() => {});
