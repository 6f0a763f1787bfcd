/** What the package's own functions do, and the helpers that its macros expand to. */
import { apply } from "./calls.ts";
import { siteAt, underBinder } from "./contours.ts";
import { makeError } from "./globals.ts";
import { peek, write } from "./heap.ts";
import {
  ANY,
  CODE,
  type Context,
  type Model,
  type Site,
  type Value,
  type Values,
} from "./model.ts";
import { allocate, argument, arrayOf, builtin, poolOf, union, unknown } from "./values.ts";

function callUnderBinder(
  site: Site,
  reason: string,
  callees: Values,
  args: (at: Context) => Values[],
): void {
  const { node } = site;
  const reasonNode = [node, ...("arguments" in node ? node.arguments : [])].find(({ loc }) => loc);
  underBinder(site, { node, reason, reasonNode: reasonNode ?? node }, (at) =>
    apply(siteAt(at, node), callees, args(at)),
  );
}

/** A function that gives code, and calls its argument number `index` under a binder. */
const binds =
  (reason: string, index: number, variables: (at: Context) => Value): Model =>
  (site, call) => {
    const callees = argument(site, call, index);
    callUnderBinder(site, reason, callees, (at) => [poolOf(at, variables(at))]);
    call.result.add(CODE);
  };

const listOfCode = (at: Context): Value => arrayOf(at, at.contour.world.code);

const runs: Model = (site, { result }) => {
  const { world, isInside } = site.contour;
  if (isInside) world.effects.push({ kind: "run", site, values: world.code });
  result.add(unknown());
};

const makesCode: Model = (_site, { result }) => result.add(CODE);

const givesData: Model = (site, { result }) =>
  result.add(unknown({ isFresh: true, isInside: site.contour.isInside }));

const recursive: Model = (site, call) => {
  const keys = poolOf(site);
  const self = builtin((caller, selfCall) => {
    // Each key is older than the callback that it is given to.
    if (caller.contour.isInside === site.contour.isInside)
      keys.include(argument(site, selfCall, 0));
    selfCall.result.add(CODE);
  });
  const args = [keys, poolOf(site, self)];
  const callees = union(site, [
    argument(site, call, 0),
    peek(site, argument(site, call, 1), "name"),
  ]);
  callUnderBinder(site, "`recursive` binds functions here", callees, () => args);
  call.result.add(self);
};

/** `bind` adds its argument to a list that is as old as the call of the body. */
const letScope: Model = (site, call) => {
  callUnderBinder(site, "`letScope` binds variables here", argument(site, call, 0), (at) => {
    const bound = poolOf(at, allocate(at, "array"));
    const bind = builtin((caller, bindCall) => {
      write(caller, bound, ANY, argument(caller, bindCall, 0));
      bindCall.result.add(CODE);
    }, at.contour.world.code);
    return [poolOf(at, bind)];
  });
  call.result.add(CODE);
};

const FUNCTIONS: Record<string, Model> = {
  run: runs,
  jit: (_site, { result }) => result.add(builtin(runs)),
  show: () => {},
  sizeOf: () => {},
  analyze: givesData,
  check: givesData,
  StagingError: (site, call) => makeError(site, call),
  recursive,
  letScope,
  letIn: binds("`letIn` binds a variable here", 1, () => CODE),
  lambda: binds("`lambda` binds parameters here", 1, listOfCode),
  openFragment: binds("an open fragment names its variables here", 2, listOfCode),
  declareFor: binds("spliced declarations bind variables here", 2, listOfCode),
  declarations(site, call) {
    apply(site, argument(site, call, 0), [poolOf(site, builtin(makesCode))]);
    call.result.add(CODE);
  },
  supply(site, call) {
    apply(site, argument(site, call, 3), []);
    call.result.add(CODE);
  },
};

/** The functions that are not listed, such as `hoist` and `unsafeParse`, only put code together. */
export const packageFunction = (name: string): Model =>
  Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name]! : makesCode;
