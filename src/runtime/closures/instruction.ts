import type { Closure } from "./frames.ts";

/**
 * One use of a template, as data. Neighbouring templates share a dispatcher: a function with a case
 * for each, much like the loop that one would write by hand. A run of their statements is then one
 * call, where closures would take one each, and those from a site that V8 cannot predict.
 */
export class Instruction {
  /** The dispatcher, which reads the rest from `this`. */
  declare readonly run: Closure;
  declare readonly op: number;
  /** Whether the dispatcher gives this one's value, or goes on to the statement that follows. */
  declare isValue: boolean;
  declare following: Instruction | undefined;
  // The inputs. All instructions have these fields, so that V8 sees one shape.
  declare readonly a: unknown;
  declare readonly b: unknown;
  declare readonly c: unknown;
  declare readonly d: unknown;
  declare readonly e: unknown;
  declare readonly f: unknown;
  declare readonly rest: unknown[] | undefined;

  constructor(
    run: Closure,
    op: number,
    isValue: boolean,
    a?: unknown,
    b?: unknown,
    c?: unknown,
    d?: unknown,
    e?: unknown,
    f?: unknown,
    rest?: unknown[],
  ) {
    this.run = run;
    this.op = op;
    this.isValue = isValue;
    this.following = undefined;
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
    this.f = f;
    this.rest = rest;
  }
}
