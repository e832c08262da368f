// Preloaded into a process, so that it leaves its peak resident megabytes in a file.
const { writeFileSync } = require('node:fs');

process.on('exit', () =>
  writeFileSync(process.env.CASSIOPEIA_PEAK_FILE, String(Math.round(process.resourceUsage().maxRSS / 1024))),
);
