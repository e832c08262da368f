const { writeFileSync } = require('node:fs');
const { reporters, Runner } = require('mocha');

/** Mocha's usual report, with the counts also written to a file for the script that sums the tiers. */
module.exports = class CountingReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once(Runner.constants.EVENT_RUN_END, () => {
      const { passes: passed, failures: failed } = runner.stats;
      writeFileSync(process.env.CASSIOPEIA_TEST_COUNTS, JSON.stringify({ passed, failed }));
    });
  }
};
