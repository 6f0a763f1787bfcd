/** Tests that the residual code makes of what it has taken for granted. */
import { StagingError } from "../runtime/errors.ts";
import type { Fragment } from "../runtime/model.ts";
import { load } from "../runtime/run.ts";
import { block, flagsOf, FunctionFlag, node, NONE, parent, type Node } from "../tree/nodes.ts";
import type { Machine } from "./machine.ts";
import { call, globalPath, ifElse, Impact, member } from "./residual.ts";

/** Has the code test the early data before and after each call. */
export function addChecks({ reads, residual }: Machine): void {
  function check(): void {
    const change = reads.findChange();
    if (change)
      throw new StagingError(
        "early-data-changed",
        `${change} has changed since the code was specialized`,
      );
  }
  const test = (): Node =>
    node("expression", Impact.EFFECT, [call(residual.reference(check, "checkEarlyData", ""), [])]);
  for (const { children } of residual.entries) {
    const body = children[2]!;
    body.children = [test(), parent("try", block(body.children), NONE, NONE, block([test()]))];
  }
  if (!residual.entries.length) residual.block.unshift(test());
}

/**
 * A function that stores into a late object may be handed early data for it. Making all early data
 * late would be no use, so such a call goes to the original. If that changes the data, all later ones do.
 */
export function guardArguments({ reads, residual }: Machine, original: Fragment): void {
  const [entry] = residual.entries;
  const isEarlyData = entry && reads.aliasTest();
  if (!isEarlyData) return;
  let state: "fresh" | "suspect" | "stale" = "fresh";
  function needsOriginal(argument: unknown): boolean {
    if (state === "suspect") state = reads.findChange() ? "stale" : "fresh";
    return state === "stale" || isEarlyData!(argument);
  }
  let loaded: unknown;
  function callOriginal(this: unknown, ...args: unknown[]): unknown {
    try {
      loaded ??= load(original, "auto")[0]();
      return Reflect.apply(loaded as () => unknown, this, args);
    } finally {
      // An async function has yet to make its changes.
      state = state === "stale" || flagsOf(entry!) & FunctionFlag.ASYNC ? "stale" : "suspect";
    }
  }

  const [, list, body] = entry.children as [Node, Node, Node];
  const parameters = list.children.map((at) => (at.kind === "default" ? at.children[0]! : at));
  const test = residual.reference(needsOriginal, "needsOriginal", "");
  const fallback = residual.reference(callOriginal, "original", "");
  const isArrow = flagsOf(entry) & FunctionFlag.ARROW;
  const asks = parameters.map((parameter) =>
    parameter.kind === "spread"
      ? call(member(parameter.children[0]!, "some"), [test])
      : call(test, [parameter]),
  );
  // With no argument to ask about, a rest parameter would not notice that the data is stale.
  if (parameters[0]?.kind === "spread") asks.push(call(test, []));
  if (!asks.length) return;
  const [isNeeded, result] = [residual.variable("isNeeded"), residual.variable("result")];
  const answer = isArrow
    ? node("call", 0, [fallback, ...parameters])
    : call(globalPath("Reflect.apply"), [
        fallback,
        node("text", "this"),
        node("text", "arguments"),
      ]);
  const any = asks.reduce((left, right) => node("logical", "||", [left, right]));
  body.children.unshift(
    node("declarator", Impact.EFFECT, [isNeeded, any]),
    ifElse(isNeeded, [
      node("declarator", Impact.EFFECT, [result, answer]),
      parent("return", result),
    ]),
  );
}
