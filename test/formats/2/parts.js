import { Donor as _Donor, Instruction as _Instruction, NEXT as _NEXT, Task as _Task, addMembers as _addMembers, announceMembers as _announceMembers, awaitReturned as _awaitReturned, bind as _bind, dualTemplate as _dualTemplate, memberList as _memberList, members as _members, peek as _peek, quote as _quote, returning as _returning } from "staged-js/internal";
/* istanbul ignore next */
const _t1 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:4:41",
  text: ["", 0, " * ", 1, ""],
  slots: [[0, 0, 2560, 13, 27, "*"], [2, 1, 0, 14, 0, "factor"]],
  precedence: 13,
  operator: "*",
  flow: "###>%*%#'$#"
}, [(_next, _host, _s0, _s1) => _f0 => (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)) * _s1, (_next, _host, _s0, _s1) => function* (_f0) {
  return (yield* _s0(_f0)) * _s1;
}]);
/* istanbul ignore next */
const _t2 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:6:36",
  text: ["", 0, ""],
  slots: [[2, 0, 512, 0, 0, "value"]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}, []);
/* istanbul ignore next */
const _t3 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:8:35",
  text: ["", -1, " => ", 0, "", 1, "", 2, ""],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 196, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["row"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&)row$##7$#$$(#H%&#XW%%$#"
}, [(_next, _host, _s0, _s1, _s2) => _f0 => row => {
  const _f1 = [_f0, row];
  _s0?.(_f1);
  return typeof _s1 === "function" ? _s1(_f1) : _peek(_s1, _f1);
}]);
/* istanbul ignore next */
const _t4 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:8:61",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,)row###(##"
}, []);
/* istanbul ignore next */
function _dispatch1(_f0) {
  let _instruction = this,
    _outcome = void 0;
  do {
    switch (_instruction.op) {
      case 16:
        _outcome = (typeof _instruction.a === "function" ? _instruction.a(_f0) : _peek(_instruction.a, _f0)).at(_instruction.b);
        break;
      case 32:
        {
          return _instruction.a;
        }
        break;
      case 48:
        {
          if (typeof _instruction.a === "function" ? _instruction.a(_f0) : _peek(_instruction.a, _f0)) {
            {
              _outcome = typeof _instruction.b === "function" ? _instruction.b(_f0) : _instruction.b.run(_f0);
              if (_outcome !== _NEXT) {
                return _outcome;
              }
            }
          }
        }
        break;
      case 64:
        _outcome = _instruction.a[0](_f0)[_instruction.a[1](_f0)] += typeof _instruction.b === "function" ? _instruction.b(_f0) : _peek(_instruction.b, _f0);
        break;
      case 80:
        {
          return typeof _instruction.a === "function" ? _instruction.a(_f0) : _peek(_instruction.a, _f0);
        }
        break;
      case 96:
        {
          do {
            _instruction.a?.(_f0);
            try {
              {
                _outcome = typeof _instruction.b === "function" ? _instruction.b(_f0) : _instruction.b.run(_f0);
                if (_outcome !== _NEXT) {
                  return _outcome;
                }
              }
            } catch {
              (typeof _instruction.c === "function" ? _instruction.c(_f0) : _peek(_instruction.c, _f0)).push("caught");
            } finally {
              (typeof _instruction.d === "function" ? _instruction.d(_f0) : _peek(_instruction.d, _f0)).push("finally");
              // eslint-disable-next-line no-unsafe-finally
              if (_instruction.e) break;
            }
          } while (!(typeof _instruction.f === "function" ? _instruction.f(_f0) : _peek(_instruction.f, _f0)).length);
        }
        break;
    }
    if (_instruction.isValue === true) return _outcome;
  } while ((_instruction = _instruction.following) !== void 0);
  return _NEXT;
}
/* istanbul ignore next */
const _t5 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:10:39",
  text: ["", 0, ".at(", 1, ")"],
  slots: [[0, 0, 512, 18, 30], [2, 1, 0, 1, 0, "index"]],
  precedence: 18,
  flow: "###D%%C#%#+('at'$#"
}, [(_next, _host, _s0, _s1) => _f0 => (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)).at(_s1), (_next, _host, _s0, _s1) => function* (_f0) {
  return (yield* _s0(_f0)).at(_s1);
},,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 16, true, _s0, _s1)]);
/* istanbul ignore next */
const _t6 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:15:3",
  text: ["", -1, " => {\nlet~ ", -2, " = 0;\n", 0, "\n", -3, ": for (let~ ", -4, " = 0; ", -4, " < ", -1, ".length; ", -4, "++) {\n", 1, "\nconst~ ", -5, " = ", -1, "[", -4, "];\n", 2, "\n", 3, "\n}\nreturn~ ", -2, ";\n}"],
  slots: [[4, 1, 0, 0, 128, 0, 1, 0, 1], [4, 2, 0, 0, 254, 0, 2, 2, 1], [4, 3, 0, 0, 254, 0, 2, 2, 1], [1, 0, 452, 0, 254, 0, 2, 2, 1]],
  traits: 4128,
  precedence: 1,
  names: ["items", "total", "loop", "index", "item"],
  binders: [[1, 0, 3, 0, 1, 1, 1], [2, 1, 3, 3, 1, 0, 0], [4, 1, 3, 1, 2, 1, 3]],
  flow: "(&-items#-total++loop#-index$+item&$%'#7$#$$(#H'J)let('$K($++&#U(%(%N(#J.-#$K(&++>%<(&C#(#+(/length=)x++(&H'&$J-const*%$K('C#(#(&&%&&X()($#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _break1, _continue1) => _f0 => items => {
  const _f1 = [_f0, void 0];
  let total = 0;
  _f1[1] = total;
  _s0?.(_f1);
  loop: for (let index = 0; index < items.length; index++) {
    const _f2 = [_f1, void 0];
    _s1?.(_f2);
    const item = items[index];
    _f2[1] = item;
    _s2?.(_f2);
    {
      const _signal = typeof _s3 === "function" ? _s3(_f2) : _s3.run(_f2);
      if (_signal !== _next) {
        if (_signal === _break1) break loop;
        if (_signal === _continue1) continue loop;
        return _signal;
      }
    }
  }
  return _f1[1];
}]);
/* istanbul ignore next */
const _t7 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:19:23",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}, []);
/* istanbul ignore next */
const _t8 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:19:45",
  text: ["", 0, ""],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,+item###(##"
}, []);
/* istanbul ignore next */
const _t9 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:19:66",
  text: ["break~ ", 0, ";\n"],
  slots: [[3, 0, 0, 0, 0, 1]],
  traits: 64,
  flow: "$,+loop###H$V#(##"
}, [(_next, _host, _s0) => _f0 => {
  return _s0;
},,,, (_next, _host, _s0) => new _Instruction(_dispatch1, 32, false, _s0)]);
/* istanbul ignore next */
const _t10 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:25:3",
  text: ["if (", 0, ") {\n", 1, "\n}\n"],
  slots: [[0, 0, 0, 0, 27], [1, 1, 384, 0, 62]],
  traits: 320,
  flow: "###H$M('%#H$&$##"
}, [(_next, _host, _s0, _s1) => _f0 => {
  if (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)) {
    {
      const _signal = typeof _s1 === "function" ? _s1(_f0) : _s1.run(_f0);
      if (_signal !== _next) {
        return _signal;
      }
    }
  }
  return _next;
}, (_next, _host, _s0, _s1) => function* (_f0) {
  if (yield* _s0(_f0)) {
    {
      const _signal = yield* _s1(_f0);
      if (_signal !== _next) {
        return _signal;
      }
    }
  }
  return _next;
},,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 48, false, _s0, _s1)]);
/* istanbul ignore next */
const _t11 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:29:41",
  text: ["", 0, " > ", 1, ""],
  slots: [[0, 0, 512, 10, 27], [2, 1, 0, 11, 0, "limit"]],
  precedence: 10,
  flow: "###>%>%#'$#"
}, [(_next, _host, _s0, _s1) => _f0 => (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)) > _s1, (_next, _host, _s0, _s1) => function* (_f0) {
  return (yield* _s0(_f0)) > _s1;
}]);
/* istanbul ignore next */
const _t12 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:31:40",
  text: ["", 0, " += ", 1, ""],
  slots: [[0, 0, 8704, 18, 39], [0, 1, 32, 1, 39]],
  precedence: 1,
  flow: "###@'+=%#%$#"
}, [(_next, _host, _s0, _s1) => _f0 => _s0[0](_f0)[_s0[1](_f0)] += typeof _s1 === "function" ? _s1(_f0) : _peek(_s1, _f0), (_next, _host, _s0, _s1) => function* (_f0) {
  return (yield* _s0[0](_f0))[yield* _s0[1](_f0)] += yield* _s1(_f0);
},,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 64, true, _s0, _s1)]);
/* istanbul ignore next */
const _t13 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:33:37",
  text: ["return~ ", 0, ";\n"],
  slots: [[0, 0, 0, 0, 27]],
  traits: 68,
  flow: "###H$X#%##"
}, [(_next, _host, _s0) => _f0 => {
  return typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0);
}, (_next, _host, _s0) => function* (_f0) {
  return yield* _returning(yield* _s0(_f0), _host);
},,, (_next, _host, _s0) => new _Instruction(_dispatch1, 80, false, _s0)]);
/* istanbul ignore next */
const _t14 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:36:3",
  text: ["function* (", -1, ") {\n", 0, "\n", 1, "\nyield~ \"after\";\n}"],
  slots: [[4, 1, 0, 0, 105, 0, 1, 1, 1], [1, 0, 198, 0, 105, 0, 1, 1, 1]],
  traits: 4640,
  precedence: 19,
  names: ["log"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&)log$##7'#$$(#H&&#&$I()G-yield+(-after#"
}, [(_next, _host, _s0, _s1) => _f0 => function* (log) {
  const _task = new _Task(function* () {
    const _f1 = [_f0, log];
    _s0?.(_f1);
    {
      const _signal = yield* _s1(_f1);
      if (_signal !== _next) {
        return _signal;
      }
    }
    yield [1, "after"];
  }(), _host);
  return yield* _task.run();
}]);
/* istanbul ignore next */
const _t15 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:37:12",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,)log###(##"
}, []);
/* istanbul ignore next */
const _t16 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:42:3",
  text: ["async~ function* (", -1, ") {\n", 0, "\ntry {\n", 1, "\n} catch (error) {\nyield~ error;\n}\n}"],
  slots: [[4, 1, 0, 0, 105, 0, 1, 1, 1], [1, 0, 455, 0, 170, 0, 1, 1, 1]],
  traits: 4640,
  precedence: 19,
  names: ["log"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "%&)log&-error$##7)#$$(#H%&#R('H$&$($H$I*)G-yield($##"
}, [(_next, _host, _s0, _s1) => _f0 => async function* (log) {
  const _task = new _Task(function* () {
    const _f1 = [_f0, log];
    _s0?.(_f1);
    try {
      {
        const _signal = yield* _s1(_f1);
        if (_signal !== _next) {
          return yield* _awaitReturned(_signal, true);
        }
      }
    } catch (error) {
      if (error === _next) throw error;
      {
        yield [1, error];
      }
    }
  }(), _host);
  async function* _again() {
    _round1: try {
      while (_task.advance()) {
        try {
          if (_task.kind === 3) return _task.value;
          _task.settle("next", _task.kind === 0 ? await _task.value : _task.kind === 1 ? yield _task.value : yield* _task.value);
        } catch (_error) {
          _task.settle("throw", _error);
        }
      }
    } finally {
      if (_task.isInterrupted) {
        const _closing1 = _task.close();
        _round0: try {
          return yield* _again();
        } finally {
          if (_task.hasResult) break _round0;
        }
        if (!_task.claim(_closing1)) break _round1;
      }
    }
  }
  _round3: try {
    while (_task.advance()) {
      try {
        if (_task.kind === 3) return _task.value;
        _task.settle("next", _task.kind === 0 ? await _task.value : _task.kind === 1 ? yield _task.value : yield* _task.value);
      } catch (_error) {
        _task.settle("throw", _error);
      }
    }
  } finally {
    if (_task.isInterrupted) {
      const _closing3 = _task.close();
      _round2: try {
        while (_task.advance()) {
          try {
            if (_task.kind === 3) return _task.value;
            _task.settle("next", _task.kind === 0 ? await _task.value : _task.kind === 1 ? yield _task.value : yield* _task.value);
          } catch (_error) {
            _task.settle("throw", _error);
          }
        }
      } finally {
        if (_task.isInterrupted) {
          const _closing2 = _task.close();
          _round1: try {
            while (_task.advance()) {
              try {
                if (_task.kind === 3) return _task.value;
                _task.settle("next", _task.kind === 0 ? await _task.value : _task.kind === 1 ? yield _task.value : yield* _task.value);
              } catch (_error) {
                _task.settle("throw", _error);
              }
            }
          } finally {
            if (_task.isInterrupted) {
              const _closing1 = _task.close();
              _round0: try {
                return yield* _again();
              } finally {
                if (_task.hasResult) break _round0;
              }
              if (!_task.claim(_closing1)) break _round1;
            }
          }
          if (!_task.claim(_closing2)) break _round2;
        }
      }
      if (!_task.claim(_closing3)) break _round3;
    }
  }
  if (_task.value !== void 0) return _task.value;
}]);
/* istanbul ignore next */
const _t17 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:44:14",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,)log###(##"
}, []);
/* istanbul ignore next */
const _t18 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:51:3",
  text: ["yield~ ", 0, ";\n"],
  slots: [[0, 0, 0, 1, 27]],
  traits: 66,
  flow: "###H$I('G-yield%##"
}, [, (_next, _host, _s0) => function* (_f0) {
  yield [1, yield* _s0(_f0)];
  return _next;
}]);
/* istanbul ignore next */
const _t19 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:57:3",
  text: ["do~ {\n", 0, "\ntry {\n", 1, "\n} catch {\n", 2, ".push(\"caught\");\n} finally {\n", 3, ".push(\"finally\");\nif (", 4, ") break;\n}\n} while (!", 5, ".length);\n"],
  slots: [[4, 5, 0, 0, 111, 0, 0, 1], [1, 0, 384, 0, 176, 0, 0, 1], [0, 1, 128, 18, 206, 0, 0, 1], [0, 2, 128, 18, 206, 0, 0, 1], [2, 3, 0, 0, 0, "cancels"], [0, 4, 524288, 18, 107]],
  traits: 64,
  flow: "###H$P('H%&#R*%H$&$#H$I,)D%%C#%%+(+push+(/caughtH%I,'D%%C#%&+($+(1finallyM,'''V9###;%!C#%(+(/length#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _s4, _s5) => _f0 => {
  do {
    _s0?.(_f0);
    try {
      {
        const _signal = typeof _s1 === "function" ? _s1(_f0) : _s1.run(_f0);
        if (_signal !== _next) {
          return _signal;
        }
      }
    } catch {
      (typeof _s2 === "function" ? _s2(_f0) : _peek(_s2, _f0)).push("caught");
    } finally {
      (typeof _s3 === "function" ? _s3(_f0) : _peek(_s3, _f0)).push("finally");
      if (_s4) break;
    }
  } while (!(typeof _s5 === "function" ? _s5(_f0) : _peek(_s5, _f0)).length);
  return _next;
}, (_next, _host, _s0, _s1, _s2, _s3, _s4, _s5) => function* (_f0) {
  do {
    _s0?.(_f0);
    try {
      {
        const _signal = yield* _s1(_f0);
        if (_signal !== _next) {
          return yield* _awaitReturned(_signal, _host & 1);
        }
      }
    } catch (_error) {
      if (_error === _next) throw _error;
      if (_host & 2) yield [4];
      {
        (yield* _s2(_f0)).push("caught");
      }
    } finally {
      if (_host & 2) yield [4];
      {
        (yield* _s3(_f0)).push("finally");
        if (_s4) break;
      }
    }
  } while (!(yield* _s5(_f0)).length);
  return _next;
},,, (_next, _host, _s0, _s1, _s2, _s3, _s4, _s5) => new _Instruction(_dispatch1, 96, false, _s0, _s1, _s2, _s3, _s4, _s5)]);
/* istanbul ignore next */
const _t20 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:72:3",
  text: ["", 0, "() {\nreturn~ ", 1, ";\n}\nstatic~ ", 2, " = ", 3, ";\n"],
  slots: [[2, 0, 16384, 1, 0, "name"], [2, 0, 0, 0, 0, "name"], [2, 0, 16384, 1, 0, "name"], [2, 0, 0, 1, 0, "name"]],
  precedence: 19,
  flow: "###9%4#'#7##$#H$X,+'$5/static'%:'&#"
}, [(_next, _host, _s0, _s1, _s2, _s3) => _f0 => [class extends _Donor {
  [_s0]() {
    return _s0;
  }
}, class extends _Donor {
  [_s0] = _s0;
}]]);
/* istanbul ignore next */
const _t21 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/parts.js:81:39",
  text: ["class~ ", -1, " {\n", 0, "\n}"],
  slots: [[0, 0, 64, 0, 50]],
  traits: 512,
  precedence: 19,
  names: ["Whole"],
  locals: 1,
  flow: "$*-Whole##8#(##9$%##"
}, [(_next, _host, _s0) => _f0 => class Whole {
  static [_announceMembers(typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0))]() {}
  static #_add = _addMembers(this);
  #_added = Whole.#_add(this);
}]);
// Containers and plugs, for splicing code of one format into code of another.
import { letIn } from "staged-js";
export const scaled = (term, factor) => _quote(_t1, [term, factor]);
export const constant = value => _quote(_t2, [value]);
export const record = fields => _bind(_t3, _b1 => [fields(_quote(_t4, [_b1]))]);
export const cellOf = (row, index) => _quote(_t5, [row, index]);
export const bound = (init, body) => letIn(init, body);
export const summing = body => _bind(_t6, _b1 => [body({
  total: _quote(_t7, [_b1]),
  item: _quote(_t8, [_b1]),
  stop: _quote(_t9, [_b1])
})]);
export const when = (test, consequent) => _quote(_t10, [test, consequent]);
export const isOver = (value, limit) => _quote(_t11, [value, limit]);
export const addTo = (total, value) => _quote(_t12, [total, value]);
export const returning = value => _quote(_t13, [value]);
export const generator = body => _bind(_t14, _b1 => [body(_quote(_t15, [_b1]))]);
export const asyncGenerator = body => _bind(_t16, _b1 => [body(_quote(_t17, [_b1]))]);
export const yielding = value => _quote(_t18, [value]);

/** Its `finally` cancels the generator's `return`, if it is told to. */
export const guarded = (log, cancels, body) => _quote(_t19, [body, log, log, cancels, log]);
export const method = name => _members(_quote(_t20, [name]));
export const classWith = members => _quote(_t21, [_memberList("test/formats/parts.js:81:67", members)]);
