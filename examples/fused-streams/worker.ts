/** The tasks of a thread that `startThreads` has started. */
import { workerData } from "piscina";
import type { ChunkedScan } from "./chunked.ts";

const scan: ChunkedScan<unknown, unknown, unknown> = (await import(workerData)).default;

export const { total } = scan;

export const finish = ([chunk, before]: [unknown, unknown]): unknown => scan.finish(chunk, before);

// Piscina asks for a default task when a thread starts.
export default total;
