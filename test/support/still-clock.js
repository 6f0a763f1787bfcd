// A function that waits to learn counts time as well as calls. With this imported it counts calls
// alone, so that a busy machine does not change when it learns, and from which calls.
let now = Date.now();
Date.now = () => now;

export const advanceClock = (milliseconds) => (now += milliseconds);
