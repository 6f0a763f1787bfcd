import { Donor as _Donor, Instruction as _Instruction, NEXT as _NEXT, Task as _Task, addMembers as _addMembers, announceMembers as _announceMembers, asyncIteration as _asyncIteration, awaitReturned as _awaitReturned, bind as _bind, cell as _cell, declarations as _declarations, declareFor as _declareFor, dualTemplate as _dualTemplate, fill as _fill, memberList as _memberList, members as _members, open as _open, openFragment as _openFragment, ownStrings as _ownStrings, peek as _peek, quote as _quote, returning as _returning, seal as _seal, supply as _supply, toKey as _toKey, variableNamed as _variableNamed, withReceiver as _withReceiver } from "staged-js/internal";
/* istanbul ignore next */
const _t1 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:87:44",
  text: ["", -1, " => ", 0, "", 1, "", 2, ""],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 196, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["y"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%y$##7$#$$(#H%&#X^%%%$#"
}, [(_next, _host, _s0, _s1, _s2) => _f0 => y => {
  const _f1 = [_f0, y];
  _s0?.(_f1);
  return typeof _s1 === "function" ? _s1(_f1) : _peek(_s1, _f1);
}]);
/* istanbul ignore next */
const _t2 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:87:61",
  text: ["", 0, " -~ ", 1, ""],
  slots: [[2, 0, 512, 12, 0, "x"], [3, 1]],
  precedence: 12,
  operator: "-",
  flow: "$,%y$##>%-'#(##"
}, [(_next, _host, _s0, _s1) => _f0 => _s0 - _s1(_f0)[1]]);
/* istanbul ignore next */
function _dispatch1(_f0) {
  let _instruction = this,
    _outcome = void 0;
  do {
    switch (_instruction.op) {
      case 16:
        {
          // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the splice reads it
          _instruction.a[0](_f0)[_instruction.a[1](_f0)] += 1;
        }
        break;
      case 32:
        {
          const _f1 = [_f0, void 0];
          let count = 10;
          _f1[1] = count;
          _instruction.a?.(_f1);
          {
            _outcome = typeof _instruction.b === "function" ? _instruction.b(_f1) : _instruction.b.run(_f1);
            if (_outcome !== _NEXT) {
              return _outcome;
            }
          }
        }
        break;
      case 48:
        {
          const _f1 = [_f0, void 0];
          const total = _instruction.a(_f0)[1][_instruction.b(_f0)[1]];
          _f1[1] = total;
          _instruction.c?.(_f1);
          if (total < 0) {
            {
              _outcome = typeof _instruction.d === "function" ? _instruction.d(_f1) : _instruction.d.run(_f1);
              if (_outcome !== _NEXT) {
                return _outcome;
              }
            }
          } else {
            _outcome = typeof _instruction.e === "function" ? _instruction.e(_f1) : _instruction.e.run(_f1);
            if (_outcome !== _NEXT) {
              return _outcome;
            }
          }
        }
        break;
      case 64:
        {
          return _instruction.a;
        }
        break;
      case 80:
        {
          if (_instruction.a(_f0)[1] > 99) {
            {
              _outcome = typeof _instruction.b === "function" ? _instruction.b(_f0) : _instruction.b.run(_f0);
              if (_outcome !== _NEXT) {
                return _outcome;
              }
            }
          }
        }
        break;
      case 96:
        {
          return _instruction.a;
        }
        break;
      case 112:
        _outcome = (0, _instruction.a)(_instruction.b(_f0)[2]);
        break;
    }
    if (_instruction.isValue === true) return _outcome;
  } while ((_instruction = _instruction.following) !== void 0);
  return _NEXT;
}
/* istanbul ignore next */
const _t3 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:5:19",
  text: ["", 0, " += 1;\n"],
  slots: [[0, 0, 8320, 18, 39]],
  traits: 64,
  flow: "###H$I&)@'+=%#+,#"
}, [(_next, _host, _s0) => _f0 => {
  _s0[0](_f0)[_s0[1](_f0)] += 1;
  return _next;
}, (_next, _host, _s0) => function* (_f0) {
  (yield* _s0[0](_f0))[yield* _s0[1](_f0)] += 1;
  return _next;
},,, (_next, _host, _s0) => new _Instruction(_dispatch1, 16, false, _s0)]);
/* istanbul ignore next */
const _t4 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:9:17",
  text: ["let~ ", -1, " = 10;\n", 0, "\n", 1, "\n"],
  slots: [[4, 1, 0, 0, 35, 0, 1], [1, 0, 384, 0, 14, 0, 1]],
  traits: 192,
  names: ["count"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  locals: 1,
  flow: "$#-count$##H&J)let&'$K(#+5&#&$#"
}, [(_next, _host, _s0, _s1) => _f0 => {
  const _f1 = [_f0, void 0];
  let count = 10;
  _f1[1] = count;
  _s0?.(_f1);
  {
    const _signal = typeof _s1 === "function" ? _s1(_f1) : _s1.run(_f1);
    if (_signal !== _next) {
      return _signal;
    }
  }
  return _next;
}, (_next, _host, _s0, _s1) => function* (_f0) {
  const _f1 = [_f0, void 0];
  let count = 10;
  _f1[1] = count;
  _s0?.(_f1);
  {
    const _signal = yield* _s1(_f1);
    if (_signal !== _next) {
      return _signal;
    }
  }
  return _next;
},,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 32, false, _s0, _s1)]);
/* istanbul ignore next */
const _t5 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:9:17",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 3072,
  precedence: 19,
  flow: "$,-count###(##"
}, []);
/* istanbul ignore next */
const _t6 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:14:3",
  text: ["", 0, " = ", 1, ".length;\n"],
  slots: [[2, 0, 16384, 1, 0, "key"], [2, 0, 0, 18, 0, "key"]],
  precedence: 19,
  flow: "###9$5#'#:C#'$+(/length#"
}, [(_next, _host, _s0, _s1) => _f0 => [class extends _Donor {
  [_s0] = _s0.length;
}, class extends _Donor {}]]);
/* istanbul ignore next */
const _t7 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:21:3",
  text: ["(", -1, ", ", -2, " = 0) => {\n", 0, "\nvar~ ", -3, " = 0;\n", 1, "\n", -4, ": for (let~ ", -5, " = 0; ", -5, " < ", -1, ".length; ", -5, "++) {\n", 2, "\n", 3, "\n", 4, " += ", 5, " +~ ", 6, ";\n}\nreturn~ {\n", 7, "\n", 8, ": Math.max(", 9, " 0),\ntext: `a~ ~~~ ${/~ b/.source}`\n};\n}"],
  slots: [[4, 7, 0, 0, 128, 0, 1, 1, 1], [4, 8, 0, 0, 128, 0, 1, 1, 1], [4, 9, 0, 0, 254, 0, 2, 3, 1], [1, 0, 196, 0, 254, 0, 2, 3, 1], [0, 1, 8388, 18, 293, 0, 2, 3, 1], [0, 2, 68, 12, 309, "+", 2, 3, 1], [0, 3, 68, 13, 309, 0, 2, 3, 1], [0, 4, 393284, 1, 200, 0, 1, 1, 1], [0, 5, 16452, 1, 200, 0, 1, 1, 1], [0, 6, 327748, 1, 272, 0, 1, 1, 1]],
  traits: 4128,
  precedence: 1,
  names: ["items", "offset", "total", "loop", "index"],
  binders: [[0, 0, 9, 0, 1, 1, 1], [1, 0, 9, 0, 1, 2, 1], [2, 0, 9, 2, 1, 3, 2], [3, 2, 6, 3, 1, 0, 0], [4, 2, 6, 0, 2, 1, 3]],
  reserved: ["Math"],
  flow: "(&-items&/offset%-total++loop#-index(#$%&'#7$#$%(#6($++H(&#J)var('$K(%++&$U(%(&N(#J)let-#$K('++>%<('C#(#+(/length=)x++('H&&%&&I*=@'+=%'>%+%(%)X(+1&2%*3#%+D%&C#)+Math+()max2%,++3<-+text.&,+a ~ C#,+/ b/+(/source,<#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _s4, _s5, _s6, _s7, _s8, _s9, _break3, _continue3) => _f0 => (items, offset = 0) => {
  const _f1 = [_f0, items, offset, _cell(() => total, _value => total = _value)];
  _s0?.(_f1);
  var total = 0;
  _s1?.(_f1);
  loop: for (let index = 0, _f2 = [_f1, index]; _f2[1] < _f1[1].length; _f2 = [_f2[0], _f2[1]], _f2[1]++) {
    _s2?.(_f2);
    {
      const _signal = typeof _s3 === "function" ? _s3(_f2) : _s3.run(_f2);
      if (_signal !== _next) {
        if (_signal === _break3) break loop;
        if (_signal === _continue3) continue loop;
        return _signal;
      }
    }
    _s4[0](_f2)[_s4[1](_f2)] += (typeof _s5 === "function" ? _s5(_f2) : _peek(_s5, _f2)) + (typeof _s6 === "function" ? _s6(_f2) : _peek(_s6, _f2));
  }
  return {
    ...(typeof _s7 === "function" ? _s7(_f1) : _peek(_s7, _f1)),
    [typeof _s8 === "function" ? _s8(_f1) : _peek(_s8, _f1)]: Math.max(...(typeof _s9 === "function" ? _s9(_f1) : _peek(_s9, _f1)), 0),
    text: `a ~ ${/ b/.source}`
  };
}]);
/* istanbul ignore next */
const _t8 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:25:9",
  text: ["const~ ", -1, " = ", 0, "[", 1, "];\n", 2, "\nif (", -1, " < 0) {\n", 3, "\n} else~ ", 4, "\n"],
  slots: [[3], [3, 0, 0, 0, 0, 4], [4, 3, 0, 0, 35, 0, 1], [1, 1, 384, 0, 97, 0, 1], [1, 2, 4224, 0, 62, 0, 1]],
  traits: 192,
  names: ["total"],
  binders: [[0, 2, 4, 1, 1, 1, 3]],
  locals: 1,
  flow: "&$-total,-items#,-index$$##H&J-const.'$K(#C#($(%&%M.%>%<(#++H$&&&'#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _s4) => _f0 => {
  const _f1 = [_f0, void 0];
  const total = _s0(_f0)[1][_s1(_f0)[1]];
  _f1[1] = total;
  _s2?.(_f1);
  if (total < 0) {
    {
      const _signal = typeof _s3 === "function" ? _s3(_f1) : _s3.run(_f1);
      if (_signal !== _next) {
        return _signal;
      }
    }
  } else {
    const _signal = typeof _s4 === "function" ? _s4(_f1) : _s4.run(_f1);
    if (_signal !== _next) {
      return _signal;
    }
  }
  return _next;
}, (_next, _host, _s0, _s1, _s2, _s3, _s4) => function* (_f0) {
  const _f1 = [_f0, void 0];
  const total = _s0(_f0)[1][_s1(_f0)[1]];
  _f1[1] = total;
  _s2?.(_f1);
  if (total < 0) {
    {
      const _signal = yield* _s3(_f1);
      if (_signal !== _next) {
        return _signal;
      }
    }
  } else {
    const _signal = yield* _s4(_f1);
    if (_signal !== _next) {
      return _signal;
    }
  }
  return _next;
},,, (_next, _host, _s0, _s1, _s2, _s3, _s4) => new _Instruction(_dispatch1, 48, false, _s0, _s1, _s2, _s3, _s4)]);
/* istanbul ignore next */
const _t9 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:27:28",
  text: ["continue~ ", 0, ";\n"],
  slots: [[3, 0, 2097152, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$W#(##"
}, [(_next, _host, _s0) => _f0 => {
  return _s0;
},,,, (_next, _host, _s0) => new _Instruction(_dispatch1, 64, false, _s0)]);
/* istanbul ignore next */
const _t10 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:30:15",
  text: ["if (", 0, " > 99) {\n", 1, "\n}\n"],
  slots: [[3], [1, 1, 384, 0, 62]],
  traits: 320,
  flow: "$,-total###H$M4'>%>(#+^UH$&$##"
}, [(_next, _host, _s0, _s1) => _f0 => {
  if (_s0(_f0)[1] > 99) {
    {
      const _signal = typeof _s1 === "function" ? _s1(_f0) : _s1.run(_f0);
      if (_signal !== _next) {
        return _signal;
      }
    }
  }
  return _next;
}, (_next, _host, _s0, _s1) => function* (_f0) {
  if (_s0(_f0)[1] > 99) {
    {
      const _signal = yield* _s1(_f0);
      if (_signal !== _next) {
        return _signal;
      }
    }
  }
  return _next;
},,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 80, false, _s0, _s1)]);
/* istanbul ignore next */
const _t11 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:31:35",
  text: ["break~ ", 0, ";\n"],
  slots: [[3, 0, 0, 0, 0, 3]],
  traits: 64,
  flow: "$,+loop###H$V#(##"
}, [(_next, _host, _s0) => _f0 => {
  return _s0;
},,,, (_next, _host, _s0) => new _Instruction(_dispatch1, 96, false, _s0)]);
/* istanbul ignore next */
const _t12 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:36:13",
  text: ["", 0, ""],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}, []);
