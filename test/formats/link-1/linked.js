import { tableOf as __stagedLink_tableOf, toGenerator as __stagedLink_toGenerator, cellOf as __stagedLink_cellOf, readPrivate as __stagedLink_readPrivate, usually as __stagedLink_usually, isObject as __stagedLink_isObject, hasPlainDone as __stagedLink_hasPlainDone, readerOf as __stagedLink_readerOf, variableOf as __stagedLink_variableOf, propertyOf as __stagedLink_propertyOf, nameOfMark as __stagedLink_nameOfMark, isPermanentData as __stagedLink_isPermanentData, accessorOf as __stagedLink_accessorOf, hasPrivateOf as __stagedLink_hasPrivateOf, isOfFamily as __stagedLink_isOfFamily, entryOf as __stagedLink_entryOf, boundPartOf as __stagedLink_boundPartOf, descriptionOf as __stagedLink_descriptionOf, privateOf as __stagedLink_privateOf, isSameStep as __stagedLink_isSameStep, Cell as __stagedLink_Cell, isIndexed as __stagedLink_isIndexed, charactersIfEarly as __stagedLink_charactersIfEarly, isLength as __stagedLink_isLength, Gate as __stagedLink_Gate } from "staged-js/link";
const __stagedShared0 = /*#__PURE__*/(() => {
  return () => {
    const $pool = [function () {
      return this !== void 0;
    }(), function (pc, outer, r0, r1, r2, r3, scratch, handler) {
      outer = __stagedLink_tableOf(outer);
      for (;;) switch (pc) {
        case 0:
          r2 = outer[0]();
          r3 = r2["apply"];
        case 1:
          return Reflect.apply(r3, r2, [r0, r1]);
      }
    }, v0 => v0, function (pc, outer, r0, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, scratch, handler) {
      "use strict";

      outer = __stagedLink_tableOf(outer);
      for (;;) try {
        switch (pc) {
          case 0:
            r6 = Reflect.apply(r4, r0, []);
          case 1:
            r5 = (0, $pool[97])(r6);
          case 2:
            r4 = r5["closable"];
          case 22:
            handler = 17;
            handler = -1;
            r7 = (0, $pool[98])(r5);
          case 3:
            if (!r7) {
              pc = 18;
              continue;
            }
            r7 = (0, $pool[99])(r5);
            handler = 17;
            r6 = r7;
            handler = 5;
            r9 = r6["name"];
          case 4:
            handler = 5;
            if (!r9) {
              pc = 19;
              continue;
            }
            r8 = outer[8]();
            r10 = r8["get"];
          case 6:
            handler = 5;
            r6 = r6["name"];
          case 7:
            handler = 5;
            r6 = Reflect.apply(r10, r8, [r6]);
          case 8:
            handler = 5;
            r6 = (0, r6)(r3.value);
          case 9:
            handler = 5;
            r6 = r6;
            pc = 20;
            continue;
          case 19:
            r7 = r3.value;
            r6 = r6["add"];
          case 11:
            handler = 5;
            r6 = r7 + r6;
          case 12:
            handler = 5;
            r6 = r6;
          case 20:
            r3.value = r6;
          case 13:
            handler = 5;
            (0, r2)($pool[100](r1, r3));
          case 10:
            handler = 17;
            pc = 21;
            continue;
          case 5:
            handler = 17;
            r6 = r6;
            r9 = r1.value;
            r9["push"](r6["message"]);
          case 21:
            pc = 22;
            continue;
          case 17:
            handler = -1;
            r6 = r6;
            (0, $pool[101])(r5);
            throw r6;
          case 18:
            r6 = `${r3.value}`;
          case 15:
            r5 = r0[outer[3]()];
          case 14:
            r4 = `${r5}`;
            r7 = `${r1.value}`;
          case 16:
            return "" + r6 + " " + r4 + " [" + r7 + "]";
        }
      } catch (error) {
        if (!(handler >= 0)) throw error;
        r6 = error;
        pc = handler;
      }
    }, (v0, v1) => new v0(v1), () => [], (v0, v1) => v0.current = v1, function (pc, outer, r0, r1, r2, r3, scratch, handler) {
      "use strict";

      for (;;) switch (pc) {
        case 0:
          r1 = r1["prototype"];
          return __stagedLink_toGenerator(r1, {
            rest: $pool[74](__stagedLink_cellOf(outer, 1), r0)
          });
        case 4:
          r1 = r2[2];
          r3 = (0, $pool[102])(r2);
          if (!(0, $pool[103])(r2)) {
            pc = 1;
            continue;
          }
          return [{
            "value": r3,
            "done": true
          }, void 0];
        case 1:
          r0 = (0, $pool[104])((0, __stagedLink_readPrivate)(__stagedLink_cellOf(outer, 1), r0));
        case 2:
          r1 = ["next", void 0, r1];
        case 7:
          r2 = (0, $pool[105])(r0, r1);
        case 3:
          if (!r2) {
            pc = 6;
            continue;
          }
          return [r2, $pool[79](r0)];
        case 5:
          r1 = r1;
          pc = 7;
          continue;
        case 6:
          r1[2];
          r0 = (0, $pool[102])(r1);
          if (!(0, $pool[103])(r1)) {
            pc = 8;
            continue;
          }
          return [{
            "value": r0,
            "done": true
          }, void 0];
        case 8:
          return [{
            "value": void 0,
            "done": true
          }, void 0];
      }
    }, function (pc, outer, r0, r1, r2, scratch, handler) {
      "use strict";

      for (;;) switch (pc) {
        case 0:
          return (0, r1)(r0, r0[r2]);
      }
    }, v0 => ({
      rest: v0
    }), (v0, v1, v2) => v0(v1, v2), (v0, v1) => v0.rest = v1, function (pc, outer, r0, r1, r2, r3, r4, scratch, handler) {
      "use strict";

      outer = __stagedLink_tableOf(outer);
      for (;;) switch (pc) {
        case 0:
          r3 = r1["next"];
          r2 = outer[5]();
          if (!(0, outer[11]())(r0)) {
            pc = 1;
            continue;
          }
          r4 = void 0;
          pc = 2;
          continue;
        case 1:
          r4 = r1;
        case 2:
          return (0, r2)(void 0, r1, r3, r4);
      }
    }, (() => {
      "use strict";

      return (array, iterator, next, closable) => ({
        array,
        index: 0,
        iterator,
        next,
        result: undefined,
        closable,
        isDone: false
      });
    })(), (() => {
      "use strict";

      return method => method === Array.prototype.values || method === Set.prototype.values || method === Map.prototype.entries || method === String.prototype[Symbol.iterator];
    })(), {
      5: () => $pool[13],
      11: () => $pool[14]
    }, (v0, v1, v2, v3, v4, v5, v6) => ({
      array: v0,
      index: v1,
      iterator: v2,
      next: v3,
      result: v4,
      closable: v5,
      isDone: v6
    }), function (pc, outer, r0, r1, r2, r3, r4, r5, scratch, handler) {
      "use strict";

      outer = __stagedLink_tableOf(outer);
      for (;;) switch (pc) {
        case 0:
          r3 = r1;
          r1 = outer[4]();
          if ((0, r1)((0, outer[5]())(r3))) {
            pc = 1;
            continue;
          }
          throw new TypeError("The iterator's result is not an object");
        case 1:
          r0["result"] = r3;
          return !r3["done"];
      }
    }, {
      4: () => __stagedLink_usually,
      5: () => __stagedLink_isObject
    }, function (pc, outer, r0, r1, r2, scratch, handler) {
      "use strict";

      for (;;) switch (pc) {
        case 0:
          r0 = r2;
          r1["rest"] = r0[1];
          return r0[0];
      }
    }, function (pc, outer, r0, r1, r2, scratch, handler) {
      "use strict";

      for (;;) switch (pc) {
        case 0:
          r1 = (0, r0)(Reflect.apply(r2, r1, []));
          return {
            "iterator": r1,
            "next": r1["next"],
            "last": "next"
          };
      }
    }, (v0, v1, v2) => ({
      iterator: v0,
      next: v1,
      last: v2
    }), (v0, v1, v2) => [v0, v1, v2], function (pc, outer, r0, r1, r2, r3, r4, r5, r6, r7, scratch, handler) {
      "use strict";

      outer = __stagedLink_tableOf(outer);
      for (;;) switch (pc) {
        case 0:
          r3 = (0, r4)(r3);
          r1["last"] = r2;
          if (!r0[2]) {
            pc = 1;
            continue;
          }
          if (!(0, outer[10]())(r3)) {
            pc = 2;
            continue;
          }
        case 1:
          if (r3["done"]) {
            pc = 3;
            continue;
          }
        case 2:
          return r3;
        case 3:
          r0[1] = r3["value"];
          if (!(r1["last"] === "return")) {
            pc = 4;
            continue;
          }
          r5 = "return";
          pc = 5;
          continue;
        case 4:
          r5 = "next";
        case 5:
          r0[0] = r5;
          return void 0;
      }
    }, {
      10: () => __stagedLink_hasPlainDone
    }, (v0, v1) => v0(v1), __stagedLink_readerOf, 0, __stagedLink_variableOf, __stagedLink_propertyOf, "apply", __stagedLink_nameOfMark, void 0, "staged:0z75tsq5ae.3/32", "steps", "staged:0z75tsq5ae.1/2", __stagedLink_isPermanentData, "prototype", true, Object.hasOwn, Symbol, "iterator", Object.getPrototypeOf(Object.getPrototypeOf([].keys())), Symbol.iterator, Reflect, Object.getPrototypeOf(function* () {})["prototype"], "next", __stagedLink_accessorOf, 1, __stagedLink_hasPrivateOf, Object.getPrototypeOf([].keys()), 8, __stagedLink_isOfFamily, Map, __stagedLink_entryOf, "double", __stagedLink_boundPartOf, "length", 3, null, 2, "staged:03o29tdxuy./32", __stagedLink_descriptionOf, "unit", __stagedLink_privateOf, (v0, v1) => ({
      done: v0,
      value: v1
    }), "0", "1", __stagedLink_cellOf, false, __stagedLink_isSameStep, Object.getPrototypeOf([].keys())["next"], __stagedLink_Cell, __stagedLink_toGenerator, (r1, r4) => signal => $pool[7](4, {
      1: r1.read,
      "1=": r1.write
    }, r4, 0, signal), (() => {
      "use strict";

      return function openWith(items, method) {
        if ((0, __stagedLink_usually)((0, __stagedLink_isIndexed)(items)) && (0, __stagedLink_usually)(method === Array.prototype.values)) return (0, $pool[13])(items);
        const characters = (0, __stagedLink_charactersIfEarly)(items);
        if (characters) return (0, $pool[13])(characters);
        if (typeof method !== "function") throw new TypeError(`${typeof items} is not iterable`);
        const iterator = Reflect.apply(method, items, []);
        if (!(0, __stagedLink_usually)((0, __stagedLink_isObject)(iterator))) throw new TypeError("The iterator is not an object");
        const next = iterator.next;
        return (0, $pool[13])(undefined, iterator, next, (0, $pool[14])(method) ? undefined : iterator);
      };
    })(), Object.getPrototypeOf(Object.getPrototypeOf([].keys()))[Symbol.iterator], Object.getPrototypeOf(function* () {})["prototype"]["next"], (() => {
      "use strict";

      return function requireObject(value) {
        if (!(0, __stagedLink_usually)((0, __stagedLink_isObject)(value))) throw new TypeError("`yield*` needs an object here");
        return value;
      };
    })(), r14 => signal => $pool[7](5, {}, r14, signal), 4, 5, 6, 7, Map.prototype.get, 9, 10, 11, 12, 13, 14, function* (pc, outer, r0, r1, r2, scratch, handler) {
      outer = __stagedLink_tableOf(outer);
      for (;;) switch (pc) {
        case 0:
          r0 = (0, outer[0]())(r0, r1);
        case 1:
          return yield r0;
      }
    }, function* (pc, outer, r0, r1, r2, r3, scratch, handler) {
      for (;;) switch (pc) {
        case 0:
          r1 = yield r1;
        case 1:
          return Reflect.apply(r3, r2, [r1, r0]);
      }
    }, "staged:1oh5ykovw8./36", 15, 16, "kg", (() => {
      "use strict";

      return items => (0, $pool[75])(items, items[Symbol.iterator]);
    })(), (() => {
      "use strict";

      return function advance(cursor) {
        if (cursor.array) return cursor.index < (0, $pool[106])(cursor.array);
        const result = Reflect.apply(cursor.next, cursor.iterator, []);
        if (!(0, __stagedLink_usually)((0, __stagedLink_isObject)(result))) throw new TypeError("The iterator's result is not an object");
        cursor.result = result;
        return !result.done;
      };
    })(), (() => {
      "use strict";

      return function current(cursor) {
        if (cursor.array) return cursor.array[cursor.index++];
        const result = cursor.result;
        cursor.result = undefined;
        return result.value;
      };
    })(), (() => {
      "use strict";

      return ($cell0, $cell1) => () => $cell0.value.push($cell1.value);
    })(), (() => {
      "use strict";

      return function abandon(cursor) {
        try {
          (0, $pool[107])(cursor);
        } catch {
          return;
        }
      };
    })(), (() => {
      "use strict";

      return function receive(signal) {
        if (signal[0] === "throw") throw signal[1];
        return signal[1];
      };
    })(), (() => {
      "use strict";

      return signal => signal[0] === "return";
    })(), (() => {
      "use strict";

      return function delegateTo(items) {
        const iterator = (0, $pool[78])(items[Symbol.iterator]());
        return {
          iterator,
          next: iterator.next,
          last: "next"
        };
      };
    })(), (() => {
      "use strict";

      return function forward(delegate, signal) {
        const {
          iterator,
          next
        } = delegate;
        const method = signal[0];
        if (method === "failed") throw signal[1];
        if (method !== "ended") {
          const step = method === "next" ? next : iterator[method];
          if (method !== "next" && (step === undefined || step === null)) return (0, $pool[108])(delegate, method);
          const result = (0, $pool[78])(Reflect.apply(step, iterator, [signal[1]]));
          delegate.last = method;
          if (signal[2] && !(0, __stagedLink_hasPlainDone)(result) || !result.done) return result;
          signal[1] = result.value;
        }
        signal[0] = delegate.last === "return" ? "return" : "next";
        return undefined;
      };
    })(), (() => {
      "use strict";

      return function lengthOf(items) {
        const {
          length
        } = items;
        if ((0, __stagedLink_usually)((0, __stagedLink_isLength)(length))) return length;
        return Math.min(Math.max(Math.trunc(+length) || 0, 0), Number.MAX_SAFE_INTEGER);
      };
    })(), (() => {
      "use strict";

      return function close({
        closable,
        isDone
      }) {
        const method = closable && !isDone ? closable.return : undefined;
        if (method === undefined || method === null) return;
        if (!(0, __stagedLink_isObject)(Reflect.apply(method, closable, []))) throw new TypeError("The iterator's result is not an object");
      };
    })(), (() => {
      "use strict";

      return function endWithout({
        iterator
      }, method) {
        if (method === "return") return;
        const close = iterator.return;
        if (close !== undefined && close !== null) (0, $pool[78])(Reflect.apply(close, iterator, []));
        throw new TypeError("The iterator has no `throw` method");
      };
    })()];
    return $pool;
  };
})();
const __stagedLinker1 = /*#__PURE__*/(() => {
  return ($linkable => ($original, $roots) => {
    const $gate = new __stagedLink_Gate($original, $roots, $linkable);
    return $gate.disguise((...args) => (--$gate.left < 0 && $gate.review(), $gate.target(...args)));
  })([1, function () {
    return this !== void 0;
  }(), "test/formats/linked.js:40:5", __stagedShared0, "[[209,0,109,2,224,0,109,0,232,8,121,2,250,12,129,133,232,8,137,2,250,16,129,141,290,16,149,153,314,161,165,153,314,169,173,153,314,177,121,153,314,181,185,153,377,16,193,2,394,8,20,153,314,201,185,153,225,12,205,0,418,24,213,153,432,24,221,2,450,28,229,233,449,28,109,2,450,28,193,237,450,28,241,241,250,32,1,245,225,12,233,3,498,36,129,253,232,16,149,0,512,8,20,1,232,44,265,0,232,44,269,0],[[520,277,48],[520,277,52],[520,153,129],[544,16,193]],[4,8,12,16,40,181,20,44,281,285,56,48,24,28,289,60,52,64,36]]", "[[1,0,[9,109,0,2,6]],[1,0,[9,193,129,2,6,8,3]],[1,0,[32,289,237],[40],[48,7,11],[32,289,2],[25,109,12,8,7,6,19,3]],[1,4,[25,193,12,8,7,6,19,0,0,3],[57,109,16,8,16]],[1,4,[25,241,12,8,7,6,19,0,3],[72,237],[80,293,40,23],[80,297,68,8],[88,23,31],[65,109,129,27,301,173]],[1,10],[1,9,[97,109,61,305,27]],[1,4,[72,129],[80,293,40,23],[128,129,109,27,309,129,27,277],[25,233,12,8,7,6,19,27,31,0,3],[137,109,73,31,3],[153,109,129,0,23,3],[57,193,16,8,277]],[1,10,[57,241,129,3,277],[161,109,129,313,44,3]],[1,10,[168,10,285,185],[176,185,129,277],[57,233,129,35,39,3],[185,109,97,39,35,185,3,313]],[2,14],[1,4,[72,237],[80,293,40,23],[168,10,285,185],[200,317,31],[88,23,35],[128,129,109,27,309,129,27,277],[25,321,12,8,7,6,19,27,43,48,0,0,3],[26,325,12,8,7,6,19,27,43,3]],[2,12],[1,10,[25,329,12,8,7,6,19,27,43,48,0,24,0,3],[26,325,12,8,7,6,19,27,43,3]],[2,12],[1,10,[25,333,12,8,7,6,19,27,43,3,0,24,0,337],[26,325,12,8,7,6,19,27,43,3]],[2,12],[1,10,[25,205,12,8,7,6,19,27,43,3],[26,325,12,8,7,6,19,27,43,3]],[2,12],[2,10,[25,341,12,8,7,6,19,27,43,3],[26,325,12,8,7,6,19,27,43,3]],[2,1,[48,7,10],[72,237],[80,293,40,15],[168,6,285,185],[200,317,23],[88,15,27],[128,129,109,19,309,129,19,277],[25,345,12,8,7,2,14,19,35],[26,325,12,8,7,2,14,19,35,3]],[1,2,[72,129],[80,293,40,15],[128,129,109,19,309,129,19,277],[25,233,12,8,7,2,14,19,23,0,3],[137,109,73,23,3],[153,109,129,0,15,3],[168,6,285,185],[176,185,129,277],[57,233,129,27,31,3],[185,109,97,31,27,185,3,313]],[2,12],[1,2,[72,237],[80,293,40,15],[168,6,285,185],[200,317,23],[88,15,27],[128,129,109,19,309,129,19,277],[25,321,12,8,7,2,14,19,35,52,0,0,3],[26,325,12,8,7,2,14,19,35,3]],[2,10],[1,8,[25,349,12,8,7,2,14,19,35,3,18],[26,325,12,8,7,2,14,19,35,3]],[2,10],[2,8,[25,353,12,8,7,2,14,19,35,3],[26,325,12,8,7,2,14,19,35,3]],[2,8,[25,357,12,8,7,2,14,19,35],[26,325,12,8,7,2,14,19,35,3]],[2,8,[25,345,12,8,7,2,14,19,35],[26,325,12,8,7,2,14,19,35,3]],[1,2,[72,129],[80,293,40,15],[128,129,109,19,309,129,19,277],[25,233,12,8,7,2,14,19,23,0,3],[137,109,73,23,3],[153,109,129,0,15,3],[168,6,285,185],[176,185,129,277],[57,233,129,27,31,3],[185,109,97,31,27,185,3,313]],[1,1,[48,7,2],[25,361,129,0,7,0,0,0,3,6]]]", (takeExit, access_rule, rule, apply, steps, prototype, value7, access_steps, value8, isSameStep, next, value9, item, operators, double, Cell, value10, item2, value11, value12) => {
    const make = (trail, cell) => () => trail.push(cell.current);
    return (x, onStep) => {
      let exit, seen;
      if ((exit = 0, access_rule()) !== rule || (exit = 1, seen = rule.apply) !== apply || (exit = 2, seen = rule.steps) !== steps || (exit = 3, steps.prototype) !== prototype || (exit = 4, Object.hasOwn(prototype, Symbol.iterator)) || (exit = 5, Object.getPrototypeOf(prototype)) !== value7 || (exit = 6, Object.hasOwn(prototype, "next")) || (exit = 7, access_steps(rule)) !== value8 || (exit = 8, seen = value8[Symbol.iterator]) !== Array.prototype.values) return takeExit(exit, seen, x, onStep);
      const result = Array.prototype.values.call(value8);
      let hasFailed;
      try {
        hasFailed = (exit = 9, !isSameStep(seen = Reflect.apply(next, result, [void 0]), value9, false)) || (exit = 11, seen = item.name) !== "double" || (exit = 13, seen = operators.get) !== Map.prototype.get || (exit = 15, seen = item.name) !== "double" || (exit = 17, seen = Map.prototype.get.call(operators, "double")) !== double;
      } catch (error) {
        return takeExit(exit + 1, error, x, onStep, result);
      }
      if (hasFailed) return takeExit(exit, seen, x, onStep, result);
      let value;
      try {
        value = x * 2;
      } catch (error) {
        return takeExit(19, error, x, onStep, result);
      }
      const array = [];
      const x2 = new Cell(value);
      const value2 = make(array, x2);
      try {
        onStep(value2);
      } catch (error) {
        return takeExit(20, error, onStep, result, array, x2, value2);
      }
      let hasFailed2;
      try {
        hasFailed2 = (exit = 21, !isSameStep(seen = Reflect.apply(next, result, [void 0]), value10, false)) || (exit = 23, seen = item2.name) !== void 0;
      } catch (error) {
        return takeExit(exit + 1, error, onStep, result, array, x2);
      }
      if (hasFailed2) return takeExit(exit, seen, onStep, result, array, x2);
      const value3 = x2.current;
      let hasFailed3;
      try {
        hasFailed3 = (seen = item2.add) !== 1;
      } catch (error) {
        return takeExit(25 + 1, error, onStep, result, array, x2, value3);
      }
      if (hasFailed3) return takeExit(25, seen, onStep, result, array, x2, value3);
      let value4;
      try {
        value4 = value3 + 1;
      } catch (error) {
        return takeExit(27, error, onStep, result, array, x2, value3);
      }
      try {
        x2.current = value4;
      } catch (error) {
        return takeExit(28, error, onStep, result, array, x2, value4);
      }
      const value5 = make(array, x2);
      try {
        onStep(value5);
      } catch (error) {
        return takeExit(29, error, onStep, result, array, x2, value5);
      }
      if (!isSameStep(seen = Reflect.apply(next, result, [void 0]), value11, false)) return takeExit(30, seen, onStep, result, array, x2);
      const value6 = `${x2.current}`;
      if ((seen = rule[value12]) !== "kg") return takeExit(31, seen, array, value6);
      return value6 + " kg [" + `${array}` + "]";
    };
  }]);
})();
const __stagedLinker2 = /*#__PURE__*/(() => {
  return ($linkable => ($original, $roots) => {
    const $gate = new __stagedLink_Gate($original, $roots, $linkable);
    return $gate.disguise((...args) => (--$gate.left < 0 && $gate.review(), $gate.target(...args)));
  })([1, function () {
    return this !== void 0;
  }(), "test/formats/linked.js:46:5", __stagedShared0, "[[209,0,109,2,224,0,109,2,250,8,1,373,225,8,241,0,232,12,121,2,250,16,129,133,232,12,137,2,250,20,129,141,290,20,149,153,314,161,165,153,314,169,173,153,314,177,121,153,314,181,185,153,377,20,193,2,394,12,24,153,314,201,185,153,225,16,205,0,418,28,213,153,432,28,221,2,450,32,229,233,449,32,109,2,450,32,193,237,450,32,241,241,250,36,1,245,225,16,233,3,498,40,129,253,232,20,149,0,512,12,24,1,232,48,265,0,232,48,269,0],[[520,277,52],[520,277,56],[520,153,129],[544,20,193]],[4,8,12,16,20,44,181,24,48,281,285,60,52,28,32,289,64,56,68,40]]", "[[5,0,[733,109,0,2,6]],[6,1],[5,0,[733,193,129,3],[3],[741,109,129,6,2,12,3]],[6,3],[6,2,[741,193,129,6,3,12,16]],[5,2,[32,289,237],[40],[48,7,11],[32,289,6],[25,109,16,12,7,2,19,3]],[6,7],[5,6,[25,193,16,12,7,2,19,0,0,3],[57,109,20,12,20]],[6,8],[5,6,[25,241,16,12,7,2,19,0,3],[72,237],[80,293,44,23],[80,297,72,12],[88,23,31],[65,109,129,27,301,173]],[6,12],[5,12],[6,12],[5,11,[97,109,61,305,27]],[6,12],[5,6,[72,129],[80,293,44,23],[128,129,109,27,309,129,27,277],[25,233,16,12,7,2,19,27,31,0,3],[137,109,73,31,3],[153,109,129,0,23,3],[57,193,20,12,277]],[6,13],[5,12,[57,241,129,3,277],[161,109,129,313,48,3]],[6,14],[5,12,[168,10,285,185],[176,185,129,277],[57,233,129,35,39,3],[185,109,97,39,35,185,3,313]],[6,16],[5,6,[72,237],[80,293,44,23],[168,10,285,185],[200,317,31],[88,23,35],[128,129,109,27,309,129,27,277],[25,321,16,12,7,2,19,27,43,52,0,0,3],[26,325,16,12,7,2,19,27,43,3]],[6,14],[5,12,[25,329,16,12,7,2,19,27,43,52,0,28,0,3],[26,325,16,12,7,2,19,27,43,3]],[6,14],[5,12,[25,333,16,12,7,2,19,27,43,3,0,28,0,337],[26,325,16,12,7,2,19,27,43,3]],[6,14],[5,12,[25,205,16,12,7,2,19,27,43,3],[26,325,16,12,7,2,19,27,43,3]],[6,14],[6,12,[25,341,16,12,7,2,19,27,43,3],[26,325,16,12,7,2,19,27,43,3]],[6,3,[48,7,10],[72,237],[80,293,44,15],[168,6,285,185],[200,317,23],[88,15,27],[128,129,109,19,309,129,19,277],[25,345,16,12,7,2,14,19,35],[26,325,16,12,7,2,14,19,35,3]],[5,4,[72,129],[80,293,44,15],[128,129,109,19,309,129,19,277],[25,233,16,12,7,2,14,19,23,0,3],[137,109,73,23,3],[153,109,129,0,15,3],[168,6,285,185],[176,185,129,277],[57,233,129,27,31,3],[185,109,97,31,27,185,3,313]],[6,14],[5,4,[72,237],[80,293,44,15],[168,6,285,185],[200,317,23],[88,15,27],[128,129,109,19,309,129,19,277],[25,321,16,12,7,2,14,19,35,56,0,0,3],[26,325,16,12,7,2,14,19,35,3]],[6,12],[5,10,[25,349,16,12,7,2,14,19,35,3,18],[26,325,16,12,7,2,14,19,35,3]],[6,12],[6,10,[25,353,16,12,7,2,14,19,35,3],[26,325,16,12,7,2,14,19,35,3]],[6,10,[25,357,16,12,7,2,14,19,35],[26,325,16,12,7,2,14,19,35,3]],[6,10,[25,345,16,12,7,2,14,19,35],[26,325,16,12,7,2,14,19,35,3]],[5,4,[72,129],[80,293,44,15],[128,129,109,19,309,129,19,277],[25,233,16,12,7,2,14,19,23,0,3],[137,109,73,23,3],[153,109,129,0,15,3],[168,6,285,185],[176,185,129,277],[57,233,129,27,31,3],[185,109,97,31,27,185,3,313]],[6,14],[6,3,[48,7,2],[25,377,16,12,7,0,0,0,0,3]],[5,4,[25,361,129,0,7,0,0,0,3,6]],[6,5],[6,2,[25,381,129,0,0,0,0,385,0,6,3]]]", (takeExit, access_later, later, rule, apply, steps, prototype, value6, access_steps, value7, isSameStep, next, value8, item, operators, double, Cell, value9, item2, value10, value11) => {
    const make = (trail, cell) => () => trail.push(cell.current);
    return async (x, onStep) => {
      let rest;
      body: {
        let exit, seen, hasFailed;
        try {
          hasFailed = (exit = 0, access_later()) !== later || (exit = 2, seen = rule.apply) !== apply;
        } catch (error) {
          rest = takeExit(exit + 1, error, x, onStep);
          break body;
        }
        if (hasFailed) {
          rest = takeExit(exit, seen, x, onStep);
        } else {
          let x2;
          try {
            x2 = await x;
          } catch (error) {
            rest = takeExit(4, error, x, onStep);
            break body;
          }
          let hasFailed;
          try {
            hasFailed = (exit = 5, seen = rule.steps) !== steps || (exit = 7, steps.prototype) !== prototype || (exit = 9, Object.hasOwn(prototype, Symbol.iterator)) || (exit = 11, Object.getPrototypeOf(prototype)) !== value6 || (exit = 13, Object.hasOwn(prototype, "next")) || (exit = 15, access_steps(rule)) !== value7 || (exit = 17, seen = value7[Symbol.iterator]) !== Array.prototype.values;
          } catch (error) {
            rest = takeExit(exit + 1, error, onStep, x2);
            break body;
          }
          if (hasFailed) {
            rest = takeExit(exit, seen, onStep, x2);
          } else {
            const result = Array.prototype.values.call(value7);
            let hasFailed;
            try {
              hasFailed = (exit = 19, !isSameStep(seen = Reflect.apply(next, result, [void 0]), value8, false)) || (exit = 21, seen = item.name) !== "double" || (exit = 23, seen = operators.get) !== Map.prototype.get || (exit = 25, seen = item.name) !== "double" || (exit = 27, seen = Map.prototype.get.call(operators, "double")) !== double;
            } catch (error) {
              rest = takeExit(exit + 1, error, onStep, x2, result);
              break body;
            }
            if (hasFailed) {
              rest = takeExit(exit, seen, onStep, x2, result);
            } else {
              let value;
              try {
                value = x2 * 2;
              } catch (error) {
                rest = takeExit(29, error, onStep, x2, result);
                break body;
              }
              const array = [];
              const x = new Cell(value);
              const value2 = make(array, x);
              try {
                onStep(value2);
              } catch (error) {
                rest = takeExit(30, error, onStep, result, array, x, value2);
                break body;
              }
              let hasFailed;
              try {
                hasFailed = (exit = 31, !isSameStep(seen = Reflect.apply(next, result, [void 0]), value9, false)) || (exit = 33, seen = item2.name) !== void 0;
              } catch (error) {
                rest = takeExit(exit + 1, error, onStep, result, array, x);
                break body;
              }
              if (hasFailed) {
                rest = takeExit(exit, seen, onStep, result, array, x);
              } else {
                const value = x.current;
                let hasFailed;
                try {
                  hasFailed = (seen = item2.add) !== 1;
                } catch (error) {
                  rest = takeExit(35 + 1, error, onStep, result, array, x, value);
                  break body;
                }
                if (hasFailed) {
                  rest = takeExit(35, seen, onStep, result, array, x, value);
                } else {
                  let value4;
                  try {
                    value4 = value + 1;
                  } catch (error) {
                    rest = takeExit(37, error, onStep, result, array, x, value);
                    break body;
                  }
                  try {
                    x.current = value4;
                  } catch (error) {
                    rest = takeExit(38, error, onStep, result, array, x, value4);
                    break body;
                  }
                  const value3 = make(array, x);
                  try {
                    onStep(value3);
                  } catch (error) {
                    rest = takeExit(39, error, onStep, result, array, x, value3);
                    break body;
                  }
                  let hasFailed;
                  try {
                    hasFailed = !isSameStep(seen = Reflect.apply(next, result, [void 0]), value10, false);
                  } catch (error) {
                    rest = takeExit(40 + 1, error, onStep, result, array, x);
                    break body;
                  }
                  if (hasFailed) {
                    rest = takeExit(40, seen, onStep, result, array, x);
                  } else {
                    const value = x.current;
                    let value5;
                    try {
                      value5 = `${value}`;
                    } catch (error) {
                      rest = takeExit(42, error, array, value);
                      break body;
                    }
                    let hasFailed;
                    try {
                      hasFailed = (seen = rule[value11]) !== "kg";
                    } catch (error) {
                      rest = takeExit(43 + 1, error, array, value5);
                      break body;
                    }
                    if (hasFailed) {
                      rest = takeExit(43, seen, array, value5);
                    } else {
                      let value;
                      try {
                        value = `${array}`;
                      } catch (error) {
                        rest = takeExit(45, error, array, value5);
                        break body;
                      }
                      await void 0;
                      return value5 + " kg [" + value + "]";
                    }
                  }
                }
              }
            }
          }
        }
      }
      let step = rest.next();
      for (;;) {
        if (step.done) return step.value;
        let value;
        try {
          value = await step.value;
        } catch (error) {
          step = rest.throw(error);
          continue;
        }
        step = rest.next(value);
      }
    };
  }]);
})();
const UNIT = Symbol("unit");
/* istanbul ignore next */ globalThis.Reflect.defineProperty(globalThis, "__stagedMark", { writable: true, configurable: true });
const scale = (by, x) => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_0, _tree_ab1ba9_0, 0, by, x) : x * by;
const operators = new Map([["double", typeof _mayStamp === "function" && _mayStamp(0) ? _binding(scale).bind(null, 2) : scale.bind(null, 2)]]);
class Rule {
  #steps;
  constructor(...steps) {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_ab1ba9_1, _tree_ab1ba9_1, () => ({ 1: (_object, _value) => _value ? #steps in _object : _object.#steps, "1=": (_object, _value) => _object.#steps = _value, 3: () => UNIT }));
    this.#steps = steps;
    this[UNIT] = "kg";
  }
  *steps() {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_ab1ba9_1, 1, () => ({ 1: (_object, _value) => _value ? #steps in _object : _object.#steps, "1=": (_object, _value) => _object.#steps = _value }));
    yield* this.#steps;
  }
  apply(x, onStep) {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_ab1ba9_1, 3, () => ({ 8: () => operators, 3: () => UNIT }), x, onStep);
    const trail = [];
    for (const step of this.steps()) {
      try {
        x = step.name ? operators.get(step.name)(x) : x + step.add;
        onStep(() => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_1, 2, () => ({ 6: () => trail, 4: () => x })) : trail.push(x));
      } catch (error) {
        trail.push(error.message);
      }
    }
    return `${x} ${this[UNIT]} [${trail}]`;
  }
}
const last = {
  add: 1
};
const rule = new Rule({
  name: "double"
}, last);
const later = async (x, onStep) => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_2, _tree_ab1ba9_2, () => ({ 2: () => rule }), x, onStep) : rule.apply(await x, onStep);
const now = /*#__PURE__*/__stagedLinker1((x, onStep) => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_3, _tree_ab1ba9_3, () => ({ 2: () => rule }), x, onStep) : rule.apply(x, onStep), [() => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_4, _tree_ab1ba9_4, () => ({ 0: () => rule })) : rule]);
const soon = /*#__PURE__*/__stagedLinker2(async (x, onStep) => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_5, _tree_ab1ba9_5, () => ({ 2: () => later }), x, onStep) : await later(x, onStep), [() => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_6, _tree_ab1ba9_6, () => ({ 0: () => later })) : later]);
export async function outcomes() {
  /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_ab1ba9_7, _tree_ab1ba9_7, () => ({ 6: () => now, 7: () => soon, 8: () => last }));
  let isUnfolded = true;
  const watch = note => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_ab1ba9_7, 0, () => ({ 1: () => isUnfolded, "1=": _value => isUnfolded = _value }), note) : (isUnfolded &&= !/\bRule\.apply\b/.test(new Error().stack), note());
  const fail = () => {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_ab1ba9_7, 1, 0);
    throw new Error("failed");
  };
  const results = [now(3, watch), await soon(3, watch), now(3, fail)];
  last.add = 10;
  return [...results, now(3, watch), await soon(3, watch), isUnfolded];
}
/* istanbul ignore next */
var _markClass;
/* istanbul ignore next */
function _mark(target, describe) {
  _markClass ||= globalThis[globalThis.Symbol.for("staged-js.mark")] ||= class extends class {
    constructor(target) {
      return target;
    }
  } {
    #describe;
    constructor(target, describe) {
      super(target);
      this.#describe = describe;
    }
    static of(target) {
      return #describe in target ? target.#describe : void 0;
    }
  };
  return new _markClass(target, describe);
}
/* istanbul ignore next */
var _boundCounts;
/* istanbul ignore next */
function _mayStamp(site) {
  const count = (_boundCounts ||= [])[site] || 0;
  return count < 50000 && (_boundCounts[site] = count + 1);
}
/* istanbul ignore next */
function _binding(target) {
  if (typeof target !== "function") return target;
  const bind = target.bind;
  return {
    bind(...parts) {
      const bound = _binding.apply.call(bind, target, parts);
      return bind === _binding.bind ? _mark(bound, () => [_unit_ab1ba9, [target].concat(parts)]) : bound;
    }
  };
}
/* istanbul ignore next */
function _unit_ab1ba9(tree, settled) {
  return {
    version: 3,
    file: _unit_ab1ba9,
    path: "test/formats/linked.js",
    tree,
    isSloppy: function () {
      return this !== void 0;
    }(),
    definesFields: "field" in new class {
      field;
    }(),
    settled
  };
}
/* istanbul ignore next */ function _tree_ab1ba9_0() { return _unit_ab1ba9("%&'by&%x##7$#$%(#($H$X=1>%*($(##"); }
/* istanbul ignore next */ function _tree_ab1ba9_1() { return _unit_ab1ba9("-(+Rule,/#steps&&-steps$+UNIT&%x&/onStep$-trail$+step$5operators&-error##L$783(##9'5#($#48-9constructor73#$$2(%H%I()@%=C#,+this($(%I(%@<C#,>(&+('kg48-(77#$#H$I()G/yield*C#,>($48--apply73#$%('((H&J-const()$K()0#Q'of(%JF-#$K(*#D%$C#,>+((H$R*%H%I,%@<('AC#(*+(+nameD#%D%%C#(++()getC#(*+(J('>%+('C#(*+()addI,%D#%((74#$#H$X9#D%%C#()+(+push('(,H$I,'D%%C#()+(RC#(,+(1message#X().*,8(',% C#,>(&,' [(),%]#"); }
/* istanbul ignore next */ function _tree_ab1ba9_2() { return _unit_ab1ba9("&&%x&/onStep$+rule##7&#$%(#($H$XG^0D%&C#(%+(-applyG-await(#($#"); }
/* istanbul ignore next */ function _tree_ab1ba9_3() { return _unit_ab1ba9("&&%x&/onStep$+rule##7$#$%(#($H$X?^:D%&C#(%+(-apply(#($#"); }
/* istanbul ignore next */ function _tree_ab1ba9_4() { return _unit_ab1ba9("$$+rule##7$#$#H$X?^:(##"); }
/* istanbul ignore next */ function _tree_ab1ba9_5() { return _unit_ab1ba9("&&%x&/onStep$-later##7&#$%(#($H$XE^FG-awaitD#&(%(#($#"); }
/* istanbul ignore next */ function _tree_ab1ba9_6() { return _unit_ab1ba9("$$-later##7$#$#H$XK^F(##"); }
/* istanbul ignore next */ function _tree_ab1ba9_7() { return _unit_ab1ba9(",'3outcomes#7isUnfolded$-watch&+note$+fail$1results$)now$+soon$+last##L+^P7%(#$#H)J)let&%$K($+&J-const&%$K(%7,#$$(&H$X?#B%@)&&=($;%!D%%C#,E/\\bRule\\.apply\\b/+(+testC#E$)-Error+(-stackD#$(&J8&%$K('7,#$#H$Y(%E%)B+(/failedJ8&'$K((0&D#&()+.(%G-awaitD#&(*+.(%D#&()+.('I&%@%=C#(++()add+5X&%0'2((D#&()+.(%GHD#&(*+.(%($#"); }
