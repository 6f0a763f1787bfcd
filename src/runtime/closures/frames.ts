/**
 * Environments of the closures back end. A frame is an array: the enclosing frame, then the
 * variables of one scope that cross a hole. Every other variable stays native.
 */
import { BinderField, Storage, type BinderData } from "../format.ts";

export type Frame = unknown[];
export type Closure<T = unknown> = (frame: Frame) => T;

/** What a block gives when it falls off its end. Anything else is a jump or a returned value. */
export const NEXT = /*#__PURE__*/ Symbol.for("staged-js.next");

/** An accessor for a variable that must stay native, to keep its dead zone for instance. */
class Cell {
  declare readonly read: () => unknown;
  declare readonly write: ((value: unknown) => void) | undefined;

  constructor(read: () => unknown, write?: (value: unknown) => void) {
    this.read = read;
    this.write = write;
  }

  get value(): unknown {
    return this.read();
  }

  set value(value: unknown) {
    if (!this.write) {
      // The dead zone's error comes before the constant's.
      this.read();
      throw new TypeError("Assignment to constant variable.");
    }
    this.write(value);
  }
}

export const cell = (read: () => unknown, write?: (value: unknown) => void): { value: unknown } =>
  new Cell(read, write);

/** Finds the frame that lies `distance` frames out. */
export const outward =
  (distance: number): Closure<Frame> =>
  (frame) => {
    for (let step = 0; step < distance; step++) frame = frame[0] as Frame;
    return frame;
  };

export function readElement(distance: number, index: number): Closure {
  const find = outward(distance);
  return (frame) => find(frame)[index];
}

export function readCell(distance: number, index: number): Closure {
  const read = readElement(distance, index);
  return (frame) => (read(frame) as Cell).value;
}

/** A variable as an object and a key. */
export function variablePlace(distance: number, binder: BinderData): [Closure, Closure] {
  const { [BinderField.STORAGE]: storage, [BinderField.INDEX]: index } = binder;
  const read = readElement(distance, index);
  if (storage === Storage.CELL) return [read, () => "value"];
  if (storage === Storage.CONSTANT) return [(frame) => cell(() => read(frame)), () => "value"];
  return [outward(distance), () => index];
}
