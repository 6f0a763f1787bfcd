_mark(evaluate, /* istanbul ignore next */() => [_unit_845010, 5, {
  "6": () => evaluate,
  "0": () => Scale,
  "13": () => OPERATORS
}, {}]);
class Scale {
  static {
    const _describe = /* istanbul ignore next */() => [_unit_845010, 2, {
      "1": (_object, _value) => _value ? #factor in _object : _object.#factor
    }, {
      "1": (_object, _value) => _object.#factor = _value
    }];
    _mark(this, _describe);
    _markMembers(this, _describe, [["apply", "value", 1, true]]);
  }
  #factor;
  constructor(factor) {
    this.#factor = factor;
  }
  apply(value) {
    return value * this.#factor;
  }
}
const OPERATORS = {
  "+": /*#__PURE__*/_mark({
    "+": (a, b) => a + b
  }["+"], /* istanbul ignore next */() => [_unit_845010, 3, {}, {}])
};
function evaluate(rule, x) {
  if (rule === "x") return x;
  const [head, ...operands] = rule;
  const values = operands.map(_markCallback(operand => evaluate(operand, x), /* istanbul ignore next */() => [_unit_845010, 4, {
    "6": () => evaluate,
    "8": () => x
  }, {}], operands));
  return head instanceof Scale ? head.apply(...values) : OPERATORS[head](...values);
}
module.exports = {
  evaluate,
  Scale,
  double: _binding(evaluate).bind(null, ["+", "x", "x"])
};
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
function _markMembers(target, describe, members) {
  members.forEach(([key, part, index, isOnPrototype]) => {
    const home = isOnPrototype ? target.prototype : target;
    const member = globalThis.Object.getOwnPropertyDescriptor(home, key)[part];
    if (typeof member === "function" && !_markClass?.of(member)) _mark(member, () => describe().map((item, at) => at === 1 ? index : item).concat([home]));
  });
  return target;
}
/* istanbul ignore next */
var _receiver;
/* istanbul ignore next */
function _markCallback(target, describe, receiver) {
  _receiver = void 0;
  return globalThis.Array.isArray(receiver) ? target : _mark(target, describe);
}
/* istanbul ignore next */
function _binding(target) {
  if (typeof target !== "function") return target;
  const bind = target.bind;
  return {
    bind(...parts) {
      const bound = _binding.apply.call(bind, target, parts);
      return bind === _binding.bind ? _mark(bound, () => [_unit_845010, [target].concat(parts)]) : bound;
    }
  };
}
/* istanbul ignore next */
function _unit_845010() {
  return {
    version: 1,
    path: "test/formats/marked.cjs",
    tree: "1(-Scale,1#factor&&/factor&-value&%a&%b'3evaluate&+rule&%x$+head$3operands$/values&1operand$5OPERATORS##$&L$+83(##9&5#($#4@-9constructor73#$$(%H$I()@%=C#,+this($(%4@--apply73#$$(&H$X()>%*(&C#,F($7$#$%('((H$XG+>%+('((L$'7#()$%(*(+H'M&%>)===(*+(4X8#(+#J-const&%$K0%(,2(-(*JP&%$K(.D%%C#(-+()map7$#$$(/H$XO#D#&()(/(+X&%A>7instanceof(,(#D%%C#(,+(H2(.D%%C#(0(,2(.#",
    isSloppy: function () {
      return this !== void 0;
    }(),
    definesFields: "field" in new class {
      field;
    }()
  };
}
