// Containers and plugs, for splicing code of one format into code of another.
import { $, bracket, letIn } from "staged-js";

export const scaled = (term, factor) => bracket($(term) * factor);

export const constant = (value) => bracket(value);

export const record = (fields) => bracket((row) => $(fields(bracket(row))));

export const cellOf = (row, index) => bracket($(row).at(index));

export const bound = (init, body) => letIn(init, body);

export const summing = (body) =>
  bracket((items) => {
    let total = 0;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      $(body({ total: bracket(total), item: bracket(item), stop: bracket.break() }));
    }
    return total;
  });

export const when = (test, consequent) =>
  bracket.block(() => {
    if ($(test)) $(consequent);
  });

export const isOver = (value, limit) => bracket($(value) > limit);

export const addTo = (total, value) => bracket(($.ref(total).value += $(value)));

export const returning = (value) => bracket.block(() => $(value));

export const generator = (body) =>
  bracket(function* (log) {
    $(body(bracket(log)));
    yield "after";
  });

export const asyncGenerator = (body) =>
  bracket(async function* (log) {
    try {
      $(body(bracket(log)));
    } catch (error) {
      yield error;
    }
  });

export const yielding = (value) =>
  bracket.block(function* () {
    yield $(value);
  });

/** Its `finally` cancels the generator's `return`, if it is told to. */
export const guarded = (log, cancels, body) =>
  bracket.block(() => {
    do {
      try {
        $(body);
      } catch {
        $(log).push("caught");
      } finally {
        $(log).push("finally");
        // eslint-disable-next-line no-unsafe-finally
        if (cancels) break;
      }
    } while (!$(log).length);
  });

export const method = (name) =>
  bracket.members(
    class {
      [name]() {
        return name;
      }
      static [name] = name;
    },
  );

export const classWith = (members) => bracket(class Whole extends $.members(members) {});