/* istanbul ignore next */
const _t13 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:37:17",
  text: ["", 0, "[", 1, "]"],
  slots: [[3], [3, 0, 0, 0, 0, 4]],
  traits: 1032,
  precedence: 18,
  flow: "%,-items#,-index$##C#(#($#"
}, [(_next, _host, _s0, _s1) => _f0 => _s0(_f0)[1][_s1(_f0)[1]],, (_next, _host, _s0, _s1) => [_f0 => _s0(_f0)[1], _f0 => _s1(_f0)[1]]]);
/* istanbul ignore next */
const _t14 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:37:50",
  text: ["", 0, " * ", 1, ""],
  slots: [[0, 0, 2560, 13, 27, "*"], [0, 1, 0, 14, 27]],
  precedence: 13,
  operator: "*",
  flow: "###>%*%#%$#"
}, [(_next, _host, _s0, _s1) => _f0 => (typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0)) * (typeof _s1 === "function" ? _s1(_f0) : _peek(_s1, _f0)), (_next, _host, _s0, _s1) => function* (_f0) {
  return (yield* _s0(_f0)) * (yield* _s1(_f0));
}]);
/* istanbul ignore next */
const _t15 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:38:17",
  text: ["", 0, "(", 1, ")"],
  slots: [[2, 0, 512, 18, 0, "double"], [3, 1, 0, 0, 0, 1]],
  precedence: 18,
  flow: "$,/offset$##D#%'#(##"
}, [(_next, _host, _s0, _s1) => _f0 => _s0(_s1(_f0)[2]),,,, (_next, _host, _s0, _s1) => new _Instruction(_dispatch1, 112, true, _s0, _s1)]);
/* istanbul ignore next */
const _t16 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:41:21",
  text: ["", 0, ""],
  slots: [[3, 0, 0, 0, 0, 2]],
  traits: 3072,
  precedence: 19,
  flow: "$,-total###(##"
}, []);
/* istanbul ignore next */
const _t17 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:42:10",
  text: ["", 0, ""],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}, []);
