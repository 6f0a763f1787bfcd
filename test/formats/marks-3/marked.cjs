class Scale {
  #factor;
  constructor(factor) {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_2e9518_0, _tree_2e9518_0, () => ({ 1: (_object, _value) => _value ? #factor in _object : _object.#factor, "1=": (_object, _value) => _object.#factor = _value }));
    this.#factor = factor;
  }
  apply(value) {
    /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_2e9518_0, 1, () => ({ 1: (_object, _value) => _value ? #factor in _object : _object.#factor, "1=": (_object, _value) => _object.#factor = _value }), value);
    return value * this.#factor;
  }
}
/* istanbul ignore next */ globalThis.Reflect.defineProperty(globalThis, "__stagedMark", { writable: true, configurable: true });
const OPERATORS = {
  "+": (a, b) => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_2e9518_1, _tree_2e9518_1, 0, a, b) : a + b
};
function evaluate(rule, x) {
  /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_2e9518_2, _tree_2e9518_2, () => ({ 0: () => evaluate, 7: () => Scale, 8: () => OPERATORS }), rule, x);
  if (rule === "x") return x;
  const [head, ...operands] = rule;
  const values = operands.map(operand => typeof __stagedMark === "function" ? /*#__PURE__*/__stagedMark(_tree_2e9518_2, 0, () => ({ 0: () => evaluate, 2: () => x }), operand) : evaluate(operand, x));
  return head instanceof Scale ? head.apply(...values) : OPERATORS[head](...values);
}
function adder(amount) {
  /* istanbul ignore next */ if (typeof __stagedMark === "function") return /*#__PURE__*/__stagedMark(_tree_2e9518_3, _tree_2e9518_3, 0, amount);
  const factory = (typeof _markGenerated === "function" ? _markGenerated : (_object, _value) => _value)(Function, new Function("amount", "return (x) => x + amount;"));
  return (typeof _calling === "function" ? _calling : _value => _value)(factory)(amount);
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
      return bind === _binding.bind ? _mark(bound, () => [_unit_2e9518, [target].concat(parts)]) : bound;
    }
  };
}
/* istanbul ignore next */
function _describeGenerated() {
  return [_unit_2e9518, {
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
      if (_calling.toString.call(factory).includes(_calling.toString.call(made))) _mark(made, () => [_unit_2e9518, {
        factory,
        args
      }]);
    } catch {}
    return made;
  };
}
/* istanbul ignore next */
function _unit_2e9518(tree, settled, unlessScript) {
  return {
    version: 3,
    file: _unit_2e9518,
    path: "test/formats/marked.cjs",
    tree,
    isSloppy: function () {
      return this !== void 0;
    }(),
    definesFields: "field" in new class {
      field;
    }(),
    settled: unlessScript && globalThis[_unit_2e9518.name] !== _unit_2e9518 ? settled.concat(unlessScript) : settled
  };
}
/* istanbul ignore next */ function _tree_2e9518_0() { return _unit_2e9518("'(-Scale,1#factor&&/factor&-value##L$+83(##9&5#($#4,-9constructor73#$$(%H$I()@%=C#,+this($(%4,--apply73#$$(&H$X()>%*(&C#,2($#"); }
/* istanbul ignore next */ function _tree_2e9518_1() { return _unit_2e9518("%&%a&%b##7$#$%(#($H$XG?>%+(#($#"); }
/* istanbul ignore next */ function _tree_2e9518_2() { return _unit_2e9518(",'3evaluate&+rule&%x$+head$3operands$/values&1operand(-Scale$5OPERATORS##L$C7#(#$%($(%H'M&%>)===($+((X8#(%#J-const&%$K0%(&2('($J8&%$K((D%%C#('+()map7$#$$()H$XO#D#&(#()(%X&%A>7instanceof(&(*D%%C#(&+(-apply2((D%%C#(+(&2((#", [2], [0, 7]); }
/* istanbul ignore next */ function _tree_2e9518_3() { return _unit_2e9518("&'-adder&/amount$1factory##L$Q7#(#$$($H%J-const&%$K(%E&)3Function+(&+(Ureturn (x) => x + amount;X&%D#%(%($#"); }
