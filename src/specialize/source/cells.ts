/**
 * A cell is a variable that closures share, as an object.
 *
 * While specializing, a cell is mostly a temporary. These are the real ones, which an exit hands
 * to the copies that finish a call.
 */

/** The value of a variable in its dead zone. */
export const UNSET: unique symbol = /*#__PURE__*/ Symbol("unset");

export class Cell {
  /** For code that knows that the dead zone is over. */
  current: unknown;

  constructor(current: unknown) {
    this.current = current;
  }

  get value(): unknown {
    if (this.current === UNSET)
      throw new ReferenceError("Cannot access a variable before its initialization");
    return this.current;
  }

  set value(value: unknown) {
    void this.value;
    this.current = value;
  }
}

export type Accessor = (...operands: unknown[]) => unknown;

/**
 * - `constant`: it cannot change once it is set to anything but `undefined`.
 * - `ambient`: a global, or a setting such as `process.env.MODE`. It is always late.
 */
export type Stability = "constant" | "changing" | "ambient";

export interface Origin {
  readonly owner: object;
  /** Among the owner's accessors. */
  readonly key: number | string;
  /** See `UnitData.settled`. */
  readonly isSettled?: boolean;
  /** See `Outer.CALLED`. */
  readonly isCalled?: boolean;
}

/** A variable or a private name that a marked function closes over, by way of its mark's accessors. */
export class OuterCell {
  readonly name: string;
  readonly stability: Stability;
  readonly read: Accessor;
  readonly write: Accessor | undefined;
  /** All functions that close over a variable of the source share this. */
  readonly identity: object;
  /** For a private name that is no field: how to treat what it gives. */
  declare member?: { readonly isAccessor: boolean; adopt(method: object): void };
  /** Where a link finds it. Those of the specializer's own functions have none. */
  declare origin?: Origin;

  constructor(
    identity: { readonly name: string },
    stability: Stability,
    read: Accessor,
    write?: Accessor,
  ) {
    this.name = identity.name;
    this.identity = identity;
    this.stability = stability;
    this.read = read;
    this.write = write;
  }

  get value(): unknown {
    return this.read();
  }

  set value(value: unknown) {
    this.write!(value);
  }

  /** `object.#name`, as a place that can be read and assigned. */
  of(object: unknown): { value: unknown } {
    const { read, write } = this;
    return {
      get value() {
        return read(object);
      },
      set value(value) {
        write!(object, value);
      },
    };
  }

  /** `object.#name`, as a callee. */
  methodOf(object: unknown): Accessor {
    const method = this.read(object) as Accessor;
    return (...args) => Reflect.apply(method, object, args);
  }
}

export const readPrivate = (name: OuterCell, object: unknown): unknown => name.read(object);

export const hasPrivate = (name: OuterCell, object: unknown): unknown => name.read(object, true);

export const writePrivate = (name: OuterCell, object: unknown, value: unknown): unknown =>
  name.write!(object, value);
