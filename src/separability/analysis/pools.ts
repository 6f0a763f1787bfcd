/** Pools, which are sets that only grow, and a work list that tells their watchers of each member once. */

type Task = () => void;

/** A watcher takes memory as well as time. */
const WATCH_COST = 8;

export class Solver {
  /** How many more times a member may be passed to a watcher. */
  fuel: number;
  private readonly urgent: Task[] = [];
  private readonly patient: Task[] = [];
  private readonly final: Task[] = [];

  constructor(fuel: number) {
    this.fuel = fuel;
  }

  get isExhausted(): boolean {
    return this.fuel < 0;
  }

  soon(task: Task): void {
    this.urgent.push(task);
  }

  /** Runs the task once all that is known has been passed on. */
  later(task: Task): void {
    this.patient.push(task);
  }

  /** Runs the task once there is no other kind left, so that it can act on what is missing. */
  last(task: Task): void {
    this.final.push(task);
  }

  /** Runs tasks until there are none, or the fuel is spent. */
  solve(): void {
    const queues = [this.urgent, this.patient, this.final];
    for (let queue; (queue = queues.find(({ length }) => length));) {
      for (const task of queue.splice(0)) {
        if (this.isExhausted) return;
        task();
      }
    }
  }
}

export class Pool<T> {
  readonly members: T[] = [];
  private readonly solver: Solver;
  private index: Set<T> | undefined;
  private readonly watchers: ((member: T) => void)[] = [];
  /** How many of the members the watchers have seen. */
  private announced = 0;
  /** Many calls in a row often pass one variable. */
  private lastIncluded: Pool<T> | undefined;

  constructor(solver: Solver) {
    this.solver = solver;
  }

  has(member: T): boolean {
    return this.index ? this.index.has(member) : this.members.includes(member);
  }

  add(member: T): void {
    if (this.has(member)) return;
    const size = this.members.push(member);
    // Most pools stay tiny, and a search costs them less than a hash table would.
    if (size === 12) this.index = new Set(this.members);
    else this.index?.add(member);
    if (size === this.announced + 1) this.solver.soon(() => this.announce());
  }

  /** Calls back for every member, present and future. */
  watch(watcher: (member: T) => void): void {
    this.watchers.push(watcher);
    this.solver.fuel -= WATCH_COST + this.announced;
    for (let index = 0; index < this.announced; index++) watcher(this.members[index]!);
  }

  include(other: Pool<T>): this {
    if (other === this || other === this.lastIncluded) return this;
    this.lastIncluded = other;
    other.watch((member) => this.add(member));
    return this;
  }

  private announce(): void {
    const { members, watchers } = this;
    while (this.announced < members.length && !this.solver.isExhausted) {
      const member = members[this.announced]!;
      // A watcher that is added meanwhile is reached by this same loop.
      for (const watcher of watchers) watcher(member);
      this.solver.fuel -= watchers.length;
      this.announced++;
    }
  }
}
