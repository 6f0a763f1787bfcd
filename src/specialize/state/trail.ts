/**
 * All the state of a path is in slots, and each change of one is kept on a tree of versions. So a
 * late test copies nothing: the specializer goes back along the tree, and tries the other arm.
 */

export interface Born {
  readonly birth: number;
}

export class Slot<T = unknown, Owner extends Born = Born> {
  value: T;
  readonly owner: Owner;
  /** Which of its owner's slots it is. */
  readonly key: unknown;

  constructor(value: T, owner: Owner, key?: unknown) {
    this.value = value;
    this.owner = owner;
    this.key = key;
  }
}

export interface Version {
  readonly parent: Version | undefined;
  readonly depth: number;
  readonly slot: Slot;
  readonly before: unknown;
  readonly after: unknown;
}

export class Trail {
  /** Counts births. */
  time = 0;
  #version = { parent: undefined, depth: 0 } as Version;
  /** No version that anyone holds knows of a slot born since then, so its changes need no record. */
  #horizon = 0;

  set<T>(slot: Slot<T>, value: T): void {
    if (slot.owner.birth < this.#horizon) {
      const parent = this.#version;
      this.#version = { parent, depth: parent.depth + 1, slot, before: slot.value, after: value };
    }
    slot.value = value;
  }

  save(): Version {
    this.#horizon = this.time;
    return this.#version;
  }

  moveTo(target: Version): void {
    const ahead: Version[] = [];
    for (let from = this.#version, to = target; from !== to;) {
      if (from.depth >= to.depth) {
        from.slot.value = from.before;
        from = from.parent!;
      } else {
        ahead.push(to);
        to = to.parent!;
      }
    }
    for (let at = ahead.length - 1; at >= 0; at--) ahead[at]!.slot.value = ahead[at]!.after;
    this.#version = target;
  }

  /** The slots born before `time` that were set on the way from `base` to any of `versions`. */
  changes(base: Version, time: number, versions = [this.#version]): Set<Slot> {
    const slots = new Set<Slot>();
    const seen = versions.length > 1 ? new Set<Version>() : undefined;
    for (const version of versions) {
      for (let at = version; at !== base && !seen?.has(at); at = at.parent!) {
        seen?.add(at);
        if (at.slot.owner.birth < time) slots.add(at.slot);
      }
    }
    return slots;
  }
}