/* istanbul ignore next */
const _t18 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:42:43",
  text: ["", 0, ""],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}, []);
/* istanbul ignore next */
const _t19 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:42:55",
  text: ["-2"],
  precedence: 15,
  flow: "###;%-+-#"
}, [(_next, _host) => _f0 => -2]);
/* istanbul ignore next */
const _t20 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:48:3",
  text: ["() => {\n", 0, "\n", 1, "\n}"],
  slots: [[4, 1, 0, 0, 128, 0, 0, 1, 1], [1, 0, 452, 0, 128, 0, 0, 1, 1]],
  traits: 4128,
  precedence: 1,
  flow: "###7$#$#H%&#&$#"
}, [(_next, _host, _s0, _s1) => _f0 => () => {
  _s0?.(_f0);
  {
    const _signal = typeof _s1 === "function" ? _s1(_f0) : _s1.run(_f0);
    if (_signal !== _next) {
      return _signal;
    }
  }
}]);
/* istanbul ignore next */
const _t21 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:49:19",
  text: ["", 0, "\n{\nclass~ ", -1, " {\n", 1, "\n}\nreturn~ [", 2, ", new~ ", -1, "().size];\n}\n"],
  slots: [[1, 0, 2176], [0, 1, 64, 0, 85], [0, 2, 0, 1, 85]],
  traits: 68,
  names: ["Sized"],
  locals: 2,
  flow: "$(-Sized##H%&#H%L()8#(##9$%$X(%0%%%C#E$(#+(+size#"
}, [(_next, _host, _s0, _s1, _s2) => [_s0, _f0 => {
  {
    class Sized {
      static [_announceMembers(typeof _s1 === "function" ? _s1(_f0) : _peek(_s1, _f0))]() {}
      static #_add = _addMembers(this);
      #_added = Sized.#_add(this);
    }
    return [typeof _s2 === "function" ? _s2(_f0) : _peek(_s2, _f0), new Sized().size];
  }
  return _next;
}], (_next, _host, _s0, _s1, _s2) => [_s0, function* (_f0) {
  {
    class Sized {
      static [_announceMembers(typeof _s1 === "function" ? _s1(_f0) : _peek(_s1, _f0))]() {}
      static #_add = _addMembers(this);
      #_added = Sized.#_add(this);
    }
    return yield* _returning([yield* _s2(_f0), new Sized().size], _host);
  }
  return _next;
}]]);
/* istanbul ignore next */
const _t22 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:50:5",
  text: ["", 0, ""],
  slots: [[0, 0, 512, 0, 27]],
  traits: 2048,
  precedence: 19,
  flow: "###%##"
}, []);
/* istanbul ignore next */
const _t23 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:56:3",
  text: ["async~ function* (", -1, ") {\n", 0, "\n", 1, "\n", 2, "\ntry {\n", 3, "\n} finally {\nyield~ [...function* () {\n", 4, "\nyield~ ", 5, ";\n}()][0];\n}\n}"],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6, 0, 0, 0, 0, 1], [4, 3, 0, 0, 105, 0, 1, 1, 1], [1, 0, 455, 0, 170, 0, 1, 1, 1], [4, 4, 0, 0, 355, 0, 1, 5, 2], [0, 1, 70, 1, 355, 0, 1, 5, 2]],
  traits: 4640,
  precedence: 19,
  names: ["source", "this"],
  binders: [[0, 0, 5, 0, 1, 1, 1], [1, 0, 5, 1, 1, 2, 3]],
  flow: "%&/source$-_this%#$#7)#$$(#H'&#J-const#$K($,+this&%R('H$&&##H$I*3G-yieldC#0$2D#$7'#$#H%&'I.'G,%(++#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _s4, _s5) => _f0 => async function* (source) {
  const _getThis1 = () => this;
  const _task = new _Task(function* () {
    const _f1 = [_f0, source, void 0];
    _s0?.(_f1);
    const _this = _getThis1();
    _f1[2] = _this;
    _s2?.(_f1);
    try {
      {
        const _signal = yield* _s3(_f1);
        if (_signal !== _next) {
          return yield* _awaitReturned(_signal, true);
        }
      }
    } finally {
      yield [1, [...function* () {
        const _task = new _Task(function* () {
          _s4?.(_f1);
          yield [1, yield* _s5(_f1)];
        }(), _host);
        return yield* _task.run();
      }()][0]];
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
const _t24 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:59:9",
  text: ["for~ await (const~ item~ of~ ", 0, ") yield~ item * ", 1, ".factor;\nreturn~ \"end\";\n"],
  slots: [[3], [3, 0, 0, 0, 0, 1]],
  traits: 71,
  locals: 1,
  flow: "&$+item,/source#,-_this$##H%Q-await.'J-const9#$K(##($IO#G-yield>%*(#C#(%+(/factorX.%+()end#"
}, [, (_next, _host, _s0, _s1) => function* (_f0) {
  {
    const _iteration = _asyncIteration(_s0(_f0)[1]);
    try {
      for (let _step = null; !(_step = yield* _iteration.next()).done;) {
        const item = _step.value;
        yield [1, item * _s1(_f0)[2].factor];
      }
    } catch (_error) {
      yield* _iteration.close(_error !== _next);
      throw _error;
    } finally {
      yield* _iteration.close(false);
    }
  }
  return yield* _returning("end", _host);
}]);
/* istanbul ignore next */
const _t25 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:67:19",
  text: ["", 0, ""],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}, []);
