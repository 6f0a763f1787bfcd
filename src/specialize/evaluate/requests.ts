/** What an instruction may ask of the interpreter, in place of giving a value. */
import type { Node } from "../../tree/nodes.ts";
import type { Datum } from "../state/lessons.ts";
import type { Late, Value } from "../state/values.ts";

export abstract class Request {}

/** The instruction's result is that of this call. */
export class Call extends Request {
  readonly callee: Value;
  readonly receiver: Value;
  readonly args: readonly Value[];
  /** Only a `new` has one. */
  readonly newTarget: Value;

  constructor(callee: Value, receiver: Value, args: readonly Value[], newTarget?: Value) {
    super();
    this.callee = callee;
    this.receiver = receiver;
    this.args = args;
    this.newTarget = newTarget;
  }
}

/** The instruction is a read of an early object that runs a getter. Its result may be predictable. */
export class GetterRead extends Request {
  readonly call: Call;
  readonly datum: Datum;
  readonly read: () => Node;
  readonly name: unknown;

  constructor(call: Call, datum: Datum, read: () => Node, name: unknown) {
    super();
    this.call = call;
    this.datum = datum;
    this.read = read;
    this.name = name;
  }
}

/** The instruction is to be done again, once for each of the value's choices. */
export class Split extends Request {
  readonly late: Late;

  constructor(late: Late) {
    super();
    this.late = late;
  }
}

/** The instruction throws this. */
export class Throw extends Request {
  readonly error: Value;

  constructor(error: Value) {
    super();
    this.error = error;
  }
}

/** What a rule gives when it cannot help. */
export const DECLINED: unique symbol = /*#__PURE__*/ Symbol("declined");
