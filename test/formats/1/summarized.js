import { quote as _quote, template as _template } from "staged-js/internal";
/* istanbul ignore next */
const _t1 = /*#__PURE__*/_template({
  version: 1,
  place: "test/formats/summarized.js:4:27",
  text: ["(limit, f) => {\nlet~ x = 1,\ny = 0,\nz = 0;\nwhile (limit > z && !(y = f(x * 2))) {\ny = x + 2;\nz = y * x + z;\nif (z > limit || y < 0) break;\n}\nx = 2;\nfor (y = x + 2; y < limit && z; y++) {\nz = z * x - y;\nif (!(z > limit)) continue;\nz = x + 2;\n}\nx = 3;\ndo~ z = z > y ? z - y : x * 2; while (z > limit || z < x);\nreturn~ y + z;\n}"],
  traits: 4128,
  precedence: 1,
  flow: "(&-limit&%f#%x#%y#%z##7$#$%(#($H*J)let&'&K(%+,K(&++K('++O&)?'&&>%>(#(';%!@%=(&D#%($>%*(%+-H&I(%@6(&>%+(%+-I(%@6('>:>8(&(%('M(%?'||>2('(#>%<(&++V@###I&'@6(%+-N&%@6(&>:(%+-?0>>(&(#('=)x++(&H&I(%@6('>%->8('(%(&M(%;4>2('(#W:###I(%@6('>:(%+-I&'@6(%+.P&%I)#@6('A>2('(&>B('(&>8(%+-?<>2('(#>>('(%X&'>:(&('$,GE%#$#$'(#$$$$$$$$$D_%^Z%#)#$%%%%$%$&&(^#X()2+JM(*CR5B'-#$$$$$$$$$$%$&$_$%^.M$_8_-_)%#(#$$$$$$%#$&#&(^#X#()2+JM#(*CR5B'(#$$$$$$%$$&$$_$$%^.M$$_8^V^R%#(#%%%%$$$$$'+#%%%%0)1$$$$$$%>%#'&#$%<%&&&#$%+%&&&'WU%#(#%%%%$$$$$'(#%%%%$$$$$_U_Q%#0#%%%%$%%O^,/^29%$$$$######$###$%_+$##'0#%%%%$%%O^,/^29%'a#$$######$###$%_+$##^T^P%#(#$$$$'-input%+meet)(,&*(-&+(.'','''(#$$$$#''(.''^J^F%#(#$$$$'-input%+meet)#$'&+#''*','(#$$$$#''###"
});
export const summarized = _quote(_t1, []);
