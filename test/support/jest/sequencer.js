// Without times from an earlier run Jest starts the largest files first. These are small but slow, and
// one of them at the end would leave the other cores idle.
import Sequencer from "@jest/test-sequencer";

const SLOW =
  /[\\/](library[\\/][\w-]+|[\w-]*(random|fixtures|differential|libraries|limits)[\w-]*)\.test\.js$/;

export default class extends Sequencer {
  async sort(tests) {
    const isSlow = ({ path }) => Number(SLOW.test(path));
    return (await super.sort(tests)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}
