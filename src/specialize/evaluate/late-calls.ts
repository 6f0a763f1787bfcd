/** Writes a call that stays. */
import { node, type Node } from "../../tree/nodes.ts";
import { standardPath } from "../built-ins/standard.ts";
import { arrayOf, call, callGlobal, construct, Impact, member } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { Temporary, type Late } from "../state/values.ts";
import { lift } from "./allocate.ts";
import { derived, emit } from "./emit.ts";
import type { Call } from "./requests.ts";

/** Whether `receiver.name` is sure to be the callee, whose path is `owner.name`. */
function isOwnMethod(path: Path, { receiver }: Call, owner: string): boolean {
  if (receiver instanceof Temporary)
    return (
      receiver.kind !== "object" &&
      !path.contentsOf(receiver).real &&
      standardPath(receiver.prototype) === owner
    );
  if (owner === "String.prototype") return path.is(receiver, Type.STRING);
  return owner === "Number.prototype"
    ? path.is(receiver, Type.NUMBER)
    : standardPath(receiver) === owner;
}

export function codeOfCall(path: Path, request: Call): Node {
  const { callee, receiver, newTarget } = request;
  const standard = standardPath(callee);
  const dot = standard ? standard.lastIndexOf(".") : -1;
  const isMethod = dot > 0 && isOwnMethod(path, request, standard!.slice(0, dot));
  const code = lift(path, callee);
  const self = lift(path, receiver);
  const args = request.args.map((arg) => lift(path, arg));
  if (newTarget === callee && newTarget !== undefined) return construct(code, ...args);
  if (newTarget !== undefined)
    return callGlobal("Reflect.construct", code, arrayOf(args), lift(path, newTarget));
  if (isMethod) return call(member(self, standard!.slice(dot + 1)), args);
  if (receiver === undefined) return node("call", 0, [code, ...args]);
  return standard
    ? call(member(code, "call"), [self, ...args])
    : callGlobal("Reflect.apply", code, self, arrayOf(args));
}

export function emitCall(
  path: Path,
  request: Call,
  impact: Impact = Impact.EFFECT,
  types?: number,
): Late {
  const usual = request.newTarget === undefined ? Type.ANY : Type.OBJECT;
  const late = emit(path, codeOfCall(path, request), impact, types ?? usual, "result");
  return derived(path, late, request.callee, request.receiver, ...request.args);
}
