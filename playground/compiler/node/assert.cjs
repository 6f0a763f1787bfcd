// As much of `node:assert` as Babel uses. It is CommonJS because Babel calls the module itself.
function assert(isTrue, message = "An assertion failed") {
  if (!isTrue) throw new Error(message);
}
module.exports = Object.assign(assert, { fail: (message) => assert(false, message) });
