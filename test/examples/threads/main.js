import { startThreads } from "../../../examples/fused-streams/threads.ts";

function shared(items) {
  const array = new Int32Array(new SharedArrayBuffer(4 * items.length));
  return (array.set(items), array);
}

const columnsOf = (items) => ({ input: shared(items), output: shared(items) });
const digits = (length) => Array.from({ length }, (_, at) => at % 10);
const outcomes = { scans: {}, failures: [], refusals: [] };

for (const count of [1, 2, 3]) {
  const threads = await startThreads(new URL("digits.js", import.meta.url), count);
  const attempt = (columns) => threads.scan(columns).then(([result]) => result, String);
  outcomes.scans[count] = await Promise.all(
    [0, 5, 1001].map(async (length) => {
      const columns = columnsOf(digits(length));
      return [length, ...(await threads.scan(columns)), [...columns.output]];
    }),
  );
  if (count === 2) {
    for (const items of [digits(50).with(30, 99), [100], [0]])
      outcomes.failures.push(await attempt(columnsOf(items)));
    for (const output of [new Int32Array(1), shared([0, 0])])
      outcomes.refusals.push(await attempt({ input: shared([0]), output }));
  }
  await threads.close();
}
console.log(JSON.stringify(outcomes));