/* istanbul ignore next */
const _t26 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:74:3",
  text: ["function () {\n", 0, "\n", 1, "\n", 2, "\nreturn~ [", 3, ", ", 4, "()];\n}"],
  slots: [[4, 2, 0, 0, 105, 0, 1, 1, 1], [6], [4, 3, 0, 0, 105, 0, 1, 1, 1], [0, 0, 68, 1, 155, 0, 1, 1, 1], [0, 1, 76, 18, 170, 0, 1, 1, 1]],
  traits: 4640,
  precedence: 19,
  names: ["this"],
  binders: [[0, 0, 4, 1, 1, 1, 3]],
  flow: "$$-_this$##7##$#H'&#J-const#$K(#,+this&%X('0%%&D#$%'#"
}, [(_next, _host, _s0, _s1, _s2, _s3, _s4) => _f0 => function () {
  const _f1 = [_f0, void 0];
  _s0?.(_f1);
  const _this = this;
  _f1[1] = _this;
  _s2?.(_f1);
  return [typeof _s3 === "function" ? _s3(_f1) : _peek(_s3, _f1), (typeof _s4 === "function" ? _s4(_f1) : _peek(_s4, _f1))()];
}]);
/* istanbul ignore next */
const _t27 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:76:9",
  text: ["", 0, ""],
  slots: [[3]],
  traits: 2048,
  precedence: 19,
  flow: "$,-_this###(##"
}, []);
/* istanbul ignore next */
const _t28 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:78:9",
  text: ["function () {\nreturn~ 1;\n}"],
  traits: 4640,
  precedence: 19,
  flow: "###7##$#H$X.'+,#"
}, [(_next, _host) => _f0 => function () {
  return 1;
}]);
/* istanbul ignore next */
const _t29 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:85:36",
  text: ["async~ ", -1, " => ", 0, "", 1, "", 2, ""],
  slots: [[4, 1, 1048576, 0, 93, 0, 1, 1, 1], [0, 0, 197, 1, 93, 0, 1, 1, 1], [5, 2]],
  traits: 4128,
  precedence: 1,
  names: ["x"],
  binders: [[0, 0, 1, 0, 1, 1, 1]],
  flow: "$&%x$##7&#$$(#H%&#X^#%%$#"
}, [(_next, _host, _s0, _s1, _s2) => _f0 => async x => {
  const _task = new _Task(function* () {
    const _f1 = [_f0, x];
    _s0?.(_f1);
    return yield* _s1(_f1);
  }());
  while (_task.advance()) {
    try {
      _task.settle("next", await _task.value);
    } catch (_error) {
      _task.settle("throw", _error);
    }
  }
  return _task.value;
}]);
/* istanbul ignore next */
const _t30 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:85:81",
  text: ["", 0, " + 1"],
  slots: [[3]],
  precedence: 12,
  operator: "+",
  flow: "$,%x###>%+(#+,#"
}, [(_next, _host, _s0) => _f0 => _s0(_f0)[1] + 1]);
/* istanbul ignore next */
const _t31 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:87:29",
  text: ["x => ", 0, "(", 1, ", _b2 => [", 2, "(", 3, ", [x, _b2])])"],
  slots: [[2, 0, 128, 18, 0, "_bind"], [2, 1, 0, 1, 0, "_t1"], [2, 2, 0, 18, 0, "_quote"], [2, 3, 0, 1, 0, "_t2"]],
  traits: 4128,
  precedence: 1,
  flow: "%&%x&)_b2##7$#$$(#H$XO%D#&'#'$7$#$$($H$X#0$D#&'%'&0%(#($#"
}, [(_next, _host, _s0, _s1, _s2, _s3) => _f0 => x => _s0(_s1, _b2 => [_s2(_s3, [x, _b2])])]);
/* istanbul ignore next */
const _t32 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:90:3",
  text: ["{\n__proto__: {\ntag: (strings, value) => strings.raw.join(value)\n},\n*method() {\n", 0, "\nyield~ super.tag`a${", 1, "}b`;\n}\n}"],
  slots: [[4, 1, 0, 0, 177, 0, 0, 1, 1], [0, 0, 70, 0, 249, 0, 0, 1, 1]],
  traits: 512,
  precedence: 19,
  flow: "%&1strings&-value##1%3#-5__proto__1$3(-)tag7,#$%(#($H$XN'D%%C#C#(#+()raw+(+join($4(-/method7'#$#H%&#I*'G-yield/%C#,-super+(,.&,%a%$,%b#"
}, [(_next, _host, _s0, _s1) => {
  const _strings0 = _ownStrings`a${0}b`;
  return _f0 => ({
    __proto__: {
      tag: (strings, value) => strings.raw.join(value)
    },
    *method() {
      const _superMember1 = _key => _cell(() => super[_key], _value => super[_key] = _value);
      const _getThis2 = () => this;
      const _task = new _Task(function* () {
        _s0?.(_f0);
        yield [1, _withReceiver(_superMember1("tag").value, _getThis2())(_strings0, yield* _s1(_f0))];
      }(), _host);
      return yield* _task.run();
    }
  });
}]);
/* istanbul ignore next */
const _t33 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:93:28",
  text: ["", 0, ""],
  slots: [[2, 0, 512]],
  traits: 2048,
  precedence: 19,
  flow: "###'##"
}, []);
/* istanbul ignore next */
const _t34 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:98:3",
  text: ["class~ ", -1, " {\n", 0, "\n}"],
  slots: [[0, 0, 64, 0, 50]],
  traits: 512,
  precedence: 19,
  names: ["Keyed"],
  locals: 1,
  flow: "$*-Keyed##8#(##9$%##"
}, [(_next, _host, _s0) => _f0 => class Keyed {
  static [_announceMembers(typeof _s0 === "function" ? _s0(_f0) : _peek(_s0, _f0))]() {}
  static #_add = _addMembers(this);
  #_added = Keyed.#_add(this);
}]);
/* istanbul ignore next */
const _t35 = /*#__PURE__*/_dualTemplate({
  version: 2,
  place: "test/formats/source.js:100:7",
  text: ["static~ ", 0, " = 1;\n", 1, " = 2;\n"],
  slots: [[2, 0, 16384, 1, 0, "first"], [2, 1, 16384, 1, 0, "second"]],
  precedence: 19,
  flow: "###9%5/static'#:+,5#'$:+-#"
}, [(_next, _host, _s0, _s1) => _f0 => ((_key0, _key1) => [class extends _Donor {
  [_key1] = 2;
}, class extends _Donor {
  [_key0] = 1;
}])(_toKey(_s0), _toKey(_s1))]);
// The program of the stored samples. It uses every helper of `staged-js/internal` and every kind of slot.
import { hoist, letIn } from "staged-js";
const double = value => value * 2;
const increment = _openFragment("test/formats/source.js:5:19", ["count"], _variables1 => _quote(_t3, [_variables1[0]]));
const counter = _declarations(_end => _bind(_t4, _b1 => [_end({
  "count": _quote(_t5, [_b1])
})]));
const named = key => _members(_quote(_t6, [key]));
export const closed = () => _bind(_t7, _b1 => [_bind(_t8, _b2 => [_b1, _quote(_t9, [_b1]), _quote(_t10, [_b2, _quote(_t11, [_b1])])]), _quote(_t12, [_b1]), _seal(_t7, 5, letIn(_quote(_t13, [_b1]), item => _quote(_t14, [item, item]))), _seal(_t7, 6, hoist(_quote(_t15, [double, _b1]))), _seal(_t7, 7, {
  total: _quote(_t16, [_b1])
}), _quote(_t17, ["a-b"]), [_quote(_t18, [1]), _quote(_t19, [])]]);
export const open = () => _quote(_t20, [_declareFor("test/formats/source.js:49:19", counter, _declared1 => _quote(_t21, [_seal(_t21, 0, _supply("test/formats/source.js:50:5", increment, {}, _name => _quote(_t22, [_variableNamed(_declared1, _name, "test/formats/source.js:49:19")]))), _seal(_t21, 1, _memberList("test/formats/source.js:51:25", named("size"))), _variableNamed(_declared1, "count", "test/formats/source.js:49:19")]))]);
export const suspended = () => _bind(_t23, _b1 => [_quote(_t24, [_b1]), _quote(_t25, ["closed"])]);
export const receiver = () => _bind(_t26, _b1 => [_quote(_t27, [_b1]), _quote(_t28, [])]);
export const awaited = async () => await (async _b1 => _fill(_b1, [await Promise.resolve(_quote(_t30, [_b1]))]))(_open(_t29));
export const staged = () => _quote(_t31, [_bind, _t1, _quote, _t2]);
export const borrowed = () => _quote(_t32, [_quote(_t33, ["-"])]);
export const keyed = (first, second) => _quote(_t34, [_memberList("test/formats/source.js:99:25", _members(_quote(_t35, [first, second])))]);
