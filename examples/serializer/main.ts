import { run, show } from "staged-js";
import { array, boolean, instance, number, object, optional, string } from "./index.ts";
import { schemaless, serializer } from "./index.ts";

class Point {
  x = 0;
  y = 0;
  moveTo(x: number, y: number): this {
    return Object.assign(this, { x, y });
  }
}

interface Path {
  name?: string;
  isClosed: boolean;
  points: Point[];
}

const code = serializer(
  object<Path>({
    name: optional(string),
    isClosed: boolean,
    points: array(instance(Point, { x: number, y: number })),
  }),
);
const path = { name: 'The "L"', isClosed: false, points: [new Point(), new Point().moveTo(3, 4)] };
console.log(show(code));
console.log(run(code)(path));

const { stringify, stats } = schemaless();
const points = Array.from({ length: 10_000 }, (_, index) => new Point().moveTo(index, 0));
console.log(`\nWithout descriptors: ${stringify({ ...path, points })?.length} characters`);
console.log(stats());
