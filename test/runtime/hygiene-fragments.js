// Turns a term from hygiene-terms.js into code whose binders, labels and globals are all called `x`.
import { $, bracket, hoist, lambda, letIn, lift, switchOn } from "staged-js";

/* global x, x$1 */
export const GLOBALS = { x: 100, x$1: 200 };

const returning = (code) =>
  bracket.block(() => {
    return $(code);
  });

/** Each binds a new variable to `init`, and gives the value of the body. */
export const BINDERS = [
  (init, body) => bracket(((x) => $(body(bracket(x))))($(init))),
  (init, body) =>
    bracket(
      (function (x$1) {
        return $(body(bracket(x$1)));
      })($(init)),
    ),
  (init, body) => bracket((({ x }) => $(body(bracket(x))))({ x: $(init) })),
  (init, body) => bracket(((x = $(init)) => $(body(bracket(x))))()),
  (init, body) =>
    bracket(
      (() => {
        let x = $(init);
        $(returning(body(bracket(x))));
      })(),
    ),
  (init, body) =>
    bracket(
      (function x() {
        {
          var x = $(init);
        }
        return $(body(bracket(x)));
      })(),
    ),
  (init, body) =>
    bracket(
      (() => {
        try {
          throw $(init);
        } catch (x) {
          return $(body(bracket(x)));
        }
      })(),
    ),
  (init, body) =>
    bracket(
      (() => {
        for (let x = $(init); ;) return $(body(bracket(x)));
      })(),
    ),
  (init, body) =>
    bracket(
      (() => {
        for (let x of [$(init)]) $(returning(body(bracket(x))));
      })(),
    ),
  (init, body) =>
    bracket(
      (function* () {
        let x = $(init);
        yield $(body(bracket(x)));
      })().next().value,
    ),
  (init, body) =>
    bracket(
      new (class x {
        constructor(x) {
          this.x = $(body(bracket(x)));
        }
      })($(init)).x,
    ),
  (init, body) =>
    bracket(
      (() => {
        $(
          bracket.block(() => {
            var x = $(init);
            return $(body(bracket(x)));
          }),
        );
      })(),
    ),
  (init, body) =>
    bracket(
      (() => {
        let result;
        x: {
          let x = $(init);
          $(
            ((leave) =>
              bracket.block(() => {
                x: for (;;) {
                  result = $(body(bracket(x)));
                  $(leave);
                }
              }))(bracket.break("x")),
          );
        }
        return result;
      })(),
    ),
  (init, body) => letIn(init, body),
  (init, body) => bracket($(lambda(0, () => letIn(init, (v) => returning(body(v)))))()),
  (init, body) =>
    bracket($(lambda(1, ([p]) => switchOn(bracket(1), [[1, returning(body(p))]])))($(init))),
];

export const OPERATORS = [
  [(a, b) => a() - b(), (a, b) => bracket($(a) - $(b))],
  [(a, b) => a() * b(), (a, b) => bracket($(a) * $(b))],
  [(a, b) => a() + -b(), (a, b) => bracket($(a) + -$(b))],
  [(a, b) => a() ** (b() & 1), (a, b) => bracket($(a) ** ($(b) & 1))],
  [(a, b) => a() || b(), (a, b) => bracket($(a) || $(b))],
  [(a, b) => a() && b(), (a, b) => bracket($(a) && $(b))],
  [(a, b) => a() ?? b(), (a, b) => bracket($(a) ?? $(b))],
  [(a, b) => (a(), b()), (a, b) => bracket(($(a), $(b)))],
  [(a, b) => (a() < 1 ? b() : 7), (a, b) => bracket($(a) < 1 ? $(b) : 7)],
  [(a, b) => a().valueOf() + b(), (a, b) => bracket($(a).valueOf() + $({ x: b }).x)],
  // One plug, spliced twice.
  [(a, b) => a() + b() + a(), (a, b) => bracket($(a) + $(b) + $(a))],
];

const persisted = (x) => bracket(x());
export const LEAVES = [
  [100, () => bracket(x)],
  [200, () => bracket(x$1)],
  [300, () => persisted(() => 300)],
  [101, () => hoist(bracket(x + 1))],
  [-1, () => lift(-1)],
  [0, () => bracket(0)],
];

export const lookUp = (scope, index) => scope[index % scope.length];

function generate(node, scope) {
  if ("leaf" in node) return LEAVES[node.leaf][1]();
  if ("read" in node) return lookUp(scope, node.read);
  if ("write" in node)
    return bracket(($.ref(lookUp(scope, node.write)).value += $(generate(node.value, scope))));
  if ("operator" in node)
    return OPERATORS[node.operator][1](generate(node.left, scope), generate(node.right, scope));
  return BINDERS[node.binder](generate(node.init, scope), (variable) =>
    generate(node.body, [variable, ...scope]),
  );
}

/** A function of the outermost variable, which gives the term's value and then that variable's. */
export const quoteTerm = (node) => bracket((x) => [$(generate(node, [bracket(x)])), x]);
