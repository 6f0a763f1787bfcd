// The rows of "Differences" in docs/back-ends.md: what reflection shows of each back end.
import { $, bracket, hoist, letIn, run } from "staged-js";

const onBoth = (code, observe) =>
  ["eval", "closures"].map((backend) => observe(run(code, { backend })));

function errorOf(task) {
  try {
    task();
  } catch (error) {
    return error;
  }
}

test("`toString` shows the residual code on eval, and the plugin's output on closures", () => {
  const [onEval, onClosures] = onBoth(
    bracket((x) => x * $(bracket(x + 1))),
    String,
  );
  expect(onEval).toBe("x=>x*(x+1)");
  expect(onClosures).toContain("_f1");
});

test("a stack trace starts in evaluated code on eval, and in the generator's file on closures", () => {
  const [onEval, onClosures] = onBoth(
    bracket(() => $(bracket(new Error()))),
    (create) => create().stack.split("\n")[1],
  );
  expect(onEval).toContain("eval at");
  expect(onClosures).toContain("differences.test.js");
});

test("the engine's errors are of one kind, but quote other code", () => {
  const [onEval, onClosures] = onBoth(
    bracket((callee) => $(bracket(callee))()),
    errorOf,
  );
  expect([onEval.name, onClosures.name]).toEqual(["TypeError", "TypeError"]);
  expect(onEval.message).toBe("callee is not a function");
  expect(onClosures.message).not.toContain("callee");
});

describe("a function's name can be a generated one on eval", () => {
  const nameOf = ({ name }) => name;

  test("where hygiene renames it", () => {
    const inner = (outer) =>
      bracket.block(() => {
        const helper = () => $(outer);
        return helper;
      });
    const code = bracket.block(() => {
      const helper = 1;
      $(inner(bracket(helper)));
    });
    expect(onBoth(code, nameOf)).toEqual(["helper$1", "helper"]);
  });

  test("where `letIn` or `hoist` binds it", () => {
    const anonymous = bracket(() => 1);
    expect(
      onBoth(
        letIn(anonymous, (variable) => variable),
        nameOf,
      ),
    ).toEqual(["v$1", ""]);
    expect(onBoth(hoist(anonymous), nameOf)).toEqual(["hoisted$1", ""]);
  });
});
