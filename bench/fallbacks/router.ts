/** A router that walks a path through nested tests, and gives the number of the route. */
import { $, bracket, type Block, type Code } from "staged-js";
import { INPUTS, parsed, type Random, type Workload } from "./workload.ts";
import { times } from "../times.ts";

const WORDS = ["users", "posts", "files", "teams", "repos", "items", "login", "admin", "stats"];
const DEPTH = 3;

interface Segment {
  /** The text with its slash, or `null` for a parameter. */
  readonly prefix: string | null;
  readonly route: number;
  readonly children: Segment[];
}

function endOfSegment(path: string, start: number): number {
  const end = path.indexOf("/", start + 1);
  return end < 0 ? path.length : end;
}

/** `at` is where the segment ends. */
function find({ route, children }: Segment, path: string, at: number): number {
  if (at === path.length) return route;
  for (let index = 0; index < children.length; index++) {
    const child = children[index]!;
    const { prefix } = child;
    let found = -1;
    if (prefix === null) found = find(child, path, endOfSegment(path, at));
    else if (path.startsWith(prefix, at)) found = find(child, path, at + prefix.length);
    if (found >= 0) return found;
  }
  return -1;
}

const stageEnd = ({ route, children }: Segment, path: Code<string>, at: Code<number>) =>
  bracket.block(() => {
    if ($(at) === $(path).length) return route;
    $(children.map((child) => stageSegment(child, path, at)));
  });

function stageSegment(
  segment: Segment,
  path: Code<string>,
  at: Code<number>,
): Block<number | void> {
  const { prefix } = segment;
  if (prefix === null) {
    return bracket.block(() => {
      const end = endOfSegment($(path), $(at));
      $(stageEnd(segment, path, bracket(end)));
    });
  }
  const { length } = prefix;
  return bracket.block(() => {
    if ($(path).startsWith(prefix, $(at))) {
      const end = $(at) + length;
      $(stageEnd(segment, path, bracket(end)));
    }
  });
}

function grow(prefix: string | null, depth: number, random: Random): Segment {
  const first = random(WORDS.length);
  const prefixes = times(2 + random(4), (at) => `/${WORDS[(first + at) % WORDS.length]}`);
  const below = depth ? [...prefixes, ...(random(2) ? [null] : [])] : [];
  return { prefix, route: random(1e4), children: below.map((at) => grow(at, depth - 1, random)) };
}

function pathIn({ children }: Segment, random: Random): string {
  const child = children[random(children.length || 1)];
  return child ? (child.prefix ?? `/${random(1e4)}`) + pathIn(child, random) : "";
}

export const router: Workload<Segment, string> = {
  name: "router",
  sample(_, random) {
    const root = grow("", DEPTH, random);
    return [parsed(root), parsed(times(INPUTS, (at) => (at ? pathIn(root, random) : "/missing")))];
  },
  plain: (root) => (path) => find(root, path, 0),
  staged: (root) =>
    bracket((path: string) => {
      $(stageEnd(root, bracket(path), bracket(0)));
      return -1;
    }),
};
