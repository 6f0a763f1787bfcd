/** Sets that only grow, and a work list that tells their watchers of each member once. */

type Task = () => void;

export class Solver {
  private urgent: Task[] = [];
  private patient: Task[] = [];

  soon(task: Task): void {
    this.urgent.push(task);
  }

  /** Runs the task once all that is known has been passed on. */
  later(task: Task): void {
    this.patient.push(task);
  }

  solve(): void {
    while (this.urgent.length || this.patient.length) {
      const tasks = (this.urgent.length ? this.urgent : this.patient).splice(0);
      for (const task of tasks) task();
    }
  }
}

export class Cell<T> {
  readonly members: T[] = [];
  private readonly solver: Solver;
  private index: Set<T> | undefined;
  private readonly watchers: ((member: T) => void)[] = [];
  /** How many of the members the watchers have seen. */
  private announced = 0;

  constructor(solver: Solver) {
    this.solver = solver;
  }

  add(member: T): void {
    const { members } = this;
    // Most cells stay tiny, and a search costs them less than a hash table would.
    if (members.length === 8) this.index ??= new Set(members);
    if (this.index ? this.index.has(member) : members.includes(member)) return;
    this.index?.add(member);
    if (members.push(member) === this.announced + 1) this.solver.soon(() => this.announce());
  }

  /** Calls back for every member, present and future. */
  watch(watcher: (member: T) => void): void {
    this.watchers.push(watcher);
    for (let index = 0; index < this.announced; index++) watcher(this.members[index]!);
  }

  include(other: Cell<T>): this {
    if (other !== this) other.watch((member) => this.add(member));
    return this;
  }

  private announce(): void {
    const { members, watchers } = this;
    while (this.announced < members.length) {
      const member = members[this.announced]!;
      // A watcher that is added meanwhile is reached by this same loop.
      for (const watcher of watchers) watcher(member);
      this.announced++;
    }
  }
}

/** The entry for `key`, which is made if it is missing. */
export function entry<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
