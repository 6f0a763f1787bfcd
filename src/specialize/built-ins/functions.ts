/** Rules for `call`, `apply`, `bind` and `Reflect`'s counterparts. */
import { emitCall } from "../evaluate/late-calls.ts";
import { relyOnMark } from "../evaluate/reliance.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import { elementsOf, isVirtual } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { Impact } from "../residual/code.ts";
import { markOf } from "../source/marks.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { Late, type Value } from "../state/values.ts";
import { isShortArray } from "./arrays.ts";
import { type Rule } from "./rule.ts";

function applyTo(path: Path, callee: Value, receiver: Value, list: Value): Value {
  if (isVirtual(path, list, "array", "arguments"))
    return new Call(callee, receiver, elementsOf(path, list));
  return isShortArray(list) && path.is(callee, Type.FUNCTION)
    ? new Call(hosted.apply, undefined, [callee, receiver, list])
    : DECLINED;
}

export const call: Rule = (_, { receiver, args }) => new Call(receiver, args[0], args.slice(1));

export const apply: Rule = (path, { receiver, args: [self, list] }) =>
  list === undefined || list === null
    ? new Call(receiver, self, [])
    : applyTo(path, receiver, self, list);

export const reflectApply: Rule = (path, { args: [callee, self, list] }) =>
  applyTo(path, callee, self, list);

export const reflectConstruct: Rule = (path, { args }) => {
  const [callee, list, newTarget = args.length > 2 ? null : callee] = args;
  const isConstructor =
    newTarget === callee ||
    (markOf(newTarget)?.definition.kind === "class" && relyOnMark(path, newTarget));
  return callee && isConstructor && isVirtual(path, list, "array", "arguments")
    ? new Call(callee, undefined, elementsOf(path, list), newTarget)
    : DECLINED;
};

/** `bind` reads the target's `name` and `length`. So the real function is made at once, or else when its target is. */
export const bind: Rule = (path, request) => {
  const { receiver, args } = request;
  if (receiver instanceof Late || !path.is(receiver, Type.FUNCTION)) return DECLINED;
  const values = [receiver, args[0], ...args.slice(1)];
  if (isVirtual(path, receiver, "closure")) {
    const bound = path.create("bound", receiver.prototype, values);
    (receiver.dependents ??= []).push(bound);
    return bound;
  }
  const real = emitCall(path, request, Impact.EFFECT, Type.FUNCTION);
  const bound = path.create("bound", Function.prototype, values);
  path.setContents(bound, { ...path.contentsOf(bound), real });
  return bound;
};
