import bytecode from "../samples/bytecode.ts?raw";
import filter from "../samples/filter.ts?raw";
import interpreter from "../samples/interpreter.ts?raw";
import library from "../samples/library.ts?raw";
import power from "../samples/power.ts?raw";
import validator from "../samples/validator.ts?raw";
import zod from "../samples/zod.ts?raw";

export interface Sample {
  /** What an address calls it. */
  readonly name: string;
  readonly title: string;
  readonly source: string;
}

export const SAMPLES: readonly Sample[] = [
  { name: "power", title: "Power", source: power },
  { name: "validator", title: "A validator, without injection", source: validator },
  { name: "filter", title: "An unrolled filter", source: filter },
  { name: "interpreter", title: "An interpreter becomes a compiler", source: interpreter },
  { name: "bytecode", title: "Bytecode becomes loops", source: bytecode },
  { name: "library", title: "json-logic-js, unmodified", source: library },
  { name: "zod", title: "zod, unmodified", source: zod },
];

export const sampleNamed = (name: string): Sample | undefined =>
  SAMPLES.find((sample) => sample.name === name);

/** What a visitor sees first. */
export const OPENING = sampleNamed("interpreter")!;

export const sampleWith = (source: string): Sample | undefined =>
  SAMPLES.find((sample) => sample.source === source);
