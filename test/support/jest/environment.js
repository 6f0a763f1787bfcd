// Jest's environment for Node, with an ordinary global object. Jest's own is a proxy behind V8's
// interceptors, where each read of `Object` or `undefined` is a call that no optimizer removes.
import vm from "node:vm";
import { TestEnvironment } from "jest-environment-node";

export default class extends TestEnvironment {
  constructor(...args) {
    // The constructor has no option for the context that it makes.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
}
