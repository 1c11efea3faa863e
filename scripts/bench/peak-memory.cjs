// Preloaded into a process: prints its peak resident size in MB as the last line of standard error.
process.on('exit', () => console.error(Math.round((process.resourceUsage().maxRSS * 1024) / 1e6)));
