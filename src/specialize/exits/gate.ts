/**
 * Sends calls straight to the original while exits are common, since an exit costs more than it saves.
 *
 * A specialized function begins with `if (++gate.calls < 0) return …`. So the gate closes for some
 * calls by setting the count below zero, and then tries again, each time after longer.
 */

/** So many exits are one sample. */
const EXITS = 32;
const FIRST_PAUSE = 256;
const LONGEST_PAUSE = 8192;

export class Gate {
  calls = 0;
  #exits = 0;
  #pause = FIRST_PAUSE;

  noteExit(): void {
    if (++this.#exits < EXITS) return;
    const areCommon = this.calls < 1.5 * EXITS;
    this.calls = areCommon ? -this.#pause : 0;
    this.#pause = areCommon ? Math.min(2 * this.#pause, LONGEST_PAUSE) : FIRST_PAUSE;
    this.#exits = 0;
  }
}
