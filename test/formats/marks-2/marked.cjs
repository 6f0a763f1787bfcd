_mark(adder, /* istanbul ignore next */() => [_unit_e4b1b4, 6, {}, {}]);
_mark(evaluate, /* istanbul ignore next */() => [_unit_e4b1b4, 5, {
  "6": () => evaluate,
  "0": () => Scale,
  "13": () => OPERATORS
}, {}]);
class Scale {
  static {
    const _describe = /* istanbul ignore next */() => [_unit_e4b1b4, 2, {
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
  }["+"], /* istanbul ignore next */() => [_unit_e4b1b4, 3, {}, {}])
};
function evaluate(rule, x) {
  if (rule === "x") return x;
  const [head, ...operands] = rule;
  const values = operands.map(_markCallback(operand => evaluate(operand, x), /* istanbul ignore next */() => [_unit_e4b1b4, 4, {
    "6": () => evaluate,
    "8": () => x
  }, {}], operands));
  return head instanceof Scale ? head.apply(...values) : OPERATORS[head](...values);
}
function adder(amount) {
  const factory = _markGenerated(Function, new Function("amount", "return (x) => x + amount;"));
  return _calling(factory)(amount);
}
module.exports = {
  evaluate,
  Scale,
  double: _binding(evaluate).bind(null, ["+", "x", "x"]),
  adder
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
      return bind === _binding.bind ? _mark(bound, () => [_unit_e4b1b4, [target].concat(parts)]) : bound;
    }
  };
}
/* istanbul ignore next */
function _describeGenerated() {
  return [_unit_e4b1b4, {
    factory: void 0
  }];
}
/* istanbul ignore next */
function _markGenerated(maker, made) {
  return maker === _markGenerated.constructor && typeof made === "function" && !_markClass?.of(made) ? _mark(made, _describeGenerated) : made;
}
/* istanbul ignore next */
function _calling(factory) {
  const {
    apply,
    getPrototypeOf,
    getOwnPropertyDescriptor
  } = globalThis.Reflect;
  const isPlain = typeof factory === "function" && _markClass?.of(factory) === _describeGenerated && getPrototypeOf(factory) === getPrototypeOf(_calling) && !getOwnPropertyDescriptor(factory, "call") && !getOwnPropertyDescriptor(factory, "apply");
  if (!isPlain) return factory;
  return function () {
    "use strict";

    const made = apply(factory, this, arguments);
    if (typeof made !== "function" || _markClass.of(made)) return made;
    const args = globalThis.Array.from(arguments);
    try {
      if (_calling.toString.call(factory).includes(_calling.toString.call(made))) _mark(made, () => [_unit_e4b1b4, {
        factory,
        args
      }]);
    } catch {}
    return made;
  };
}
/* istanbul ignore next */
function _unit_e4b1b4() {
  return {
    version: 2,
    path: "test/formats/marked.cjs",
    tree: "4(-Scale,1#factor&&/factor&-value&%a&%b'3evaluate&+rule&%x$+head$3operands$/values&1operand$5OPERATORS'-adder&/amount$1factory##$'L$+83(##9&5#($#4F-9constructor73#$$(%H$I()@%=C#,+this($(%4F--apply73#$$(&H$X()>%*(&C#,L($7$#$%('((H$XG+>%+('((L$'7#()$%(*(+H'M&%>)===(*+(4X8#(+#J-const&%$K0%(,2(-(*JV&%$K(.D%%C#(-+()map7$#$$(/H$XO#D#&()(/(+X&%A>7instanceof(,(#D%%C#(,+(N2(.D%%C#(0(,2(.L$)7#(1$$(2H%JV&%$K(3E&)3Function+(B+(Ureturn (x) => x + amount;X&%D#%(3(2#",
    isSloppy: function () {
      return this !== void 0;
    }(),
    definesFields: "field" in new class {
      field;
    }(),
    settled: globalThis[_unit_e4b1b4.name] === _unit_e4b1b4 ? [8] : [8, 6, 0]
  };
}
